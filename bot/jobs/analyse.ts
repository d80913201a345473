import { rateLimitDelay } from "../../src/github/rate-limit.ts";
import { failedCheck } from "../../src/github/check-run.ts";
import { isRequestError } from "../../src/github/repository.ts";
import { StewardError } from "../../src/model/errors.ts";
import type { Access } from "../github-app.ts";
import { Postponed } from "../queue/retry.ts";
import type { CheckInput, CheckOutput } from "../workers/check.ts";
import type { Questions } from "../workers/messages.ts";
import type { JobContext } from "./kind.ts";
import type { Place } from "./place.ts";
import { scanInstallationJob } from "./scan.ts";
import { upstreamFor } from "./upstream.ts";

/** After this many failures the author is told, though the job goes on trying. */
const maxSilentFailures = 3;

interface Analysis extends CheckOutput {
  /** The result only says why there is none yet. Throw this once that is published. */
  passingFailure?: unknown;
}

interface Site {
  place: Place;
  folder: string;
  access: Access;
  /** Where the job has just read it, which spares a request. */
  isPrivate?: boolean;
}

/** Checks a change in a worker. Whatever goes wrong ends, at once or after some attempts, in a failed check. */
export async function analyse(
  context: JobContext,
  site: Site,
  change: Pick<CheckInput, "event" | "acceptances" | "notices" | "answers">,
): Promise<Analysis> {
  const { place, folder, access } = site;
  const { config, workers, failures } = context;
  const { serverUrl, apiUrl, allowHosts } = config;
  try {
    const input = { ...change, place, token: access.token, serverUrl, apiUrl, allowHosts };
    return await workers.run("check", folder, input, questionsAbout(site, context));
  } catch (error) {
    const isFinal = error instanceof StewardError;
    const mustWait = error instanceof Postponed || rateLimitDelay(error) !== undefined;
    if (mustWait || (!isFinal && failures < maxSilentFailures)) throw error;
    const { message } = error as Error;
    const cause = isRequestError(error) ? `GitHub's API failed (${message}).` : message;
    const check = isFinal
      ? failedCheck(message, error.position)
      : failedCheck(`${cause} The bot tries again for a while; after that, re-run this check.`);
    return {
      check,
      comment: check.summary,
      open: [],
      touchesApi: false,
      passingFailure: isFinal ? undefined : error,
    };
  }
}

function questionsAbout({ place, access, isPrivate: known }: Site, context: JobContext): Questions {
  const { octokit, owner, repo, token } = access;
  const isPrivate = async (): Promise<boolean> =>
    (known ??= (await octokit.rest.repos.get({ owner, repo })).data.private);
  return {
    isPrivate,
    upstream: async () => upstreamFor(context, place, token, await isPrivate()),
    async consumers() {
      const { installation } = place;
      const found = (await context.index?.read(installation)) ?? { records: [] };
      // The installation is new, or Redis has lost the index.
      if (!found.age) await context.enqueue(scanInstallationJob, { installation });
      return found;
    },
  };
}
