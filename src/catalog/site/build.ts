import path from "node:path";
import manifest from "../../../package.json" with { type: "json" };
import { firstOf } from "../../model/words.ts";
import type { Host } from "../../workspace/host.ts";
import { customDomain, siteOf } from "./assemble.ts";
import { SiteFolder } from "./folder.ts";
import { ComparisonCache } from "./history/cache.ts";
import { readHistory } from "./history/history.ts";
import type { Site, SiteApi } from "./model.ts";
import { catalogPath } from "./places.ts";
import { apiFiles, sharedFiles } from "./render.ts";
import { readSource, type SourceRequest } from "./source.ts";

export interface SiteRequest extends SourceRequest {
  /** The site's folder, from `cwd`. */
  output: string;
  /** Overrides `site_url`. */
  siteUrl?: string;
  /** How many of each API's newest releases get their changes listed. By default, all. */
  history?: number;
  /** A file, from `cwd`, that keeps the comparisons for the next run. */
  cache?: string;
}

interface SiteOutcome {
  /** Absolute. */
  output: string;
  url?: string;
  apis: number;
  releases: number;
  files: number;
  /** How many of the files are new or differ. */
  written: number;
  removed: number;
  /** The releases whose changes could not be found. Their pages say so. */
  skipped: { id: string; version: string; reason: string }[];
  warnings: string[];
}

/** Writes the catalog's static site. Only files that differ are written. */
export async function buildSite(request: SiteRequest, host: Host): Promise<SiteOutcome> {
  const output = path.resolve(request.cwd, request.output);
  const folder = new SiteFolder(output);
  const source = await readSource(request, host);
  const site = siteOf(source, request.siteUrl);
  const apis = [...site.apis.values()];

  const cache =
    request.cache === undefined
      ? undefined
      : await ComparisonCache.open(path.resolve(request.cwd, request.cache));
  await readHistory(source.run, apis, {
    depth: request.history ?? Infinity,
    cache,
    version: manifest.version,
    write: (files) => folder.write(files),
  });
  await cache?.save();

  host.progress("Writing the pages");
  for (const api of apis) folder.write(apiFiles(site, api));
  folder.write(sharedFiles(site).set(catalogPath, source.text));
  // Without it, a Pages branch is built by Jekyll, which drops `.well-known`.
  folder.offer(".nojekyll", "");
  const domain = customDomain(site.url);
  if (domain) folder.offer("CNAME", `${domain}\n`);

  return {
    output,
    url: site.url,
    apis: apis.length,
    releases: apis.reduce((sum, { releases }) => sum + releases.length, 0),
    ...folder.finish(),
    skipped: skippedIn(site),
    warnings: [...source.warnings, ...unnamedIn(apis)],
  };
}

function skippedIn(site: Site): SiteOutcome["skipped"] {
  return [...site.apis].flatMap(([id, { releases }]) =>
    releases.flatMap(({ version, comparison }) =>
      comparison.kind === "not-compared" ? [{ id, version, reason: comparison.reason }] : [],
    ),
  );
}

function unnamedIn(apis: readonly SiteApi[]): string[] {
  const unnamed = apis.filter(({ coordinates }) => !coordinates);
  const warning =
    `No package name or URN can be made for ${firstOf(unnamed, 3, ({ entry }) => entry.id)}, so the API Repository ` +
    "index has no such entry. That takes an organisation (--org, or `org` in apx.yaml) and a well-formed id.";
  return unnamed.length > 0 ? [warning] : [];
}
