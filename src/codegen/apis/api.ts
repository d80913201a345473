import type { Api } from "../../check/api.ts";
import { everyApi } from "../../check/inventory.ts";
import type { Run, Side } from "../../check/start.ts";
import type { ApiSource } from "../../formats/format.ts";
import { lineOfId, majorOf } from "../../model/api-id.ts";
import { type Coordinates, coordinatesOf, type Publisher } from "../../model/coordinates.ts";
import { folderOf } from "../../workspace/paths.ts";

/** One version of one API, with all that generating its code needs. */
export interface Contract {
  id: string;
  /** The URN by which it is pinned, where it is. */
  urn?: string;
  format: string;
  /** `import`: nothing asks for it but another API's schemas. */
  origin: "own" | "pin" | "import" | "release";
  /** With its `v`. Absent for schemas that are no release. */
  version?: string;
  coordinates: Coordinates;
  /** Its folder, or its root file. */
  path: string;
  sources: readonly ApiSource[];
  operationIds?: readonly string[];
  /** The API that a file of the same tree belongs to. */
  ownerOf(file: string): Promise<Contract | undefined>;
}

/** An API that is asked for. Finding its schemas may take a request, and may fail for it alone. */
export interface Wanted {
  id: string;
  urn?: string;
  format: string;
  version?: string;
  open(): Promise<Contract>;
}

/** A tree of schemas, and who publishes them. */
interface Home {
  run: Run;
  side: Side;
  publisher: Publisher;
  /** For a release: the released version of an API that it imports. */
  versionOf?(api: Api): Promise<string>;
}

export function contractOf(
  home: Home,
  api: Api & { id: string },
  origin: Contract["origin"],
  version?: string,
): Contract {
  const { id, path, sources } = api;
  return {
    ...{ id, format: api.format.name, origin, version, path, sources },
    coordinates: namesOf(home.publisher, id),
    async ownerOf(file) {
      const apis = await everyApi(home.run, home.side);
      const owner = apis.find((other) => other.sources.some(({ files }) => files.includes(file)));
      if (owner?.id === undefined) return undefined;
      return contractOf(home, { ...owner, id: owner.id }, "import", await home.versionOf?.(owner));
    },
  };
}

/** A line such as `v1beta1` is a Go module of its own, so that it can be used beside `v1`. */
export function namesOf(publisher: Publisher, id: string): Coordinates {
  const coordinates = coordinatesOf({ ...publisher, id });
  const line = lineOfId(id);
  if (line === `v${majorOf(line)}`) return coordinates;
  const path = `${folderOf(coordinates.go.import)}/${line}`;
  return { ...coordinates, go: { module: path, import: path } };
}

/** The version of its package, with no `v`. `mark` says in the ecosystem's way that it is no release. */
export function packageVersion({ id, version }: Pick<Contract, "id" | "version">, mark: string): string {
  return version?.replace(/^v/, "") ?? `${majorOf(lineOfId(id))}.0.0${mark}`;
}
