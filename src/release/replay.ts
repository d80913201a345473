import type { Api } from "../check/api.ts";
import { openCommit } from "../check/baseline.ts";
import type { OutsideAcceptance } from "../check/request.ts";
import { dayAt } from "../model/days.ts";
import { StewardError } from "../model/errors.ts";
import { type Acceptance, acceptLabel, type Change, type Finding, type Report } from "../model/report.ts";
import type { Config } from "../workspace/config/config.ts";
import { nameOf, type ReleaseRun, targetOf } from "./start.ts";

export type Item = Change | Finding;

/** A commit on the line of first parents: one merge, squash or direct push. */
export interface Step {
  commit: string;
  parent: string;
  seconds: number;
}

/** A change or finding as one step had it. With no excuse, it blocked then too. */
export interface Seen {
  item: Item;
  excuse?: Acceptance;
}

function dayOf({ seconds }: Step): string {
  return dayAt(seconds * 1000);
}

export async function acceptEntriesAt({ run, git }: ReleaseRun, step: Step): Promise<OutsideAcceptance[]> {
  const { config } = await openCommit({ ...run, notices: new Set() }, git, step.commit);
  return acceptEntriesOf(config, dayOf(step));
}

export function acceptEntriesOf({ settings }: Config, day: string): OutsideAcceptance[] {
  return (settings.values.accept ?? [])
    .filter(({ until }) => until === undefined || until >= day)
    .map(({ fingerprint, reason }) => ({ fingerprint, reason, by: settings.file }));
}

/** Judges one step as its pull request was judged, on its own day. */
export async function replay(
  release: ReleaseRun,
  api: Api,
  step: Step,
  known: { acceptances: OutsideAcceptance[]; withoutTags: string[] },
): Promise<Seen[]> {
  const ends = { head: step.commit, against: step.parent, againstName: step.parent };
  const report = await release
    .check({ command: "breaking", targets: [targetOf(release, api)], ...ends, ...known }, dayOf(step))
    .catch((error: unknown) => {
      // A commit that cannot be judged excuses nothing.
      if (!(error instanceof StewardError)) throw error;
    });
  const row = report?.apis.find(({ id }) => id === nameOf(api));
  if (!report || !row) return [];
  const labels = row.changes.some(({ blocked }) => blocked) ? await labelled(release, step, report) : [];
  const allowed = (why = `the API was ${row.lifecycle}`): Acceptance => ({
    by: `commit ${step.commit.slice(0, 7)}`,
    reason: `Allowed when it was merged: ${why}`,
  });
  return [...row.changes, ...row.findings].map((item) => {
    const label = labels.find(({ fingerprint = item.fingerprint }) => fingerprint === item.fingerprint);
    if (item.blocked) return { item, excuse: "impact" in item ? label : undefined };
    const why = "impact" in item && item.impact === "breaking" ? item.exempt : "the settings let it pass";
    return { item, excuse: item.accepted ?? allowed(why) };
  });
}

/** Where the label cannot be looked up, the break stands. */
async function labelled(
  { request, run }: ReleaseRun,
  step: Step,
  report: Report,
): Promise<OutsideAcceptance[]> {
  const unread = `The label \`${acceptLabel}\` could not be looked up`;
  try {
    return (await request.past?.labelled?.(step.commit, report)) ?? [];
  } catch (error) {
    if (!(error instanceof StewardError)) throw error;
    run.notices.add(`${unread}. ${error.message}`);
    return [];
  }
}
