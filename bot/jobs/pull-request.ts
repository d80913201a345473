import * as z from "zod";
import { acknowledge, answerCommands, nextBotState } from "../../src/github/answer-commands.ts";
import { botCommentKey, botStateOf, renderBotState } from "../../src/github/bot-state.ts";
import { ensureCheckRun } from "../../src/github/check-run.ts";
import { commandIn, recordedAcceptances } from "../../src/github/commands.ts";
import { deleteComments, ensureComment, listComments, ownComments } from "../../src/github/comment.ts";
import { workflowLogin } from "../../src/github/identity.ts";
import { commentMarker, hasMarker } from "../../src/github/marker.ts";
import { labelAcceptance, readPullRequest } from "../../src/github/pull-requests.ts";
import type { Access } from "../github-app.ts";
import { isRefusal, rateLimitDelay } from "../queue/retry.ts";
import { analyse } from "./analyse.ts";
import { defineJob, type JobContext, type JobKind } from "./kind.ts";
import { placeOf, placeSchema } from "./place.ts";

const data = z.object({ place: placeSchema, number: z.int() });
type Data = z.infer<typeof data>;

const actions = ["opened", "reopened", "synchronize", "labeled", "unlabeled"];

/** Brings a pull request's check and comment up to date with how it stands now, whichever event asked. */
export const pullRequestJob: JobKind<Data> = defineJob({
  name: "pull-request",
  data,
  key: ({ place, number }) => `${place.id}/${number}`,
  listen(probot, { enqueue }) {
    probot.on("pull_request", async ({ payload }) => {
      const isRetargeted = payload.action === "edited" && payload.changes?.base !== undefined;
      if (!isRetargeted && !actions.includes(payload.action)) return;
      await enqueue(pullRequestJob, { place: placeOf(payload), number: payload.pull_request.number });
    });
    probot.on("issue_comment", async ({ payload }) => {
      const { issue, comment } = payload;
      const before = payload.action === "edited" ? payload.changes?.body?.from : undefined;
      const isCommand = comment.user?.type !== "Bot" && (commandIn(comment.body) ?? commandIn(before ?? ""));
      // The action may have looked for the bot's comment just before that was there.
      const isActions =
        payload.action === "created" &&
        comment.user?.login === workflowLogin &&
        hasMarker(comment.body, commentMarker(botCommentKey));
      if (issue.pull_request && (isCommand || isActions))
        await enqueue(pullRequestJob, { place: placeOf(payload), number: issue.number });
    });
  },
  run: (job, context) =>
    context.clones.borrow(job.place, (folder) =>
      context.app.within(job.place, (access) => review(job, folder, access, context)),
    ),
});

async function review(
  { place, number }: Data,
  folder: string,
  access: Access,
  context: JobContext,
): Promise<object> {
  // Read before the comments, so that a head which gets reported was there before any command that is yet to be seen.
  const pull = await readPullRequest(access, number);
  if (!pull.open) return { skipped: "closed" };
  const { head, base, baseBranch } = pull;
  const [login, comments] = await Promise.all([context.app.login(), listComments(access, number)]);
  const identity = { key: botCommentKey, isOurs: (author: string) => author === login };
  const [own] = await ownComments(comments, identity);
  const answers = await answerCommands(access, comments, own && botStateOf(own), head);
  const label = pull.hasAcceptLabel ? [await labelAcceptance(access, number)] : [];

  const analysis = await analyse(
    context,
    { place, folder, access },
    {
      event: { kind: "pull request", number, head, base, baseBranch, privileged: true, commit: head },
      acceptances: [...recordedAcceptances(answers.accepted, comments), ...label],
      notices: answers.notices,
      answers,
    },
  );

  let current: Promise<boolean> | undefined;
  const isCurrent = (): Promise<boolean> =>
    (current ??= readPullRequest(access, number).then(
      (now) =>
        now.head === head && now.baseBranch === baseBranch && now.hasAcceptLabel === pull.hasAcceptLabel,
    ));
  let { passingFailure } = analysis;
  let comment = "failed";
  try {
    const text = `${renderBotState(nextBotState(answers, head, analysis.open))}\n${analysis.comment}`;
    const wanted = { ...identity, pullRequest: number, text, create: analysis.touchesApi, isCurrent };
    comment = await ensureComment(access, comments, wanted);
    if (comment !== "absent" && comment !== "superseded") {
      const isOurs = (author: string): boolean => author === workflowLogin;
      await deleteComments(access, await ownComments(comments, { key: botCommentKey, isOurs }));
    }
  } catch (error) {
    // A locked conversation must not cost the pull request its check.
    if (rateLimitDelay(error) !== undefined) throw error;
    if (isRefusal(error)) context.log.warn({ cause: (error as Error).message }, "The comment was refused");
    else passingFailure = error;
  }

  const run = {
    appId: context.config.appId,
    head,
    about: `pull/${number}`,
    salt: answers.recheck,
    isCurrent,
  };
  const check = await ensureCheckRun(access, { ...analysis.check, ...run });
  if (passingFailure) throw passingFailure;
  // Its event is on its way, unless it is lost.
  if ([comment, check].includes("superseded")) await context.enqueue(pullRequestJob, { place, number });
  else if (comment === "updated" || check === "created") await acknowledge(access, answers);
  return {
    repository: `${place.owner}/${place.repo}`,
    head,
    conclusion: analysis.check.conclusion,
    check,
    comment,
  };
}
