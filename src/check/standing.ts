import { formats } from "../formats/registry.ts";
import { majorOf } from "../model/api-id.ts";
import { assumedLifecycle, isBefore, type Lifecycle } from "../model/lifecycle.ts";
import { plainTagFormat, type Release, type ReleaseIndex } from "../model/release.ts";
import type { ApiReport } from "../model/report.ts";
import type { Config } from "../workspace/config/config.ts";
import { type Api, entryOf } from "./api.ts";
import { selectedApis } from "./discovery.ts";
import type { Run, Side } from "./start.ts";
import { folderTarget } from "./targets.ts";

/** Where an API stands in its life. */
export interface Standing {
  lifecycle: Lifecycle;
  source: ApiReport["lifecycleSource"];
  line?: string;
  successor?: string;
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

export async function standingOf(run: Run, api: Api, side: Side): Promise<Standing> {
  const index = await run.releases();
  const releases = await releasesOf(run, api, side, index);
  const newest = releases.at(-1);
  const line = api.line ?? (newest && `v${parseInt(newest.version.slice(1))}`);
  const entry = entryOf(api, side.config);
  const catalog = side.config.catalog.get(api.id ?? "");
  const fact = (key: "successor" | "sunset"): string | undefined =>
    entry[key] ?? releases.findLast((release) => release[key])?.[key] ?? catalog?.[key];

  const declarations: [Standing["source"], Lifecycle | undefined][] = [
    ["apx.yaml", apxLifecycle(api, side.config)],
    ["catalog", catalog?.lifecycle],
    ...releases.map((release): [Standing["source"], Lifecycle] => ["tag", release.lifecycle]),
  ];
  let declared: Pick<Standing, "lifecycle" | "source"> | undefined;
  for (const [source, lifecycle] of declarations) {
    if (lifecycle && (!declared || isBefore(declared.lifecycle, lifecycle))) declared = { lifecycle, source };
  }
  if (entry.lifecycle) declared = { lifecycle: entry.lifecycle, source: "settings" };
  if (run.request.lifecycle) declared = { lifecycle: run.request.lifecycle, source: "flag" };
  const { lifecycle, source } = declared ?? { lifecycle: assumedLifecycle(line), source: "assumed" };

  const isEnding = !isBefore(lifecycle, "deprecated");
  const successor = fact("successor") ?? (isEnding ? highestStableLine(api, index, side.config) : undefined);
  const deprecatedOn =
    entry["deprecated-on"] ?? releases.find((release) => release.lifecycle === "deprecated")?.date;
  return { lifecycle, source, line, successor, deprecatedOn, sunset: fact("sunset"), releases };
}

/** What the files say of an API's life. Where two versions agree on it, so do their standings. */
export function declarationsOf(api: Api, config: Config): string {
  const factsOf = (one: Api): unknown[] => {
    const { lifecycle, successor, sunset } = entryOf(one, config);
    const listed = config.catalog.get(one.id ?? "");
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
  const { successor = config.catalog.get(api.id ?? "")?.successor } = entryOf(api, config);
  const isSuccessorSunset = successor && factsOf({ ...api, id: successor, sources: [] }).includes("sunset");
  return JSON.stringify([factsOf(api), isSuccessorSunset]);
}

function apxLifecycle({ id }: Api, { apx }: Config): Lifecycle | undefined {
  const { api, external_apis = [] } = apx.values;
  return id === undefined ? undefined : [api, ...external_apis].find((entry) => entry?.id === id)?.lifecycle;
}

async function releasesOf(run: Run, api: Api, side: Side, index: ReleaseIndex): Promise<Release[]> {
  const { id, line } = api;
  const apxFormat = side.config.apx.values.release?.tag_format;
  // APX writes this value into every file, and ignores it.
  const format =
    entryOf(api, side.config)["tag-format"] ?? (apxFormat === "{subdir}/v{version}" ? undefined : apxFormat);
  if (format !== undefined || index.ids().length > 0) return index.releasesOf({ id, line, format });
  const plain = index.releasesOf({ line, format: plainTagFormat });
  return plain.length > 0 && (await everyApi(run, side)).length === 1 ? plain : [];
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

function highestStableLine({ id, line }: Api, index: ReleaseIndex, config: Config): string | undefined {
  if (id === undefined || line === undefined) return undefined;
  const family = id.slice(0, -line.length);
  const isStable = (other: string): boolean => {
    const stated = [config.catalog.get(other), ...index.releasesOf({ id: other })].flatMap(
      (fact) => fact?.lifecycle ?? [],
    );
    const entry = config.settings.values.apis?.find(
      (candidate) => candidate.id === other && candidate.lifecycle,
    );
    if (entry) return entry.lifecycle === "stable";
    return stated.includes("stable") && !stated.some((lifecycle) => isBefore("stable", lifecycle));
  };
  const entryIds = (config.settings.values.apis ?? []).flatMap((entry) => entry.id ?? []);
  const major = (other: string): number => majorOf(other.slice(family.length));
  return [...index.ids(), ...config.catalog.keys(), ...entryIds]
    .filter((other) => other.startsWith(family) && major(other) > majorOf(line) && isStable(other))
    .sort((a, b) => major(a) - major(b))
    .at(-1);
}
