import type { Example, Impact, Severity, Skipped } from "./change.ts";
import type { ConsumersReport, PinReport } from "./ends.ts";
import type { Lifecycle, PromiseLevel } from "./lifecycle.ts";

export type Command = "check" | "lint" | "breaking" | "diff" | "semver suggest" | "policy check";
export type Bump = "major" | "minor" | "patch" | "none";
export type FailOn = "breaking" | "dangerous" | "never";

export interface Acceptance {
  reason: string;
  /** A settings file, a label or a person. */
  by: string;
}

export interface Finding {
  check: "lint" | "policy";
  rule: string;
  severity: Severity;
  /** Only errors block, and in `check` only those that the change introduces. */
  blocked: boolean;
  /** The baseline has it too. */
  preexisting?: true;
  /** The policy setting that it breaks. */
  setting?: string;
  message: string;
  file: string;
  line: number;
  /** A violation about something removed: `file` and `line` are the baseline's. */
  side?: "old";
  fingerprint: string;
  /** For a generated file that has drifted: the start of the unified diff that would mend it. */
  diff?: string;
  /** An `accept` entry may name this finding. */
  acceptable?: true;
  accepted?: Acceptance;
}

export interface Change {
  rule: string;
  /** For a source that generates several contracts: the one that changed, by its format's name. */
  protocol?: string;
  impact: Impact;
  blocked: boolean;
  accepted?: Acceptance;
  /** Why the schema itself allows this break. */
  exempt?: string;
  /** The policy setting under which this is a break. */
  setting?: string;
  message: string;
  file: string;
  line: number;
  side: "old" | "new";
  fingerprint: string;
  operations: string[];
  example?: Example;
}

export interface ApiReport {
  /** The API's id, or its path where it has none. */
  id: string;
  format: string;
  path: string;
  /** How it stands to the baseline. Absent where there is none, as in `lint`. */
  state?: "new" | "changed" | "moved" | "deleted" | "unchanged";
  previousPath?: string;
  /** The lifecycle that judged the change. */
  lifecycle: Lifecycle;
  lifecycleSource: "settings" | "apx.yaml" | "catalog" | "tag" | "flag" | "assumed";
  /** The lifecycle that applies once the change is merged, where that is another. */
  nextLifecycle?: Lifecycle;
  promise: PromiseLevel;
  successor?: string;
  sunset?: string;
  status: "passed" | "failed" | "partial" | "error";
  /** Why the job could not be done for this API, where `status` is "error". */
  error?: { message: string };
  skipped: Skipped[];
  bump: Bump;
  /** The newest released version of this line. */
  currentVersion: string | null;
  nextVersion: string | null;
  /** The line that could carry the blocked breaks, such as "v2". */
  newLine?: string;
  findings: Finding[];
  changes: Change[];
  /** In `check`, for a break or a deprecation, where there is anywhere to look. */
  consumers?: ConsumersReport;
}

export interface Report {
  version: 1;
  ok: boolean;
  command: Command;
  /** `name` is as the user would say it; `commit` is there where one commit is the baseline of every API. */
  baseline?: { name: string; commit?: string };
  /** Where `accept` entries go. */
  settingsFile: string;
  /** Warnings about the run as a whole, in plain text. */
  notices: string[];
  /** Policy violations in files that belong to no one API, such as `buf.gen.yaml`. */
  findings: Finding[];
  apis: ApiReport[];
  /** In `check`, where the change adds or moves any. What they violate is among `findings`. */
  pins?: PinReport[];
}

/** The pull request label that accepts every break in it. */
export const acceptLabel = "api-break-accepted";

export function exitCodeOf(report: Report): 0 | 1 | 2 {
  if (report.apis.some((api) => api.status === "error")) return 2;
  return report.ok ? 0 : 1;
}

export function highestBump(apis: readonly Pick<ApiReport, "bump">[]): Bump {
  const bumps = ["major", "minor", "patch"] as const;
  return bumps.find((bump) => apis.some((api) => api.bump === bump)) ?? "none";
}
