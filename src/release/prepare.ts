import { tagFormatHint } from "../catalog/generate/near-misses.ts";
import type { Api } from "../check/api.ts";
import { everyApi } from "../check/inventory.ts";
import type { Subject } from "../check/subjects.ts";
import { StewardError } from "../model/errors.ts";
import type { Report } from "../model/report.ts";
import type { Host } from "../workspace/host.ts";
import { isWithin } from "../workspace/paths.ts";
import { decide } from "./decide.ts";
import { earlierReleases } from "./earlier.ts";
import { withGoModules } from "./go-module.ts";
import { guarded } from "./guards.ts";
import { everyRelease } from "./history.ts";
import { requireCurrentLines } from "./listed.ts";
import { type Decision, isNew, type ReleasePlan, type ReleaseRequest } from "./plan.ts";
import { chosenApis, nameOf, type ReleaseRun, requireHistory, startRelease } from "./start.ts";

export async function planRelease(request: ReleaseRequest, host: Host): Promise<ReleasePlan> {
  const release = await startRelease(request, host);
  const subjects = await chosenApis(release);
  await requireHistory(release, subjects);
  await requireCurrentLines(release.run, release.listed);
  const apis = subjects.map(({ api }) => api);
  const { decisions, report } = await decideAll(release, subjects);
  await noteUncommitted(release, apis);
  await noteUnreadTags(release, decisions);
  return {
    apis: await withGoModules(release, await guarded(release, decisions)),
    earlier: await earlierReleases(release, apis),
    notices: [...release.run.notices],
    report,
  };
}

/** Holds each API against its last release, and decides on its next. One API's refusal does not stop the others. */
export async function decideAll(
  release: ReleaseRun,
  subjects: readonly Subject[],
): Promise<{ decisions: Decision[]; report?: Report }> {
  // The settings are merged by now, so they are the ones in force.
  const report = await release.check({ against: "latest-release", judgedBy: "new", keepUnchanged: true });
  for (const notice of report.notices) release.run.notices.add(notice);
  const rows = new Map(report.apis.filter(({ state }) => state !== "deleted").map((row) => [row.id, row]));

  const decisions: Decision[] = [];
  for (const subject of subjects) {
    const id = nameOf(subject.api);
    const row = rows.get(id);
    if (!row) throw new Error(`The report lacks ${id}`);
    const decision = await decide(release, subject, row, report).catch((error: unknown): Decision => {
      if (error instanceof StewardError) return { id, status: "error", reason: error.message };
      throw error;
    });
    decisions.push(decision);
  }
  const blocked = decisions
    .flatMap(({ id, status }) => (status === "refused" ? (rows.get(id) ?? []) : []))
    .filter(({ changes, findings }) => [...changes, ...findings].some((item) => item.blocked));
  return {
    decisions,
    report: blocked.length > 0 ? { ...report, notices: [], findings: [], apis: blocked } : undefined,
  };
}

/** A first release starts at 1.0.0, and cannot be taken back if the API had a past under other tags. */
async function noteUnreadTags({ run }: ReleaseRun, decisions: readonly Decision[]): Promise<void> {
  if (!decisions.some((decision) => isNew(decision) && !decision.previous)) return;
  const index = await run.releases();
  const hint = index.ids().length === 0 && tagFormatHint(index.tags);
  if (!hint) return;
  for (const api of await everyApi(run, run.head)) if ((await everyRelease(run, api)).length > 0) return;
  run.notices.add(hint);
}

export async function noteUncommitted({ git, run }: ReleaseRun, apis: readonly Api[]): Promise<void> {
  const records = await git.records(["status", "--porcelain", "-z", "--no-renames", "--untracked-files=all"]);
  const edited = records.map((record) => record.slice(3));
  for (const api of apis) {
    const uses = (file: string): boolean =>
      api.sources.some(({ files, reaches }) => files.includes(file) || reaches.includes(file)) ||
      (isWithin(file, api.path) && api.format.claims(file));
    const file = edited.find(uses);
    if (file) run.notices.add(`Only what is committed is released, so the edit to ${file} is left out.`);
  }
}
