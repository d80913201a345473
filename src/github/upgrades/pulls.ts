import { isDenial } from "../rate-limit.ts";
import { isRequestError, type Repository } from "../repository.ts";
import type { Thread } from "./job.ts";
import { bodyOf } from "./state.ts";
import { branchPattern, type UpgradeSettings } from "./wishes.ts";

export interface Pull extends Thread {
  nodeId: string;
  branch: string;
  head: string;
  base: string;
  isMerged: boolean;
  isDraft: boolean;
}

/** Newest first: all open ones, or all of one branch. They are known by their branch, which a fork's cannot be. */
export function listPulls({ octokit, owner, repo }: Repository, branch?: string): Promise<Pull[]> {
  const filter = branch === undefined ? {} : ({ head: `${owner}:${branch}`, state: "all" } as const);
  return octokit.paginate(octokit.rest.pulls.list, { owner, repo, per_page: 100, ...filter }, ({ data }) =>
    data
      .filter(
        ({ head, base }) => branchPattern.test(head.ref) && head.repo?.full_name === base.repo.full_name,
      )
      .map((pull) => ({
        number: pull.number,
        url: pull.html_url,
        title: pull.title,
        body: bodyOf(pull),
        isOpen: pull.state === "open",
        nodeId: pull.node_id,
        branch: pull.head.ref,
        head: pull.head.sha,
        base: pull.base.ref,
        isMerged: pull.merged_at !== null,
        isDraft: pull.draft === true,
      })),
  );
}

/** Only for a new pull request: what people take off later stays off. Gives warnings. */
export async function addLabelsAndReviewers(
  { octokit, owner, repo }: Repository,
  number: number,
  { labels = [], reviewers = [] }: UpgradeSettings,
): Promise<string[]> {
  const warnings = [];
  if (labels.length > 0) {
    const request = octokit.rest.issues.addLabels({ owner, repo, issue_number: number, labels });
    warnings.push(...(await warningOf("The labels could not be added", request)));
  }
  // One at a time, as GitHub refuses them all for one who has left.
  for (const reviewer of reviewers) {
    const [name = "", team] = reviewer.replace(/^@/, "").split("/");
    const who = team === undefined ? { reviewers: [name] } : { team_reviewers: [team] };
    const request = octokit.rest.pulls.requestReviewers({ owner, repo, pull_number: number, ...who });
    warnings.push(...(await warningOf(`${reviewer} could not be asked for a review`, request)));
  }
  return warnings;
}

/** REST has no way to do it. Gives warnings. */
export async function ensureDraft({ octokit }: Repository, pull: Pull, isDraft: boolean): Promise<string[]> {
  if (pull.isDraft === isDraft) return [];
  const name = isDraft ? "convertPullRequestToDraft" : "markPullRequestReadyForReview";
  const mutation = `mutation ($id: ID!) { ${name}(input: { pullRequestId: $id }) { clientMutationId } }`;
  try {
    await octokit.graphql(mutation, { id: pull.nodeId });
    return [];
  } catch (error) {
    if (!(error instanceof Error) || (isRequestError(error) && !isDenial(error))) throw error;
    return [`${pull.url} could not be marked as ${isDraft ? "a draft" : "ready"} (${error.message}).`];
  }
}

async function warningOf(what: string, request: Promise<unknown>): Promise<string[]> {
  try {
    await request;
    return [];
  } catch (error) {
    if (!isRequestError(error)) throw error;
    return [`${what} (${error.message}).`];
  }
}
