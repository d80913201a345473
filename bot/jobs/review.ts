import { acknowledge, answerCommands, hasNewAccept, nextBotState } from "../../src/github/answer-commands.ts";
import { rateLimitDelay } from "../../src/github/rate-limit.ts";
import { botCommentKey, botStateOf, renderBotState } from "../../src/github/bot-state.ts";
import { ensureCheckRun } from "../../src/github/check-run.ts";
import { recordedAcceptances } from "../../src/github/commands.ts";
import {
  type Comment,
  type CommentOutcome,
  deleteComments,
  ensureComment,
  listComments,
  ownComments,
  type WantedComment,
} from "../../src/github/comment.ts";
import { workflowLogin } from "../../src/github/identity.ts";
import { labelAcceptance, readPullRequest } from "../../src/github/pull-requests.ts";
import type { Access } from "../github-app.ts";
import { isRefusal, twice } from "../queue/retry.ts";
import { analyse } from "./analyse.ts";
import type { JobContext } from "./kind.ts";
import type { Place } from "./place.ts";

/** Reads a pull request, checks it and publishes the result. Says what came of it. */
export async function review(
  { place, number }: { place: Place; number: number },
  folder: string,
  access: Access,
  context: JobContext,
): Promise<{ check: string; [detail: string]: string }> {
  // Read before the comments, so that a head which gets reported was there before any command that is yet to be seen.
  const pull = await readPullRequest(access, number);
  if (!pull.open) return { check: "closed" };
  const { head, base, baseBranch } = pull;
  // Listed even where the pull request counts none: nothing promises that the count is up to date.
  const [login, comments] = await Promise.all([context.app.login(), listComments(access, number)]);
  const identity = { key: botCommentKey, isOurs: (author: string) => author === login };
  const [own] = await ownComments(comments, identity);
  const last = own && botStateOf(own);
  const answers = await answerCommands(access, comments, last, head);
  const label = pull.hasAcceptLabel ? [await labelAcceptance(access, number)] : [];

  const analysis = await analyse(
    context,
    { place, folder, access, isPrivate: pull.isPrivate },
    {
      event: { kind: "pull request", number, head, base, baseBranch, privileged: true, commit: head },
      acceptances: [...recordedAcceptances(answers.accepted, comments), ...label],
      notices: answers.notices,
      answers,
    },
  );

  const shown = new Set(last?.open);
  const addsBreaks = shown.size > 0 && analysis.open.some((found) => !shown.has(found));
  const askAgain = async (): Promise<boolean> => {
    const now = await readPullRequest(access, number);
    if (now.head !== head || now.baseBranch !== baseBranch || now.hasAcceptLabel !== pull.hasAcceptLabel)
      return false;
    // A command that came during the analysis would else cover breaks that its author never saw.
    return !addsBreaks || !hasNewAccept(await listComments(access, number), answers);
  };
  let current: Promise<boolean> | undefined;
  const isCurrent = (): Promise<boolean> => (current ??= askAgain());
  const text = `${renderBotState(nextBotState(answers, head, analysis.open))}\n${analysis.comment}`;
  const wanted = { ...identity, pullRequest: number, text, create: analysis.touchesApi, isCurrent };
  let { passingFailure } = analysis;
  const comment = await takeComment(access, comments, wanted).catch((error: Error) => {
    // A locked conversation must not cost the pull request its check.
    if (rateLimitDelay(error) !== undefined) throw error;
    if (isRefusal(error)) context.log.warn({ cause: error.message }, "The comment was refused");
    else passingFailure = error;
    return "failed";
  });

  const { appId, settleMs } = context.config;
  const run = { ...analysis.check, appId, head, about: `pull/${number}`, salt: answers.recheck, isCurrent };
  // The check follows the comment, so a head that is news to the comment has no check, unless an attempt has failed.
  const isNews =
    context.failures === 0 && last?.head !== head && (comment === "created" || comment === "updated");
  const publish = (isRetry: boolean): Promise<string> =>
    ensureCheckRun(access, { ...run, isNew: isNews && !isRetry });
  const check = comment === "superseded" ? comment : await twice(publish, settleMs / 2);
  if (passingFailure) throw passingFailure;
  if (comment === "updated" || check === "created") await acknowledge(access, answers);
  return { repository: `${place.owner}/${place.repo}`, head, conclusion: run.conclusion, check, comment };
}

/** The bot's comment takes the place of the action's, which would else go stale beside it. */
async function takeComment(
  access: Access,
  comments: Comment[],
  wanted: WantedComment,
): Promise<CommentOutcome> {
  const outcome = await ensureComment(access, comments, wanted);
  if (outcome === "absent" || outcome === "superseded") return outcome;
  const isOurs = (author: string): boolean => author === workflowLogin;
  await deleteComments(access, await ownComments(comments, { key: wanted.key, isOurs }));
  return outcome;
}
