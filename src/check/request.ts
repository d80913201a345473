import type { Lifecycle } from "../model/lifecycle.ts";
import type { Acceptance, Command, FailOn } from "../model/report.ts";

/** A break accepted outside the settings, as by a label. With no fingerprint, it covers every break. */
export interface OutsideAcceptance extends Acceptance {
  fingerprint?: string;
}

export interface CheckRequest {
  command: Command;
  /** Absolute. Targets and files are relative to it, and with no target only what is under it is checked. */
  cwd: string;
  /** Files, folders or API ids. */
  targets?: readonly string[];
  /** `latest-release`, a git ref, a file or a folder. For `check`, by default the merge base. */
  against?: string;
  /** What the report calls the baseline, where `against` is a commit that was worked out. */
  againstName?: string;
  /** A commit to check in place of the work tree. */
  head?: string;
  format?: string;
  /** Of what a schema-first source generates, only these are compared. */
  protocols?: readonly string[];
  configFile?: string;
  settingsFile?: string;
  /** Whose lifecycles and settings judge a break. By default the baseline's, so that no change excuses itself. */
  judgedBy?: "old" | "new";
  /** Against `latest-release`: the commit whose settings are the "old" ones. By default the merge base. */
  judgedAt?: string;
  /** Makes it an error, and no pass, that there is no schema at all. With a target it always is. */
  requireSchema?: boolean;
  /** Overrides the settings. */
  failOn?: FailOn;
  acceptances?: readonly OutsideAcceptance[];
  /** The id and the lifecycle to go by, whatever the repository says. */
  apiId?: string;
  lifecycle?: Lifecycle;
  /** The release tags have been fetched, though the clone may be shallow. */
  hasAllTags?: boolean;
  /** Tags to overlook, so that a past commit is judged as it was then. */
  withoutTags?: readonly string[];
  /** Reports the APIs that are as the baseline has them, too. */
  keepUnchanged?: boolean;
}
