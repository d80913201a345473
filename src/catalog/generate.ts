import path from "node:path";
import { type Run, startRun } from "../check/start.ts";
import { standingFrom } from "../check/standing.ts";
import { StewardError } from "../model/errors.ts";
import type { ReleaseIndex } from "../model/release-index.ts";
import { type CatalogFacts, factsInForce, factsOf } from "../workspace/config/catalog-facts.ts";
import type { Config } from "../workspace/config/config.ts";
import type { Host } from "../workspace/host.ts";
import type { Catalog, CatalogEntry } from "./catalog.ts";
import { readCodeOwners } from "./generate/codeowners.ts";
import { type CatalogApi, catalogApi } from "./generate/entry.ts";
import { type Existing, readExisting } from "./generate/existing.ts";
import { homeOf } from "./generate/home.ts";
import { gatherMembers, type TagSupply } from "./generate/gather.ts";
import type { Member } from "./generate/members.ts";

export type { CatalogApi };

export interface GenerateRequest {
  /** Absolute: a folder of the repository. */
  cwd: string;
  /** Absolute. By default `catalog/catalog.yaml`, beside `apx.yaml` or else in the repository's root. */
  output?: string;
  org?: string;
  repo?: string;
  /** A commit to read in place of the work tree. */
  head?: string;
  configFile?: string;
  settingsFile?: string;
  /** By default `fetch`. */
  tags?: TagSupply;
  /** Drops the entries that have no release tag any more. */
  prune?: boolean;
}

export interface GeneratedCatalog {
  catalog: Catalog;
  /** One for each of the catalog's entries, in their order. */
  apis: CatalogApi[];
  /** The APIs that have a schema and no release, and so no place in the catalog. */
  unreleased: CatalogApi[];
  /** The file as it is now. */
  existing: Existing;
  warnings: string[];
  /** For reading schemas, at the head or at a release's tag. */
  run: Run;
}

/** The catalog as the tags have it today, in memory. `planCatalogFile` makes the file's text of it. */
export async function generateCatalog(request: GenerateRequest, host: Host): Promise<GeneratedCatalog> {
  const { cwd, head, configFile, settingsFile } = request;
  const started = await startRun({ command: "check", cwd, head, configFile, settingsFile }, host);
  const { git } = started;
  if (!git) {
    throw new StewardError(
      `${path.resolve(cwd)} is in no git repository, and the catalog is made from git tags.`,
    );
  }
  const existing = await readExisting(started, request.output);
  const home = await homeOf(started, git, request, existing.catalog);
  const { run, index, members, orphans } = await gatherMembers(started, git, {
    listed: existing.entries,
    repo: home.repo,
    supply: request.tags ?? "fetch",
    prune: request.prune ?? false,
  });

  const config = withTaggedLifecycles(withFactsInForce(run.head.config, members, orphans), members, index);
  const ownersOf = await readCodeOwners(run.head.tree);
  const described = await Promise.all(
    members.map((member) =>
      catalogApi(member, standingFrom(member.releases, member, config, index), ownersOf, config),
    ),
  );
  const isListed = ({ entry, releases }: CatalogApi): boolean =>
    releases.length > 0 || entry.origin !== undefined || (existing.entries.has(entry.id) && !request.prune);
  const apis = [...described.filter(isListed), ...orphans.map((entry) => ({ entry, releases: [] }))].sort(
    (a, b) => (a.entry.id < b.entry.id ? -1 : 1),
  );
  return {
    catalog: { ...home, modules: apis.map(({ entry }) => entry) },
    apis,
    unreleased: described.filter((api) => !isListed(api)),
    existing,
    warnings: [...run.notices],
    run,
  };
}

/** Puts the file that is being written in the place of the repository's usual catalog. */
function withFactsInForce(
  config: Config,
  members: readonly Member[],
  orphans: readonly CatalogEntry[],
): Config {
  const catalog = new Map<string, CatalogFacts>(orphans.map((entry) => [entry.id, factsOf({ ...entry })]));
  for (const { id, listed, sources, provenance } of members) {
    if (listed)
      catalog.set(id, factsInForce(factsOf({ ...listed }), sources.length > 0 || provenance !== undefined));
  }
  return { ...config, catalog };
}

/** A successor is inferred from the other lines' tags and entries. Plain tags name no line, and an entry is a run behind. */
function withTaggedLifecycles(config: Config, members: readonly Member[], index: ReleaseIndex): Config {
  const catalog = new Map(config.catalog);
  for (const member of members.filter(({ tagFormat }) => tagFormat)) {
    const { lifecycle } = standingFrom(member.releases, member, config, index);
    catalog.set(member.id, { ...catalog.get(member.id), lifecycle });
  }
  return { ...config, catalog };
}
