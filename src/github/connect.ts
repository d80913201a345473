import { setTimeout as sleep } from "node:timers/promises";
import { getOctokit } from "@actions/github";
import { defaults } from "@actions/github/lib/utils";
import { retry } from "@octokit/plugin-retry";
import { rateLimitDelay } from "./rate-limit.ts";
import type { Octokit } from "./repository.ts";
import { wholeReply } from "./whole-reply.ts";

interface ConnectOptions {
  onRequest?(): void;
  /** How long a request may wait for rate limits in all. By default, enough for two secondary ones. */
  patienceMs?: number;
}

/** The plugin's own list, and 429, which it would try again sooner than GitHub allows. */
const doNotRetry = [400, 401, 403, 404, 410, 422, 429, 451];

/** A client that retries what may pass, and never waits for ever. */
export function connect(
  token: string,
  apiUrl: string,
  { onRequest, patienceMs = 120_000 }: ConnectOptions = {},
): Octokit {
  const send: typeof fetch = (...request) => {
    onRequest?.();
    // The toolkit's fetch heeds the proxy variables.
    return wholeReply(defaults.request?.fetch as typeof fetch, ...request);
  };
  const settings = { baseUrl: apiUrl, retry: { retries: 2, doNotRetry }, request: { fetch: send } };
  const octokit = getOctokit(token, settings, retry);
  octokit.hook.wrap("request", async (request, options) => {
    for (let left = patienceMs; ;) {
      try {
        return await request(options);
      } catch (error) {
        const delay = rateLimitDelay(error);
        if (delay === undefined || (left -= delay) < 0) throw error;
        await sleep(delay);
      }
    }
  });
  return octokit;
}
