import type { Side } from "../../check/start.ts";
import type { Draft } from "../../consumer/draft/draft.ts";
import type { PackageKind } from "../../consumer/ecosystems/ecosystem.ts";
import { ecosystems } from "../../consumer/ecosystems/registry.ts";
import { type PinFiles, readPinFiles } from "../../consumer/pins/files.ts";
import type { FoundUse } from "../../consumer/pins/pin.ts";
import { formats } from "../../formats/registry.ts";
import { StewardError } from "../../model/errors.ts";
import { folderOf, isWithin } from "../../workspace/paths.ts";
import { carriesName } from "../words.ts";

/** What one version of a repository pins, as far as it can be told without a catalog. */
export interface LocalPins {
  draft: Draft;
  pinFiles: PinFiles;
  /** The folders that have a file of pins. Their manifests follow it, and pin nothing themselves. */
  folders: string[];
  stated: FoundUse[];
  /** The dependencies that are named as APIs' packages are. Their `id` is the package's name. */
  suspects: FoundUse[];
}

const line = String.raw`v\d+(?:p\d+)?(?:(?:alpha|beta|test)\w*)?`;
const format = [...formats.map(({ name }) => name), "crd"].join("|");

/** The shapes of `coordinatesOf`, so that a new version of any other library costs no request. */
const shapes: Partial<Record<PackageKind, RegExp>> = {
  go: new RegExp(String.raw`/(?:${format})(?:/[\w.-]+){1,2}(?:/v\d+)?$`),
  npm: new RegExp(`^@[^/]+/.+-${line}-proto$`),
  maven: new RegExp(String.raw`^com\..+\.apis:.+-${line}-proto$`),
  python: new RegExp(`^[^-]+-.+-${line}$`),
};

/** Spares most manifests their parsing. */
const clue = new RegExp(String.raw`[-_.]v\d|/(?:${format})/`, "i");

/** `isNear` narrows the suspects by their names. */
export async function readLocalPins(
  draft: Draft,
  apxFile: string,
  isNear: (name: string) => boolean,
): Promise<LocalPins> {
  const pinFiles = await readPinFiles(draft, apxFile);
  const stated = [...pinFiles.apx, ...pinFiles.apiYamls.flatMap(({ uses }) => uses)];
  const folders = [...new Set(stated.map(({ file }) => folderOf(file)))];
  const suspects: FoundUse[] = [];
  for (const ecosystem of ecosystems) {
    for (const manifest of ecosystem.manifests ? await draft.manifests(ecosystem.manifests) : []) {
      if (!clue.test(manifest.text) || folders.some((folder) => isWithin(manifest.file, folder))) continue;
      try {
        for (const dependency of (await ecosystem.dependencies?.(manifest, draft)) ?? []) {
          const { name, version, override, file } = dependency;
          if (shapes[ecosystem.kind]?.test(name) && isNear(name))
            suspects.push({ id: name, source: "package", file, line: dependency.line, version, override });
        }
      } catch (error) {
        // A manifest that does not parse is its own build's to report.
        if (!(error instanceof StewardError)) throw error;
      }
    }
  }
  return { draft, pinFiles, folders, stated, suspects };
}

export function namesCatalog({ config: { apx, settings, catalog } }: Pick<Side, "config">): boolean {
  const { catalog_url, catalog_registries } = apx.values;
  const named = catalog_url || catalog_registries?.length || settings.values.upgrades?.catalog;
  return Boolean(named) || catalog.size > 0;
}

/** With no catalog named, only the organisation's own packages are worth a search for one. */
export function nearnessIn(side: Pick<Side, "config">, owners: readonly string[]): (name: string) => boolean {
  return (name) => namesCatalog(side) || owners.some((owner) => carriesName(name, owner));
}
