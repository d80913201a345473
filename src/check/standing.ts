import { assumedLifecycle, isBefore, isEnding, type Lifecycle } from "../model/lifecycle.ts";
import type { ReleaseIndex } from "../model/release-index.ts";
import type { Release } from "../model/release.ts";
import type { ApiReport } from "../model/report.ts";
import type { Config } from "../workspace/config/config.ts";
import { entryOf, type KnownApi } from "./api.ts";
import { lineOfBranch } from "./branch-line.ts";
import { apxLifecycle, listedFacts } from "./declared.ts";
import type { Run, Side } from "./start.ts";
import { highestStableLine } from "./successor.ts";
import { tagFormatOf } from "./tag-format.ts";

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

export async function standingOf(run: Run, api: KnownApi, side: Side): Promise<Standing> {
  const index = await run.releases();
  const format = await tagFormatOf(run, api, side);
  const line = api.line ?? (format === undefined ? undefined : await lineOfBranch(run, format));
  const releases = index.releasesOf({ id: api.id, line, format });
  return standingFrom(releases, api, side.config, index, run.request.lifecycle);
}

/** `imposed` is a lifecycle to go by, whatever the repository says. */
export function standingFrom(
  releases: readonly Release[],
  api: KnownApi,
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
