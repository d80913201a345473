import { setTimeout as sleep } from "node:timers/promises";
import { rateLimitDelay } from "../../src/github/rate-limit.ts";
import { isRequestError } from "../../src/github/repository.ts";

/** With pauses that double up to two minutes, this outlasts an outage of about a quarter of an hour. */
export const maxAttempts = 15;
const maxBackoffFactor = 120;

/** A job cannot run yet, which is no failure of its own. */
export class Postponed extends Error {
  constructor(readonly delayMs: number) {
    super("Postponed");
  }
}

/** Spread out, so that the jobs which one outage failed do not come back together. */
export function backoff(failures: number, firstMs: number): number {
  return firstMs * Math.min(2 ** (failures - 1), maxBackoffFactor) * (0.75 + Math.random() / 2);
}

/** For a step that reads before it writes, and is the last of its job: one more try spares a second analysis. */
export function twice<Result>(step: (isRetry: boolean) => Promise<Result>, pauseMs: number): Promise<Result> {
  return step(false).catch(async (error: unknown) => {
    if (!isRequestError(error) || error.status < 500) throw error;
    await sleep(pauseMs);
    return step(true);
  });
}

/** GitHub has understood and said no: the repository is gone, or the app may not do this. */
export function isRefusal(error: unknown): boolean {
  const isNo = isRequestError(error) && [403, 404, 410, 422, 451].includes(error.status);
  return isNo && rateLimitDelay(error) === undefined;
}
