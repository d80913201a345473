import { type CatalogQuery, findCatalog, type FoundCatalog, localApis } from "../../catalog/find.ts";
import { repositoryAddress } from "../../model/coordinates.ts";
import { StewardError } from "../../model/errors.ts";
import { type Config, loadConfig } from "../../workspace/config/config.ts";
import { folderOf } from "../../workspace/paths.ts";
import type { Consumer } from "../consumer.ts";
import { Directory } from "./directory.ts";
import { catalogListings, underUrns } from "./from-catalog.ts";
import type { Listing } from "./listing.ts";
import { Places } from "./places.ts";
import { readRepository } from "./repository.ts";

export interface Wanted {
  /** `possible`: a catalog is read where one can be found. `configured`: none is searched for. */
  catalog: "required" | "possible" | "configured" | "none";
  urns: boolean;
}

export interface LookUp {
  directory: Directory;
  /** The sources that failed or are stale. While there are any, nothing may be changed or closed. */
  troubles: string[];
  warnings: string[];
}

/** Reads the catalogs and the API Repositories. Throws a StewardError where one that is needed cannot be read. */
export async function lookUp(consumer: Consumer, wanted: Wanted): Promise<LookUp> {
  const { host, network, files, pinFiles, catalog: named } = consumer;
  const places = new Places(network, files);
  const listings: Listing[] = [];
  const isIndex = wanted.urns && named !== undefined && !(await isCatalog(places, named));
  const repositories =
    named === undefined ? pinFiles.apiYamls.flatMap((each) => each.repositories) : isIndex ? [named] : [];
  for (const place of wanted.urns ? new Set(repositories) : []) {
    listings.push(...(await readRepository(places, place, host.today)));
  }
  const needsUrns = wanted.urns && repositories.length === 0;
  const found: LookUp = { directory: new Directory([]), troubles: [], warnings: [] };
  // Whoever works offline has asked for the old copies.
  (network.offline ? found.warnings : found.troubles).push(...new Set(places.stale));
  for (const catalog of isIndex
    ? []
    : await catalogsOf(consumer, needsUrns ? "required" : wanted.catalog, found.warnings)) {
    const own = catalogListings(catalog.apis, host.today);
    listings.push(...own, ...(needsUrns ? underUrns(own) : []));
    // A search that could not list an organisation's packages has still found what it found.
    const isGuess =
      catalog.foundBy === "discovery" && !catalog.sources.some(({ state }) => state === "stale");
    (isGuess || (network.offline && catalog.state === "stale") ? found.warnings : found.troubles).push(
      ...catalog.warnings,
    );
  }
  return { ...found, directory: new Directory(listings) };
}

async function isCatalog(places: Places, place: string): Promise<boolean> {
  if (place.startsWith("oci://")) return true;
  if (!/\.(json|ya?ml)(\?.*)?$/i.test(place)) return false;
  return places.read(place, async (text) => /^\s*\{?\s*"?modules"?\s*:/m.test(text));
}

async function catalogsOf(
  consumer: Consumer,
  need: Wanted["catalog"],
  warnings: string[],
): Promise<FoundCatalog[]> {
  if (need === "none") return [];
  const { tree, config, network, files, pinFiles, catalog: named } = consumer;
  const queryOf = ({ apx, apxFolder }: Config): CatalogQuery => ({
    named,
    apx: apx.values,
    apxFolder,
    files,
    mayLeaveRoot: files !== tree,
  });
  if (named !== undefined) return [await findCatalog(queryOf(config), network)];

  const folders = new Set(
    pinFiles.apx.map(({ file }) => folderOf(file)).filter((folder) => folder !== config.apxFolder),
  );
  const configs = [
    config,
    ...(await Promise.all([...folders].map((folder) => loadConfig(tree, { folder })))),
  ];
  const configured = new Map(
    configs
      .filter(({ apx: { values } }) => values.catalog_url || values.catalog_registries?.length)
      .map((each) => [each.apx.file, queryOf(each)]),
  );
  const catalogs: FoundCatalog[] = [];
  for (const query of configured.values()) catalogs.push(await findCatalog(query, network));
  if (catalogs.length > 0) return catalogs;

  const query = { ...queryOf(config), owner: ownerOf(consumer, configs) };
  if (need === "required" || (await localApis(query)).length > 0) return [await findCatalog(query, network)];
  if (need === "configured") return [];
  return findCatalog(query, network).then(
    (catalog) => [catalog],
    (error: unknown) => {
      if (!(error instanceof StewardError)) throw error;
      warnings.push(error.message.split("\n")[0] ?? "");
      return [];
    },
  );
}

/** The lock names the repository that publishes the APIs, which a service's `apx.yaml` may not. */
function ownerOf({ pinFiles, owner }: Consumer, configs: readonly Config[]): CatalogQuery["owner"] {
  const locked = pinFiles.apx
    .map(({ repo }) => /([\w.-]+)\/([\w.-]+)$/.exec(repositoryAddress(repo ?? "")))
    .find(Boolean);
  const stated = configs.map(({ apx }) => apx.values).find(({ org }) => org);
  const [org = owner, repo] = locked ? locked.slice(1) : [stated?.org, stated?.repo];
  return org === undefined ? undefined : { org, repo };
}
