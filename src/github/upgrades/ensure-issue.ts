// The issue that stands in for a pull request where an API has no successor.
import { StewardError } from "../../model/errors.ts";
import { code, link } from "../../report/markdown/escape.ts";
import { lineLinks } from "../links.ts";
import { isDenial } from "../rate-limit.ts";
import type { Done, Thread, UpgradeJob } from "./job.ts";
import { bodyOf, type State, stateIn, withdrawn, withState } from "./state.ts";
import { listed } from "./text/checklist.ts";
import { composed, titleOf } from "./text/notice.ts";
import { ensureReminded, noticeFor } from "./threads.ts";
import { type IssueWish, subjectOf } from "./wishes.ts";

type Issue = Thread & { state: State };

/** Newest first. Anyone can open an issue with our marker, so its author decides. None where we may not see any. */
export async function listIssues({ github: { octokit, owner, repo }, login }: UpgradeJob): Promise<Issue[]> {
  const query = { owner, repo, creator: login, state: "all", per_page: 100 } as const;
  try {
    return await octokit.paginate(octokit.rest.issues.listForRepo, query, ({ data }) =>
      data.flatMap((issue) => {
        const { number, html_url: url, title } = issue;
        const body = bodyOf(issue);
        const state = !issue.pull_request && issue.user?.login === login && stateIn(body);
        return state ? [{ number, url, title, body, state, isOpen: issue.state === "open" }] : [];
      }),
    );
  } catch (error) {
    if (isDenial(error)) return [];
    throw error;
  }
}

/** `issue` is the API's open one, or else its last. */
export async function ensureIssue(
  job: UpgradeJob,
  wish: IssueWish,
  issue: Issue | undefined,
  noRoom?: string,
): Promise<Done> {
  const { octokit, owner, repo } = job.github;
  const notice = noticeFor(wish);
  const [title, body] = [
    titleOf(notice),
    withState(composed(notice, detailsFor(job, wish)), subjectOf(wish)),
  ];
  if (issue?.isOpen) {
    await ensureReminded(job, issue, wish);
    if (issue.title === title && issue.body === body) return { status: "unchanged", url: issue.url };
    await octokit.rest.issues.update({ owner, repo, issue_number: issue.number, title, body });
    return { status: "updated", url: issue.url };
  }
  if (issue && !issue.state.isWithdrawn) return { status: "declined", url: issue.url };
  if (noRoom) return { status: "waiting", reason: noRoom };
  const labels = job.consumer.config.settings.values.upgrades?.labels;
  try {
    // A request that failed may have gone through, so a retry could open two.
    const { data } = await octokit.rest.issues.create({
      owner,
      repo,
      title,
      body,
      labels,
      request: { retries: 0 },
    });
    return { status: "created", url: data.html_url };
  } catch (error) {
    if (!isDenial(error)) throw error;
    throw new StewardError(
      `It is ${wish.from.lifecycle} and has no successor, and no issue could be opened (${(error as Error).message}). ` +
        "That needs the permission `issues: write`, and a repository with issues switched on.",
    );
  }
}

export async function ensureIssueClosed({ github }: UpgradeJob, issue: Issue, why: string): Promise<Done> {
  const { octokit, owner, repo } = github;
  const body = withdrawn(issue.body, issue.state, why);
  await octokit.rest.issues.update({ owner, repo, issue_number: issue.number, state: "closed", body });
  return { status: "closed", url: issue.url };
}

/** It names files and no lines or commits, so that it stays true as the branch moves. */
function detailsFor({ repositoryUrl, base }: UpgradeJob, { pin }: IssueWish): string {
  const links = lineLinks(repositoryUrl, { new: base.branch });
  const files = [
    ...new Set(pin.uses.filter(({ override }) => override === undefined).map(({ file }) => file)),
  ];
  return [
    "Ask its producer what takes its place, or stop calling it and remove it from:",
    "",
    ...listed(files, 50, (file) => `- ${link(code(file), links(file, 0, "new"))}`),
    "",
    "<sub>api-steward closes this once the pin is gone or a successor is named. Close it yourself to hear no more.</sub>",
  ].join("\n");
}
