import * as z from "zod";
import { latestCheckRun, outdateCheckRun } from "../../src/github/check-run.ts";
import { defineJob, type JobKind } from "./kind.ts";
import { mergeGroupJob } from "./merge-group.ts";
import { commitSchema, placeOf, placeSchema } from "./place.ts";
import { pullRequestJob } from "./pull-request.ts";

const data = z.object({
  place: placeSchema,
  head: commitSchema,
  branch: z.string(),
  pulls: z.array(z.int()),
});

/** Finds out what a check was about, and checks that again. The event does not say it for a fork. */
export const rerunJob: JobKind<z.infer<typeof data>> = defineJob({
  name: "rerun",
  data,
  key: ({ place, head }) => `${place.id}/${head}`,
  listen(probot, { enqueue }) {
    probot.on(["check_run.rerequested", "check_suite.rerequested"], ({ payload }) => {
      const place = placeOf(payload);
      const source = "check_run" in payload ? payload.check_run : payload.check_suite;
      const suite = "check_run" in payload ? payload.check_run.check_suite : payload.check_suite;
      // It also lists the pull requests from this repository to others.
      const pulls = source.pull_requests.filter(({ base }) => base.repo.id === place.id);
      const numbers = pulls.map(({ number }) => number);
      return enqueue(rerunJob, {
        place,
        head: source.head_sha,
        branch: suite.head_branch ?? "",
        pulls: numbers,
      });
    });
  },
  run: ({ place, head, branch, pulls }, { app, config, enqueue }) =>
    app.within(place, async (access) => {
      const run = await latestCheckRun(access, config.appId, head);
      if (run?.about) await outdateCheckRun(access, run);
      const [kind, subject = ""] = run?.about?.split("/") ?? [];
      const baseBranch = /^gh-readonly-queue\/(.+)\/pr-\d+-\w+$/.exec(branch)?.[1];
      if (kind === "queue" && baseBranch)
        await enqueue(mergeGroupJob, { place, head, ref: `refs/heads/${branch}`, base: subject, baseBranch });
      for (const number of kind === "pull" ? [Number(subject)] : pulls)
        await enqueue(pullRequestJob, { place, number });
      return { about: run?.about };
    }),
});
