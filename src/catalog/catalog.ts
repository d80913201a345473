import type { Publisher } from "../model/coordinates.ts";
import { hasPassed } from "../model/days.ts";
import { type Lifecycle, type PromiseLevel, promiseOf } from "../model/lifecycle.ts";

/** One API line, under the names that `catalog.yaml` uses. Versions carry their `v`. */
export interface CatalogEntry {
  id: string;
  format: string;
  domain?: string;
  api_line?: string;
  description?: string;
  /** The latest stable version, or else the latest prerelease. */
  version?: string;
  latest_stable?: string;
  latest_prerelease?: string;
  /** As declared. See `lifecycleOn` for what it is on a given day. */
  lifecycle?: Lifecycle;
  compatibility?: PromiseLevel;
  production_use?: string;
  successor?: string;
  /** As YYYY-MM-DD. */
  sunset_date?: string;
  /** The schema's folder or file, in `managed_repo` or else in the catalog's repository. */
  path: string;
  /** How the release tags are named, where they have neither standard shape. */
  tag_format?: string;
  tags?: string[];
  owners?: string[];
  resource_types?: string[];
  /** `sourced`, `external` or `forked`; absent for the repository's own APIs. */
  origin?: string;
  managed_repo?: string;
  upstream_repo?: string;
  upstream_path?: string;
  import_mode?: string;
  /** Marks the fields that were worked out and not curated. */
  derived?: string;
}

export interface Catalog {
  version: 1;
  org: string;
  repo: string;
  import_root?: string;
  /** The repository's address, where it is not `github.com/<org>/<repo>`. */
  source_repo?: string;
  generated_by?: string;
  modules: CatalogEntry[];
}

export type CatalogHome = Omit<Catalog, "modules">;

export const defaultCatalogFile = "catalog/catalog.yaml";

/** A passed sunset date makes an API sunset. That is never stored, so that the date can still be extended. */
export function lifecycleOn(today: string, { lifecycle, sunset_date }: CatalogEntry): Lifecycle | undefined {
  return hasPassed(sunset_date, today) ? "sunset" : lifecycle;
}

const advice: Record<Lifecycle, string> = {
  experimental: "not recommended for production",
  beta: "use with caution: it may still change",
  stable: "recommended for production",
  deprecated: "migrate away: it gets fixes only",
  sunset: "do not use: it is switched off",
};

export function productionUse(lifecycle: Lifecycle, line: string | undefined): string {
  return advice[promiseOf(lifecycle, line) === "none" ? "experimental" : lifecycle];
}

/** What `coordinatesOf` needs to know of an entry's home. */
export function publisherOf(catalog: CatalogHome, entry: CatalogEntry): Publisher {
  const { org, repo, import_root, source_repo } = catalog;
  return { org, repo, importRoot: import_root, sourceRepo: entry.managed_repo ?? source_repo };
}
