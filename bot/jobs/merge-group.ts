import * as z from "zod";
import { ensureCheckRun } from "../../src/github/check-run.ts";
import { branchOf } from "../../src/github/event.ts";
import { twice } from "../queue/retry.ts";
import { analyse } from "./analyse.ts";
import { defineJob, type JobKind } from "./kind.ts";
import { commitSchema, placeOf, placeSchema } from "./place.ts";

const data = z.object({
  place: placeSchema,
  head: commitSchema,
  ref: z.string(),
  base: commitSchema,
  baseBranch: z.string(),
});

/** Checks an entry of a merge queue, with what was accepted on the pull requests in it. */
export const mergeGroupJob: JobKind<z.infer<typeof data>> = defineJob({
  name: "merge-group",
  data,
  key: ({ place, head }) => `${place.id}/${head}`,
  listen(probot, { enqueue }) {
    probot.on("merge_group.checks_requested", ({ payload }) => {
      const { head_sha: head, head_ref: ref, base_sha: base, base_ref: baseRef } = payload.merge_group;
      return enqueue(mergeGroupJob, {
        place: placeOf(payload),
        head,
        ref,
        base,
        baseBranch: branchOf(baseRef),
      });
    });
  },
  run: ({ place, ...group }, context) =>
    context.clones.borrow(place, (folder) =>
      context.app.within(place, async (access) => {
        const { head, base } = group;
        const event = { kind: "merge group", ...group, commit: head } as const;
        const { check: result, passingFailure } = await analyse(
          context,
          { place, folder, access },
          { event },
        );
        const run = {
          appId: context.config.appId,
          head,
          about: `queue/${base}`,
          isCurrent: async () => true,
        };
        const check = await twice(
          () => ensureCheckRun(access, { ...result, ...run }),
          context.config.settleMs / 2,
        );
        if (passingFailure) throw passingFailure;
        return { repository: `${place.owner}/${place.repo}`, head, conclusion: result.conclusion, check };
      }),
    ),
});
