import { StewardError } from "../../model/errors.ts";
import type { Report } from "../../model/report.ts";
import type { PullRequestEvent } from "../event.ts";
import type { Checkout } from "./checkout.ts";
import { mergeBase } from "./merge-base.ts";

/** Enough history to find most merge bases in the same fetch. */
const firstDepth = 4;

/**
 * The two commits that a workflow's default checkout would compare: the base branch as it is now, and the pull
 * request merged into it. So today's promise judges an old branch. Where they conflict: the head and the merge base.
 */
export async function testMerge(
  checkout: Checkout,
  { head, base, baseBranch }: PullRequestEvent,
): Promise<{ against: string; commit: string }> {
  const { git, remote } = checkout;
  const tip = (await remote.tipOf(baseBranch)) ?? base;
  const present = await checkout.present([head, tip]);
  const missing = [...new Set([head, tip])].filter((commit) => !present.has(commit));
  await remote.fetch("the pull request", missing, firstDepth);
  const fork = await mergeBase(checkout, head, tip);
  if (!fork) throw new StewardError(`The pull request shares no history with \`${baseBranch}\`. Rebase it.`);
  const hasMoved = fork !== tip && fork !== head;
  const tree = hasMoved && (await git.attempt(["merge-tree", "--write-tree", "--no-messages", tip, head]));
  if (!tree) return { against: fork, commit: head };
  return { against: tip, commit: await checkout.commit(tree, tip, head) };
}

/** Moves a report's lines from the test merge, which only this clone has, to where they are in the head. */
export async function moveLinesToHead(
  { git, head }: Checkout,
  report: Report,
  merged: string,
): Promise<void> {
  if (merged === head) return;
  const differing = new Set(
    await git.records(["diff", "--name-only", "-z", "--no-renames", merged, head, "--"]),
  );
  const places = [
    ...report.findings,
    ...(report.pins ?? []),
    ...report.apis.flatMap((api) => [...api.findings, ...api.changes.filter(({ side }) => side === "new")]),
  ];
  for (const file of new Set(places.map((place) => place.file))) {
    if (!differing.has(file)) continue;
    const patch = await git.run(["--literal-pathspecs", "diff", "--unified=0", merged, head, "--", file]);
    const hunks = [...patch.matchAll(/^@@ -(\d+)(?:,(\d+))? \+\d+(?:,(\d+))? @@/gm)];
    for (const place of places.filter((found) => found.file === file && found.line > 0)) {
      let shift = 0;
      for (const [, start, removed = "1", added = "1"] of hunks) {
        // A hunk that removes nothing adds its lines after `start`.
        const end = Number(start) + Math.max(Number(removed), 1);
        if (end <= place.line) shift += Number(added) - Number(removed);
      }
      place.line = Math.max(1, place.line + shift);
    }
  }
}
