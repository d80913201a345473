import { info, warning } from "@actions/core";
import { isBotComment } from "../github/bot-state.ts";
import {
  type CommentOutcome,
  deleteComments,
  ensureComment,
  listComments,
  ownComments,
} from "../github/comment.ts";
import { loginOf, workflowLogin } from "../github/identity.ts";
import { readPullRequest } from "../github/pull-requests.ts";
import { cureFor } from "../github/rate-limit.ts";
import { isRequestError } from "../github/repository.ts";
import type { Job } from "./job.ts";

const outcomeWording: Record<CommentOutcome, string> = {
  created: "Commented on the pull request.",
  updated: "Updated the comment on the pull request.",
  unchanged: "The comment on the pull request is up to date.",
  absent: "No comment is needed.",
  superseded: "The pull request has a newer commit, so its comment is left to that commit's run.",
};

/** The comment is a courtesy: whatever becomes of it, the verdict stands. */
export async function comment(
  { event, github }: Job,
  key: string | undefined,
  text: string,
  mayCreate: () => Promise<boolean>,
): Promise<void> {
  if (event.kind !== "pull request" || key === undefined) return;
  if (!github) return warning("Could not comment, as the input `token` is empty. Set `comment: never`.");
  let ownLogin: Promise<string> | undefined;
  const isOurs = async (login: string): Promise<boolean> =>
    login === workflowLogin || login === (await (ownLogin ??= loginOf(github.octokit)));
  try {
    const create = await mayCreate();
    const comments = await listComments(github, event.number);
    if (comments.some(isBotComment)) {
      info("The api-steward bot has commented, so this step does not.");
      const others = comments.filter((found) => !isBotComment(found));
      return await deleteComments(github, await ownComments(others, { key, isOurs }));
    }
    const isCurrent = async (): Promise<boolean> =>
      (await readPullRequest(github, event.number)).head === event.head;
    const wanted = { pullRequest: event.number, key, text, create, isOurs, isCurrent };
    info(outcomeWording[await ensureComment(github, comments, wanted)]);
  } catch (error) {
    const isRefused = isRequestError(error) && [403, 404].includes(error.status);
    const permission =
      "It takes the permission `pull-requests: write`, which a fork's or Dependabot's run never has.";
    const cure = isRefused ? ` ${cureFor(error, permission)}` : "";
    const cause = error instanceof Error ? error.message : String(error);
    warning(`Could not comment on the pull request (${cause}).${cure} The report is in the job summary.`);
  }
}
