import { isApiId } from "../model/api-id.ts";
import {
  type Coordinates,
  coordinatesOf,
  partsOfId,
  type Publisher,
  sourceRepoOf,
} from "../model/coordinates.ts";
import { daysBetween } from "../model/days.ts";
import { StewardError } from "../model/errors.ts";
import {
  breakPolicyOf,
  type Lifecycle,
  type PromiseLevel,
  promiseOf,
  promiseWording,
} from "../model/lifecycle.ts";
import { isPrerelease } from "../model/release.ts";
import { didYouMean } from "../model/suggest.ts";
import { type CatalogEntry, lifecycleOn, productionUse } from "./catalog.ts";
import type { FoundCatalog, ListedApi } from "./find.ts";
import { searchApis } from "./search.ts";

/** What `show`, `search` and `inspect` say of an API. What is not known is left out. */
export interface ApiDetails {
  id: string;
  format: string;
  domain?: string;
  name?: string;
  line?: string;
  description?: string;
  /** As it is today. */
  lifecycle?: Lifecycle;
  compatibility?: { level: PromiseLevel; promise: string; breaking: string; use: string };
  successor?: string;
  sunset?: string;
  /** Negative once the date has passed. */
  daysLeft?: number;
  version?: string;
  latestStable?: string;
  latestPrerelease?: string;
  source: { repo?: string; path: string };
  /** For an API that is not the catalog's own. */
  provenance?: { origin: string; importMode?: string; upstreamRepo?: string; upstreamPath?: string };
  owners: string[];
  tags: string[];
  /** Absent where the id or the organisation cannot name a package. */
  coordinates?: Coordinates;
}

export function detailsOf(entry: CatalogEntry, publisher: Publisher, today: string): ApiDetails {
  const { id, format, domain, api_line: line, description, successor, sunset_date: sunset, origin } = entry;
  const lifecycle = lifecycleOn(today, entry);
  const version = entry.version ?? entry.latest_stable ?? entry.latest_prerelease;
  const isEarly = isPrerelease(version ?? "");
  const hasHome = publisher.org !== "" || publisher.sourceRepo !== undefined;
  const upstream = {
    importMode: entry.import_mode,
    upstreamRepo: entry.upstream_repo,
    upstreamPath: entry.upstream_path,
  };
  return {
    id,
    format,
    domain,
    name: isApiId(id) ? partsOfId(id).name : undefined,
    line,
    description,
    lifecycle,
    compatibility: lifecycle && compatibilityOf(lifecycle, line),
    successor,
    sunset,
    daysLeft: sunset === undefined ? undefined : daysBetween(today, sunset),
    version,
    latestStable: entry.latest_stable ?? (isEarly ? undefined : version),
    latestPrerelease: entry.latest_prerelease ?? (isEarly ? version : undefined),
    source: { repo: hasHome ? sourceRepoOf(publisher) : undefined, path: entry.path },
    provenance: origin === undefined ? undefined : { origin, ...upstream },
    owners: entry.owners ?? [],
    tags: entry.tags ?? [],
    coordinates: isApiId(id) && publisher.org ? coordinatesOf({ ...publisher, id, version }) : undefined,
  };
}

const breakWording = {
  allowed: "breaking changes are allowed",
  warns: "breaking changes may come between prereleases, with a warning",
  blocked: "breaking changes are blocked on this line",
};

function compatibilityOf(lifecycle: Lifecycle, line: string | undefined): ApiDetails["compatibility"] {
  const level = promiseOf(lifecycle, line);
  const breaking =
    lifecycle === "sunset" ? "there are no more releases" : breakWording[breakPolicyOf(lifecycle, line)];
  return { level, promise: promiseWording[level], breaking, use: productionUse(lifecycle, line) };
}

/** The entries with this id, of which the first counts. Where there is none, the error names the nearest. */
export function listingsOf(
  { apis, state, warnings }: FoundCatalog,
  id: string,
  today: string,
): [ListedApi, ...ListedApi[]] {
  const [first, ...others] = apis.filter(({ entry }) => entry.id === id);
  if (first) return [first, ...others];
  const near = searchApis(apis, { text: id }, today).map(({ entry }) => entry.id);
  const hint =
    near.length > 0
      ? ` Did you mean ${near.slice(0, 5).join(" or ")}?`
      : didYouMean(
          id,
          apis.map(({ entry }) => entry.id),
        );
  const where = state === "fresh" ? "the catalog" : "what could be read of the catalog";
  const cure = hint || " `api-steward search` lists its APIs. One is listed once it is released.";
  throw new StewardError([`${id} is not in ${where}.${cure}`, ...warnings].join("\n"));
}
