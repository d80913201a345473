import { formats } from "../formats/registry.ts";
import { lineOfId, majorOf } from "../model/api-id.ts";
import { assumedLifecycle, isBefore, isEnding, type Lifecycle } from "../model/lifecycle.ts";
import { plainTagFormat, type Release, type ReleaseIndex } from "../model/release.ts";
import type { ApiReport } from "../model/report.ts";
import { type CatalogFacts, factsInForce } from "../workspace/config/catalog-facts.ts";
import type { Config } from "../workspace/config/config.ts";
import { type Api, entryOf } from "./api.ts";
import { lineOfBranch } from "./branch-line.ts";
import { selectedApis } from "./discovery.ts";
import type { Run, Side } from "./start.ts";
import { folderTarget } from "./targets.ts";

/** Where an API stands in its life. */
export interface Standing {
  lifecycle: Lifecycle;
  source: ApiReport["lifecycleSource"];
  line?: string;
  successor?: string;
  /** Nobody named the successor: it is the highest stable line. */
  isSuccessorInferred?: boolean;
  sunset?: string;
  deprecatedOn?: string;
  releases: readonly Release[];
}

/** An API's standing at the baseline and at the head, and the one of the two that judges the change. */
export interface Standings {
  before?: Standing;
  after?: Standing;
  judging: Standing;
}

/** An API, which may be known by its tags alone. */
type Known = Pick<Api, "id" | "line" | "sources">;

export async function standingOf(run: Run, api: Known, side: Side): Promise<Standing> {
  const index = await run.releases();
  const format = await tagFormatOf(run, api, side);
  const line = api.line ?? (format === undefined ? undefined : await lineOfBranch(run, format));
  const releases = index.releasesOf({ id: api.id, line, format });
  return standingFrom(releases, api, side.config, index, run.request.lifecycle);
}

/** `imposed` is a lifecycle to go by, whatever the repository says. */
export function standingFrom(
  releases: readonly Release[],
  api: Known,
  config: Config,
  index: ReleaseIndex,
  imposed?: Lifecycle,
): Standing {
  const newest = releases.at(-1);
  const line = api.line ?? (newest && `v${parseInt(newest.version.slice(1))}`);
  const entry = entryOf(api, config);
  const catalog = listedFacts(api, config);
  const fact = (key: "successor" | "sunset"): string | undefined =>
    entry[key] ?? releases.findLast((release) => release[key])?.[key] ?? catalog?.[key];

  const declarations: [Standing["source"], Lifecycle | undefined][] = [
    ["apx.yaml", apxLifecycle(api, config)],
    ["catalog", catalog?.lifecycle],
    ...releases.map((release): [Standing["source"], Lifecycle] => ["tag", release.lifecycle]),
  ];
  let declared: Pick<Standing, "lifecycle" | "source"> | undefined;
  for (const [source, lifecycle] of declarations) {
    if (lifecycle && (!declared || isBefore(declared.lifecycle, lifecycle))) declared = { lifecycle, source };
  }
  if (entry.lifecycle) declared = { lifecycle: entry.lifecycle, source: "settings" };
  if (imposed) declared = { lifecycle: imposed, source: "flag" };
  const { lifecycle, source } = declared ?? { lifecycle: assumedLifecycle(line), source: "assumed" };

  const successor =
    fact("successor") ?? (isEnding(lifecycle) ? highestStableLine(api, index, config) : undefined);
  const isSuccessorInferred = successor !== fact("successor");
  const deprecatedOn =
    entry["deprecated-on"] ?? releases.find((release) => release.lifecycle === "deprecated")?.date;
  return {
    lifecycle,
    source,
    line,
    successor,
    isSuccessorInferred,
    deprecatedOn,
    sunset: fact("sunset"),
    releases,
  };
}

/** What the files say of an API's life. Where two versions agree on it, so do their standings. */
export function declarationsOf(api: Api, config: Config): string {
  const factsOf = (one: Api): unknown[] => {
    const { lifecycle, successor, sunset } = entryOf(one, config);
    const listed = listedFacts(one, config);
    return [
      lifecycle,
      successor,
      sunset,
      apxLifecycle(one, config),
      listed?.lifecycle,
      listed?.successor,
      listed?.sunset,
    ];
  };
  const { successor = listedFacts(api, config)?.successor } = entryOf(api, config);
  const isSuccessorSunset = successor && factsOf({ ...api, id: successor, sources: [] }).includes("sunset");
  return JSON.stringify([factsOf(api), isSuccessorSunset]);
}

function listedFacts({ id = "", sources }: Known, { catalog }: Config): CatalogFacts | undefined {
  const facts = catalog.get(id);
  return facts && factsInForce(facts, sources.length > 0);
}

function apxLifecycle({ id }: Pick<Api, "id">, { apx }: Config): Lifecycle | undefined {
  const { api, external_apis } = apx.values;
  if (id === undefined) return undefined;
  return (api?.id === id ? api : external_apis?.find((entry) => entry.id === id))?.lifecycle;
}

/** `release.tag_format`, where it says anything. */
export function apxTagFormat({ apx }: { apx: Pick<Config["apx"], "values"> }): string | undefined {
  const format = apx.values.release?.tag_format;
  // APX writes this value into every file, and ignores it.
  return format === "{subdir}/v{version}" ? undefined : format;
}

/** How an API's tags are named, beside the two standard shapes. */
export async function tagFormatOf(run: Run, api: Known, side: Side): Promise<string | undefined> {
  const index = await run.releases();
  const format = entryOf(api, side.config)["tag-format"] ?? apxTagFormat(side.config);
  if (format !== undefined || index.ids().length > 0) return format;
  const isTagged = index.tags.some(({ name }) => /^v\d/.test(name));
  return isTagged && (await everyApi(run, side)).length === 1 ? plainTagFormat : undefined;
}

const inventories = new WeakMap<Side, Promise<Api[]>>();

/** Whatever the targets and `--format` are. */
export function everyApi(run: Run, side: Side): Promise<Api[]> {
  const apis =
    inventories.get(side) ??
    selectedApis({ ...run, formats, request: { ...run.request, format: undefined } }, side, [
      folderTarget(""),
    ]);
  inventories.set(side, apis);
  return apis;
}

function highestStableLine({ id, line }: Known, index: ReleaseIndex, config: Config): string | undefined {
  if (id === undefined || line === undefined) return undefined;
  const isStable = (other: string): boolean => {
    const entry = config.settings.values.apis?.find(
      (candidate) => candidate.id === other && candidate.lifecycle,
    );
    if (entry) return entry.lifecycle === "stable";
    const releases = index.releasesOf({ id: other, line: lineOfId(other), format: apxTagFormat(config) });
    const stated = [config.catalog.get(other), ...releases].map((fact) => fact?.lifecycle);
    stated.push(apxLifecycle({ id: other }, config));
    return stated.includes("stable") && !stated.some(isEnding);
  };
  const major = (other: string): number => majorOf(lineOfId(other));
  return (familiesOf(index, config).get(familyOf(id)) ?? [])
    .filter((other) => major(other) > majorOf(line) && isStable(other))
    .sort((a, b) => major(a) - major(b))
    .at(-1);
}

function familyOf(id: string): string {
  return id.slice(0, id.lastIndexOf("/"));
}

const families = new WeakMap<Config, { index: ReleaseIndex; lines: Map<string, string[]> }>();

/** The ids of each API's known lines. */
function familiesOf(index: ReleaseIndex, config: Config): Map<string, string[]> {
  const known = families.get(config);
  if (known?.index === index) return known.lines;
  const entries = [...(config.settings.values.apis ?? []), ...(config.apx.values.external_apis ?? [])];
  const ids = [...index.ids(), ...index.ids(apxTagFormat(config)), ...config.catalog.keys()];
  const lines = new Map<string, string[]>();
  for (const id of new Set([...ids, ...entries.flatMap((entry) => entry.id ?? [])])) {
    lines.set(familyOf(id), [...(lines.get(familyOf(id)) ?? []), id]);
  }
  families.set(config, { index, lines });
  return lines;
}
