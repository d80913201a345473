import type { Report } from "../model/report.ts";
import { printableJson } from "../report/plain.ts";
import type { Decision } from "./plan.ts";

export interface Published {
  tag: string;
  url: string;
}

/** An API's way to the canonical repository. */
export interface Submission {
  id: string;
  /** "proposed" in a dry run. */
  status: "proposed" | "submitted";
  /** `owner/name`. */
  repository: string;
  branch: string;
  /** What it adds, edits or deletes there. */
  files: string[];
  /** The release that merging it makes, if any. */
  version?: string;
  pullRequest?: { number: number; url: string; outcome: "created" | "updated" | "unchanged" };
}

export interface ReleaseResult {
  apis: (Decision | Submission)[];
  /** The tags that this run pushed and published, an earlier run's included. */
  pushed: string[];
  published: Published[];
  notices: string[];
  /** The checks' report on the APIs that it blocks. */
  report?: Report;
  /** Why the run stopped half way. Running it again finishes it. */
  error?: { message: string };
}

export function exitCodeOfResult({ apis, error }: ReleaseResult): 0 | 1 | 2 {
  if (error || apis.some(({ status }) => status === "error")) return 2;
  return apis.some(({ status }) => status === "refused") ? 1 : 0;
}

export function renderResultJson(result: ReleaseResult): string {
  return `${printableJson({ version: 1, ok: exitCodeOfResult(result) === 0, ...result }, 2)}\n`;
}
