import * as z from "zod";
import { botCommentKey } from "../../src/github/bot-state.ts";
import { commandIn } from "../../src/github/commands.ts";
import { workflowLogin } from "../../src/github/identity.ts";
import { commentMarker, hasMarker } from "../../src/github/marker.ts";
import { defineJob, type JobKind } from "./kind.ts";
import { placeOf, placeSchema } from "./place.ts";
import { review } from "./review.ts";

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
  async run(job, context) {
    const outcome = await context.clones.borrow(job.place, (folder) =>
      context.app.within(job.place, (access) => review(job, folder, access, context)),
    );
    // The newer event is on its way, unless it is lost.
    if (outcome.check === "superseded") await context.enqueue(pullRequestJob, job);
    return outcome;
  },
});
