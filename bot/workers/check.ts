import type { CheckRequest, OutsideAcceptance } from "../../src/check/request.ts";
import { runChecks } from "../../src/check/run.ts";
import { createEnds } from "../../src/ends/ends.ts";
import { acceptedOnPullRequests, openBreaks } from "../../src/github/acceptances.ts";
import { type Answers, nextBotState } from "../../src/github/answer-commands.ts";
import { renderBotState } from "../../src/github/bot-state.ts";
import { type CheckResult, checkResultOf } from "../../src/github/check-run.ts";
import { Checkout } from "../../src/github/clone/checkout.ts";
import { dropOutdatedTags, judgedWithTags, missingReleaseTags } from "../../src/github/clone/release-tags.ts";
import { moveLinesToHead, testMerge } from "../../src/github/clone/test-merge.ts";
import { hasNewsBesideApis, maxCommentLength } from "../../src/github/comment.ts";
import type { MergeGroupEvent, PullRequestEvent } from "../../src/github/event.ts";
import { lineLinks } from "../../src/github/links.ts";
import { createHost } from "../../src/host/node-host.ts";
import type { Report } from "../../src/model/report.ts";
import { renderMarkdown } from "../../src/report/markdown.ts";
import type { Place } from "../jobs/place.ts";
import type { TaskContext } from "./main.ts";
import { upstreamNetwork } from "./upstream.ts";

export interface CheckInput {
  place: Place;
  token: string;
  serverUrl: string;
  apiUrl: string;
  allowHosts?: string[];
  event: (PullRequestEvent | MergeGroupEvent) & { commit: string };
  /** A pull request's own. A merge group's are looked up here, as finding its pull requests takes the clone. */
  acceptances?: OutsideAcceptance[];
  notices?: string[];
  answers?: Answers;
}

/** Rendered here, since a report can be too large for the process that answers webhooks. */
export interface CheckOutput {
  check: CheckResult;
  comment: string;
  /** The fingerprints of the breaks that block. */
  open: string[];
  touchesApi: boolean;
}

export async function check(input: CheckInput, { folder, connect, ask }: TaskContext): Promise<CheckOutput> {
  const { place, token, serverUrl, event, allowHosts } = input;
  const repositoryName = `${place.owner}/${place.repo}`;
  const origin = { event, token, serverUrl, repositoryName, repositoryUrl: place.cloneUrl };
  const checkout = await Checkout.cached(folder, event.head, origin);
  if (event.kind === "merge group")
    await checkout.remote.fetch("the merge group", [event.head, event.base], 1);
  const { against, commit } =
    event.kind === "pull request"
      ? await testMerge(checkout, event)
      : { against: event.base, commit: event.head };
  // Git tells the server only of the commits that a ref reaches, and would fetch every file again.
  await checkout.git.run(["update-ref", "refs/cache/base", against]);

  const host = { ...createHost({ env: checkout.env }), runsRepositoryCode: false, allowHosts };
  const common = { cwd: folder, head: commit, against, againstName: event.baseBranch, hasAllTags: true };
  const ends = createEnds({
    home: { org: place.owner, repo: place.repo },
    network: async () => upstreamNetwork({ ...input, upstream: await ask("upstream") }),
    isPublic: async () => !(await ask("isPrivate")),
    consumers: () => ask("consumers"),
  });
  const core = (request?: Partial<CheckRequest>): Promise<Report> =>
    runChecks({ command: "check", ...common, acceptances: input.acceptances, ...request }, host, ends);

  const remoteTags = await checkout.remote.refs("tags");
  await dropOutdatedTags(checkout, remoteTags);
  const tags = await missingReleaseTags(checkout, remoteTags);
  let report = await judgedWithTags(checkout, tags, { probe: core, judge: core });
  if (event.kind === "merge group") {
    const { acceptances, notices, failure } = await acceptedOnPullRequests(report, {
      github: { octokit: connect(token, input.apiUrl), owner: place.owner, repo: place.repo },
      subject: { checkout, event, commit, isOnDisk: false },
      spansOthers: true,
      compare: ({ before, after }) => core({ command: "diff", against: before, head: after }),
    });
    // A failed check would throw the pull request out of the queue.
    if (failure) throw failure;
    if (acceptances.length > 0) report = await core({ acceptances });
    report.notices.push(...notices);
  }
  report.notices.push(...(input.notices ?? []));
  await moveLinesToHead(checkout, report, commit);
  return present(
    report,
    input,
    lineLinks(`${serverUrl}/${repositoryName}`, { old: against, new: event.head }),
  );
}

function present(
  report: Report,
  { event, answers }: CheckInput,
  linkTo: ReturnType<typeof lineLinks>,
): CheckOutput {
  const open = [...openBreaks(report).keys()];
  const options = { linkTo, takesCommands: event.kind === "pull request" };
  const state = answers && nextBotState(answers, event.head, open);
  const maxLength = maxCommentLength - (state ? renderBotState(state).length : 0);
  // Who is hit changes with the index's age, and a check that says anything else is another run.
  const apis = report.apis.map((api) => ({ ...api, consumers: undefined }));
  return {
    check: checkResultOf({ ...report, apis }, options),
    comment: state ? renderMarkdown(report, { ...options, maxLength }) : "",
    open: state?.open ?? [],
    touchesApi: report.apis.length > 0 || hasNewsBesideApis(report),
  };
}
