import path from "node:path";
import { type Publisher, sourceRepoOf } from "../model/coordinates.ts";
import { StewardError } from "../model/errors.ts";
import type { ApxConfig } from "../workspace/config/apx-schema.ts";
import type { Network } from "../workspace/network.ts";
import { leavesRoot, treePath } from "../workspace/paths.ts";
import type { Tree } from "../workspace/tree.ts";
import { type CatalogEntry, defaultCatalogFile, publisherOf } from "./catalog.ts";
import { discover } from "./find/discover.ts";
import { type CatalogSource, type Reading, readRemote, troubleWith } from "./find/reading.ts";
import { parseCatalog } from "./parse.ts";
import { remoteFile } from "./remote/download.ts";
import { Http } from "./remote/http.ts";
import { remoteImage, repositoryImage } from "./remote/pull.ts";
import { parseImage } from "./remote/registry.ts";

/** What a repository, and its user, say about where the catalog is. */
export interface CatalogQuery {
  /** A path among `files`, an http or https address, or `oci://` and an image. It wins over all else. */
  named?: string;
  apx: Pick<ApxConfig, "catalog_registries" | "catalog_url">;
  /** The folder of `apx.yaml` among `files`. */
  apxFolder: string;
  /** The only way to the disk. */
  files: Pick<Tree, "text">;
  /** Lets a path lead out of `files`. For a user at their own machine. */
  mayLeaveRoot?: boolean;
  /** Whose catalogs to look for where none is configured. Without it, there is no discovery. */
  owner?: { org: string; repo?: string };
}

export interface ListedApi {
  entry: CatalogEntry;
  /** For `coordinatesOf`. */
  publisher: Publisher;
  /** The name of the source that lists it. */
  source: string;
}

export interface FoundCatalog {
  /** `stale`: some of it is an old copy. `partial`: some is missing, so that an API's absence proves nothing. */
  state: "fresh" | "stale" | "partial";
  foundBy: "flag" | "catalog_registries" | "catalog_url" | "local" | "discovery";
  sources: CatalogSource[];
  /** In the sources' order. An id comes twice only where two repositories publish it, and the first counts. */
  apis: ListedApi[];
  /** One for each source that is stale or failed. They must reach the user. */
  warnings: string[];
}

/** Finds the catalog and reads it. Throws a StewardError where not one source can be read. */
export async function findCatalog(query: CatalogQuery, network: Network): Promise<FoundCatalog> {
  const [foundBy, readings] = await readSources(query, network);
  const sources = readings.map(({ source }) => source);
  const troubled = sources.filter(({ state }) => state !== "fresh");
  const warnings = troubled.map((source) => troubleWith(source, network.now()));
  if (!readings.some(({ catalog }) => catalog)) {
    throw new StewardError([...(foundBy === "discovery" ? [noCatalog] : []), ...warnings].join("\n"));
  }
  const isPartial = troubled.some(({ state }) => state === "failed");
  const state = isPartial ? "partial" : troubled.length > 0 ? "stale" : "fresh";
  return { state, foundBy, sources, apis: merged(readings), warnings };
}

const noCatalog =
  "No catalog was found. Name one with --catalog, set `catalog_url` or `catalog_registries` in apx.yaml, " +
  "or make one with `api-steward catalog generate`.";

async function readSources(
  query: CatalogQuery,
  network: Network,
): Promise<[FoundCatalog["foundBy"], Reading[]]> {
  const { named, apx, apxFolder, owner } = query;
  if (named !== undefined) return ["flag", [await readPlace(named, "", query, network)]];
  if (apx.catalog_registries?.length) {
    const http = new Http(network);
    const images = new Map(
      apx.catalog_registries.map((each) => repositoryImage(http, each)).map((image) => [image.name, image]),
    );
    return [
      "catalog_registries",
      await Promise.all([...images.values()].map((image) => readRemote(http, image))),
    ];
  }
  if (apx.catalog_url) return ["catalog_url", [await readPlace(apx.catalog_url, apxFolder, query, network)]];
  const local = await readLocalCatalog(query);
  if (local) return ["local", [local]];
  return ["discovery", owner ? await discover(network, owner.org, owner.repo) : []];
}

/** The APIs of the repository's own catalog, if it has one. */
export async function localApis(query: CatalogQuery): Promise<ListedApi[]> {
  const local = await readLocalCatalog(query);
  return merged(local ? [local] : []);
}

async function readLocalCatalog({ files, apxFolder }: CatalogQuery): Promise<Reading | undefined> {
  const file = treePath(apxFolder, defaultCatalogFile);
  const text = await files.text(file);
  // Other tools keep files of this name too, but no empty one.
  return text !== undefined && /\bmodules\b|^\s*$/.test(text) ? readText(file, text) : undefined;
}

async function readPlace(
  place: string,
  folder: string,
  { files, mayLeaveRoot }: CatalogQuery,
  network: Network,
): Promise<Reading> {
  if (/^[a-z][a-z+]+:\/\//i.test(place)) {
    const http = new Http(network);
    const isImage = place.startsWith("oci://");
    return readRemote(
      http,
      isImage ? remoteImage(http, parseImage(place, http.access)) : remoteFile(http, place),
    );
  }
  const file = path.isAbsolute(place) ? place : treePath(folder, place) || ".";
  if (leavesRoot(file) && !mayLeaveRoot) {
    throw new StewardError("This catalog lies outside the repository. Give its https:// address.", { file });
  }
  const text = await files.text(file);
  if (text !== undefined) return readText(file, text);
  throw new StewardError("No such catalog. Give a file, an https:// address or an oci:// image.", { file });
}

async function readText(name: string, text: string): Promise<Reading> {
  return { catalog: await parseCatalog(name, text), source: { name, state: "fresh" } };
}

function merged(readings: readonly Reading[]): ListedApi[] {
  const apis = new Map<string, ListedApi>();
  for (const { catalog, source } of readings) {
    if (!catalog) continue;
    for (const entry of catalog.modules) {
      const publisher = publisherOf(catalog, entry);
      const key = `${entry.id} ${sourceRepoOf(publisher).toLowerCase()}`;
      if (!apis.has(key)) apis.set(key, { entry, publisher, source: source.name });
    }
  }
  return [...apis.values()];
}
