import * as z from "zod";
import { pinFileName } from "../../src/consumer/opt-in.ts";
import { isRequestError, type Repository } from "../../src/github/repository.ts";
import type { UpgradeRun } from "../../src/github/upgrades/keep.ts";
import { StewardError } from "../../src/model/errors.ts";
import { settingsFiles } from "../../src/workspace/config/config.ts";
import type { Access, GitHubApp } from "../github-app.ts";
import { Postponed } from "../queue/retry.ts";
import type { IndexInput } from "../workers/index.ts";
import { defineJob, type JobContext, type JobKind } from "./kind.ts";
import { type Place, placeSchema } from "./place.ts";
import { upstreamFor } from "./upstream.ts";

const data = z.object({
  place: placeSchema,
  /** From a listing. Absent after a push to its pins, which may have removed the last one. */
  pushedAt: z.string().optional(),
});

export interface RepositoryScan extends Partial<UpgradeRun> {
  repository: string;
  /** Why nothing could be done for it. Another attempt would meet the same. */
  error?: string;
}

/**
 * Each instance's memory of the repositories that had no file of pins, with their last push. Without it, a few
 * changes to a catalog would use up a large installation's requests.
 */
const bystanders = new WeakMap<GitHubApp, Map<number, string>>();

/** Keeps one repository's upgrade pull requests and issues. */
export const scanRepositoryJob: JobKind<z.infer<typeof data>> = defineJob({
  name: "scan-repository",
  data,
  key: ({ place }) => String(place.id),
  async run({ place, pushedAt }, context): Promise<RepositoryScan> {
    const { app, index, log } = context;
    const repository = `${place.owner}/${place.repo}`;
    const known = bystanders.get(app) ?? new Map<number, string>();
    bystanders.set(app, known);
    const passOver = async (): Promise<RepositoryScan> => {
      await index?.put(place);
      return { repository };
    };
    if (pushedAt && known.get(place.id) === pushedAt) return passOver();
    return app.within(place, async (access) => {
      if (pushedAt !== undefined && !(await mayHavePins(access))) {
        known.set(place.id, pushedAt);
        return passOver();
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

/** One request, where a clone would tell no more. */
async function mayHavePins({ octokit, owner, repo }: Repository): Promise<boolean> {
  try {
    const { data } = await octokit.rest.git.getTree({ owner, repo, tree_sha: "HEAD", recursive: "true" });
    return (
      data.truncated ||
      data.tree.some(({ path = "" }) => pinFileName.test(path) || settingsFiles.includes(path))
    );
  } catch (error) {
    // It is empty, or gone.
    if (isRequestError(error) && [404, 409].includes(error.status)) return false;
    throw error;
  }
}

async function scan(place: Place, access: Access, context: JobContext): Promise<UpgradeRun> {
  const { app, clones, config, workers } = context;
  const { octokit, owner, repo, token } = access;
  const login = await app.login();
  return clones.borrow(place, async (folder) => {
    // Asked now, as it may have been made public while the job waited.
    const { data: found } = await octokit.rest.repos.get({ owner, repo });
    const { serverUrl, apiUrl } = config;
    const input = {
      place,
      token,
      serverUrl,
      apiUrl,
      upstream: await upstreamFor(context, place, token, found.private),
    };
    const { surveyed, ...run } = await workers
      .run("scan", folder, { ...input, login, isFork: found.fork })
      .catch(async (error: unknown) => {
        // Any other failure brings the job back.
        if (error instanceof StewardError) await enter(input, folder, context);
        throw error;
      });
    await enter({ ...input, surveyed }, folder, context);
    return run;
  });
}

/** Enters it in the index of consumers, whether it wants upgrades or not. A failure only makes it unread. */
async function enter(input: IndexInput, folder: string, { index, workers, log }: JobContext): Promise<void> {
  if (!index) return;
  const { place } = input;
  try {
    await index.put(
      place,
      await workers.run("index", folder, { ...input, last: await index.recordOf(place) }),
    );
  } catch (error) {
    if (error instanceof Postponed) throw error;
    log.warn(
      { repository: `${place.owner}/${place.repo}`, cause: (error as Error).message },
      "Could not index",
    );
    await index.markUnread(place);
  }
}
