import type { CheckRequest, OutsideAcceptance } from "../check/request.ts";
import type { Lifecycle } from "../model/lifecycle.ts";
import type { Report } from "../model/report.ts";

export interface ReleaseRequest extends Pick<
  CheckRequest,
  "cwd" | "targets" | "configFile" | "settingsFile" | "requireSchema" | "acceptances"
> {
  /** The commit to release. By default HEAD: the work tree is never read. */
  head?: string;
  version?: string;
  lifecycle?: Lifecycle;
  successor?: string;
  sunset?: string;
  /** Releases a sunset API, sets a date that is past, and tags what the settings will override. */
  force?: boolean;
  dryRun?: boolean;
  past?: Past;
}

/** What a release needs to know of the time since the last one, and the clone may not hold. */
export interface Past {
  /** Fetches the history between the head and a released commit, or with none the recent past. */
  obtain?(commit?: string): Promise<void>;
  /** Fetches all history. */
  unshallow?(): Promise<void>;
  /** What the label accepted of the breaks that a commit brought, as `report` has them. */
  labelled?(commit: string, report: Report): Promise<OutsideAcceptance[]>;
}

/** A tag, as it is to be written or as it was. */
export interface TagFacts {
  /** The API's id, or its path where it has none. */
  id: string;
  version: string;
  tag: string;
  commit: string;
  /** Where `commit` only adds generated Go code: its parent, which is on the branch. */
  sourceCommit?: string;
  lifecycle: Lifecycle;
  successor?: string;
  sunset?: string;
  /** The tag of the release before it. */
  previous?: string;
  accepted: Required<OutsideAcceptance>[];
}

export interface NewRelease extends TagFacts {
  /** "planned" until its tag is written. */
  status: "planned" | "released";
  notes: string;
}

export interface NoRelease {
  id: string;
  /** "refused" where a rule forbids it, and "error" where the job could not be done. */
  status: "unchanged" | "skipped" | "refused" | "error";
  reason: string;
  /** Where it is unchanged: the release that stands. */
  version?: string;
  tag?: string;
}

export type Decision = NewRelease | NoRelease;

export type TagPlace = Pick<TagFacts, "tag" | "commit" | "sourceCommit">;

/** A release of an earlier run, which may have stopped before it had pushed or published. */
export interface EarlierRelease extends TagPlace, Pick<TagFacts, "version" | "lifecycle"> {
  notes(): Promise<string>;
}

/** What is to be done. Making it writes nothing. */
export interface ReleasePlan {
  apis: Decision[];
  earlier: EarlierRelease[];
  notices: string[];
  /** The checks' report on the APIs that it blocks. */
  report?: Report;
}

export function isNew(decision: Decision): decision is NewRelease {
  return decision.status === "planned" || decision.status === "released";
}
