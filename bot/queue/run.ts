import { rateLimitDelay } from "../../src/github/rate-limit.ts";
import type { Bot, JobKind } from "../jobs/kind.ts";
import type { Metrics } from "../metrics.ts";
import type { Again, Job } from "./queue.ts";
import { backoff, isRefusal, maxAttempts, Postponed } from "./retry.ts";

/** A refusal may be GitHub lagging behind its own event, so it is not believed at once. */
const maxRefusals = 3;

/** Runs a job once, and says whether and when it is to run again. */
export async function attemptJob(
  job: Job,
  kinds: readonly JobKind<unknown>[],
  bot: Bot,
  metrics: Metrics,
): Promise<Again | undefined> {
  const log = bot.log.child({ job: job.key, attempt: job.failures + 1 });
  const stopTimer = metrics.jobs.startTimer({ kind: job.kind });
  try {
    const kind = kinds.find(({ name }) => job.v === 1 && name === job.kind);
    if (!kind)
      throw new Error("The job is of another version of the bot, and is left for an instance of that.");
    const result = await kind.run(kind.data.parse(job.data), { ...bot, log, failures: job.failures });
    log.info({ ...result, seconds: stopTimer({ outcome: "done" }) }, "Job done");
    return undefined;
  } catch (error) {
    if (error instanceof Postponed) return { job, delayMs: error.delayMs };
    const limited = rateLimitDelay(error);
    if (limited !== undefined) {
      stopTimer({ outcome: "rate-limited" });
      log.warn({ delayMs: limited }, "Rate limited");
      return { job, delayMs: limited };
    }
    const failures = job.failures + 1;
    // An error of Octokit's holds the whole request, with a private repository's report in it.
    const { message: cause, status, stack } = error as Error & { status?: number };
    if (failures >= (isRefusal(error) ? maxRefusals : maxAttempts)) {
      stopTimer({ outcome: "abandoned" });
      log.error({ cause, status, stack }, "Job abandoned");
      return undefined;
    }
    const delayMs = Math.round(backoff(failures, bot.config.settleMs));
    stopTimer({ outcome: "retried" });
    log.warn({ cause, status, delayMs }, "Job failed, and will be tried again");
    return { job: { ...job, failures }, delayMs };
  }
}
