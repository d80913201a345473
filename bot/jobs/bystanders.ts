import { memoised } from "../../src/model/memo.ts";
import type { GitHubApp } from "../github-app.ts";

/**
 * Each instance's memory of the repositories that use no API: their last push, by id. Without it, a few changes to a
 * catalog would use up a large installation's requests.
 */
export const bystandersOf = memoised<GitHubApp, Map<number, string>>(() => new Map());
