import * as z from "zod";
import type { UpgradeRun } from "../../src/github/upgrades/keep.ts";
import { StewardError } from "../../src/model/errors.ts";
import type { Access } from "../github-app.ts";
import { Postponed } from "../queue/retry.ts";
import type { BranchInput } from "../workers/default-branch.ts";
import type { IndexInput } from "../workers/index.ts";
import { bystandersOf } from "./bystanders.ts";
import { defineJob, type JobContext, type JobKind } from "./kind.ts";
import { type Place, placeSchema } from "./place.ts";
import { needOf } from "./scan-need.ts";
import { upstreamFor } from "./upstream.ts";

const data = z.object({
  place: placeSchema,
  /** From a listing, and else empty. Absent after a push to its pins, which needs a whole scan. */
  pushedAt: z.string().optional(),
});

export interface RepositoryScan extends Partial<UpgradeRun> {
  repository: string;
  /** Why nothing could be done for it. Another attempt would meet the same. */
  error?: string;
}

/** Keeps one repository's upgrade pull requests and issues, and its entry in the index. */
export const scanRepositoryJob: JobKind<z.infer<typeof data>> = defineJob({
  name: "scan-repository",
  data,
  key: ({ place }) => String(place.id),
  isBackground: true,
  async run({ place, pushedAt }, context): Promise<RepositoryScan> {
    const { app, index, log } = context;
    const repository = `${place.owner}/${place.repo}`;
    return app.within(place, async (access) => {
      const need = pushedAt === undefined ? "upgrades" : await needOf(access, await app.login());
      if (need !== "upgrades") {
        const mayUse =
          need === "index" &&
          index &&
          (await inClone(place, access, context, (input, folder) => enter(input, folder, context)));
        if (!mayUse) {
          if (pushedAt) bystandersOf(app).set(place.id, pushedAt);
          await index?.put(place);
        }
        return { repository };
      }
      try {
        return { repository, ...(await scan(place, access, context)) };
      } catch (error) {
        if (!(error instanceof StewardError)) throw error;
        log.warn({ repository, cause: error.message }, "Could not scan");
        return { repository, error: error.message };
      }
    });
  },
});

function inClone<Result>(
  place: Place,
  { octokit, owner, repo, token }: Access,
  context: JobContext,
  work: (input: BranchInput & { isFork: boolean }, folder: string) => Promise<Result>,
): Promise<Result> {
  const { serverUrl, apiUrl } = context.config;
  return context.clones.borrow(place, async (folder) => {
    // Asked now, as it may have been made public while the job waited.
    const { data: found } = await octokit.rest.repos.get({ owner, repo });
    const upstream = await upstreamFor(context, place, token, found.private);
    return work({ place, token, serverUrl, apiUrl, upstream, isFork: found.fork }, folder);
  });
}

async function scan(place: Place, access: Access, context: JobContext): Promise<UpgradeRun> {
  const login = await context.app.login();
  return inClone(place, access, context, async (input, folder) => {
    const { surveyed, ...run } = await context.workers
      .run("scan", folder, { ...input, login })
      .catch(async (error: unknown) => {
        // Any other failure brings the job back.
        if (error instanceof StewardError) await enter(input, folder, context);
        throw error;
      });
    await enter({ ...input, surveyed }, folder, context);
    return run;
  });
}

/**
 * Enters it in the index of consumers, whether it wants upgrades or not. A failure only makes it unread.
 * False where it pins nothing.
 */
async function enter(input: IndexInput, folder: string, context: JobContext): Promise<boolean> {
  const { index, followers, workers, log } = context;
  if (!index) return true;
  const { place } = input;
  try {
    const { record, asked } = await workers.run("index", folder, {
      ...input,
      last: await index.recordOf(place),
    });
    await index.put(place, record);
    await followers?.put(place, asked);
    return record.pins.length > 0;
  } catch (error) {
    if (error instanceof Postponed) throw error;
    log.warn(
      { repository: `${place.owner}/${place.repo}`, cause: (error as Error).message },
      "Could not index",
    );
    await index.markUnread(place);
    return true;
  }
}
