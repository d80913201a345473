import { getOctokit } from "@actions/github";
import { retry } from "@octokit/plugin-retry";
import type { Octokit } from "./repository.ts";

const requestTimeoutMs = 30_000;

/** A client that retries what may pass, and never waits for ever. */
export function connect(token: string, apiUrl: string, onRequest?: () => void): Octokit {
  const octokit = getOctokit(token, { baseUrl: apiUrl, retry: { retries: 2 } }, retry);
  octokit.hook.before("request", (options) => {
    onRequest?.();
    options.request = { ...options.request, signal: AbortSignal.timeout(requestTimeoutMs) };
  });
  return octokit;
}
