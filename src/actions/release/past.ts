import { runChecks } from "../../check/run.ts";
import { acceptedWhenMerged } from "../../github/release-requests.ts";
import { StewardError } from "../../model/errors.ts";
import { recentCommits } from "../../release/excuses.ts";
import type { Past, ReleaseRequest } from "../../release/plan.ts";
import type { Host } from "../../workspace/host.ts";
import { acceptedOnPullRequests } from "../../github/acceptances.ts";
import type { Checkout } from "../../github/clone/checkout.ts";
import type { Job } from "../job.ts";
import { mergeBase } from "../../github/clone/merge-base.ts";

/** Fetches the history that a release asks for, and finds the labels in it. */
export function pastOf(checkout: Checkout, { github }: Job, request: ReleaseRequest, host: Host): Past {
  const { head, git, remote } = checkout;
  const { cwd, targets, configFile, settingsFile } = request;
  return {
    async obtain(commit) {
      if (commit) await mergeBase(checkout, head, commit);
      else if (await git.isShallow()) await remote.fetch("more history", [head], recentCommits + 1);
    },
    // The largest depth is git's word for all of it.
    unshallow: () => remote.fetch("the history", [head], 2 ** 31 - 1),
    async labelled(commit, report) {
      if (!github) throw new StewardError("The input `token` is empty.");
      const own = await acceptedWhenMerged(github, commit);
      if (own.length > 0 || (await checkout.parentsOf(commit)).length < 2) return own;
      // A merge may bring pull requests that landed on another branch.
      const common = { cwd, targets, configFile, settingsFile, hasAllTags: true };
      const { acceptances, notices } = await acceptedOnPullRequests(report, {
        github,
        subject: { checkout, commit, event: { kind: "other", commit }, isOnDisk: false },
        spansOthers: true,
        compare: ({ before, after }) =>
          runChecks({ ...common, command: "diff", against: before, head: after }, host),
      });
      if (acceptances.length === 0 && notices[0]) throw new StewardError(notices[0]);
      return acceptances;
    },
  };
}
