import { acceptLabel, type Acceptance } from "../model/report.ts";
import { isRequestError, type Repository } from "./repository.ts";

export interface PullRequest {
  number: number;
  head: string;
  baseBranch: string;
  /** Where the base branch stood when the pull request was last pushed to. */
  base: string;
  open: boolean;
  /** Once merged: the merge commit, the squashed commit, or the last of the rebased ones. */
  mergedAs?: string;
  hasAcceptLabel: boolean;
  /** Of the repository that it goes to. */
  isPrivate?: boolean;
}

interface PullRequestData {
  number: number;
  state: string;
  head: { sha: string };
  base: { sha: string; ref: string; repo?: { private?: boolean } };
  merged_at: string | null;
  merge_commit_sha?: string | null;
  labels: { name: string }[];
}

/** The pull request as it is now. An event's payload has it as it was, even when a job is run again. */
export async function readPullRequest(repository: Repository, number: number): Promise<PullRequest> {
  const { octokit, owner, repo } = repository;
  const { data } = await octokit.rest.pulls.get({ owner, repo, pull_number: number });
  return pullRequestOf(data);
}

/** The pull request that brought a commit in, or the open ones that hold it. */
export async function pullRequestsWith(repository: Repository, commit: string): Promise<PullRequest[]> {
  const { octokit, owner, repo } = repository;
  const list = octokit.rest.repos.listPullRequestsAssociatedWithCommit;
  // Version 2026-03-10 has no `merge_commit_sha`. Were that the default, acceptances would be lost with no word.
  const headers = { "x-github-api-version": "2022-11-28" };
  try {
    const found = await octokit.paginate(list, { owner, repo, commit_sha: commit, per_page: 100, headers });
    return found.map(pullRequestOf);
  } catch (error) {
    // A commit that was never pushed.
    if (isRequestError(error) && error.status === 422) return [];
    throw error;
  }
}

/** How a report credits the breaks that a pull request's label accepts. */
export async function labelAcceptance(repository: Repository, number: number): Promise<Acceptance> {
  return {
    reason: `Pull request #${number} has the label ${acceptLabel}`,
    by: (await whoLabelled(repository, number)) ?? `the label ${acceptLabel}`,
  };
}

async function whoLabelled(
  { octokit, owner, repo }: Repository,
  number: number,
): Promise<string | undefined> {
  try {
    const list = octokit.rest.issues.listEvents;
    const events = await octokit.paginate(list, { owner, repo, issue_number: number, per_page: 100 });
    const labelling = events.findLast(
      (event) => event.event === "labeled" && "label" in event && isAcceptLabel(event.label),
    );
    return labelling?.actor?.login;
  } catch (error) {
    // The label counts whoever applied it.
    if (isRequestError(error)) return undefined;
    throw error;
  }
}

function pullRequestOf(data: PullRequestData): PullRequest {
  return {
    number: data.number,
    head: data.head.sha,
    baseBranch: data.base.ref,
    base: data.base.sha,
    open: data.state === "open",
    // Until then, `merge_commit_sha` is the test merge.
    mergedAs: (data.merged_at && data.merge_commit_sha) || undefined,
    hasAcceptLabel: data.labels.some(isAcceptLabel),
    isPrivate: data.base.repo?.private,
  };
}

/** GitHub's label names ignore case. */
function isAcceptLabel({ name }: { name: string }): boolean {
  return name.toLowerCase() === acceptLabel;
}
