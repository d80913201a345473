import { isRequestError } from "./repository.ts";

/** How long GitHub asks to be left alone. Undefined where an error is no rate limit. */
export function rateLimitDelay(error: unknown): number | undefined {
  if (!isRequestError(error) || ![403, 429].includes(error.status)) return undefined;
  const headers = (error as { response?: { headers?: Record<string, string> } }).response?.headers ?? {};
  const isUsedUp = headers["x-ratelimit-remaining"] === "0";
  const untilReset = isUsedUp ? Number(headers["x-ratelimit-reset"]) * 1000 - Date.now() : NaN;
  const asked = [Number(headers["retry-after"]) * 1000, untilReset].find(Number.isFinite);
  if (asked !== undefined) return Math.min(Math.max(asked, 1000), 3_600_000);
  // A secondary limit may come with nothing but its message.
  return isUsedUp || error.status === 429 || /rate limit/i.test(error.message) ? 60_000 : undefined;
}

/** A permission is missing, or the feature is switched off. A rate limit has the same status, and passes. */
export function isDenial(error: unknown): boolean {
  return isRequestError(error) && [403, 410].includes(error.status) && rateLimitDelay(error) === undefined;
}

/** What to do about a failed request. A rate limit has a denial's status, and no permission cures it. */
export function cureFor(error: Error & { status: number }, ofDenial: string): string {
  const delay = rateLimitDelay(error);
  if (delay !== undefined) return `That is a rate limit: try again in ${Math.ceil(delay / 60_000)} min.`;
  return error.status >= 500 ? "That may pass: try again." : ofDenial;
}
