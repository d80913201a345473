// What a report says of the two ends of a promise: the pins that a change makes, and the consumers that it hits.
import type { Lifecycle, PromiseLevel } from "./lifecycle.ts";

/** A pin that the change adds or moves. */
export interface PinReport {
  /** An API id or a URN. Where the API could not be told, the name of the package or of the file. */
  id: string;
  /** Null where it floats, as `latest` does. */
  version: string | null;
  state: "added" | "moved";
  previous?: { id: string; version: string | null };
  file: string;
  line: number;
  /** Both are null where nothing could be read of the API. */
  lifecycle: Lifecycle | null;
  promise: PromiseLevel | null;
  successor?: string;
  sunset?: string;
  status: "passed" | "failed" | "partial";
  skipped: { check: "lifecycle"; reason: string }[];
}

/** The rules of the findings that are about pins. */
export const pinRules = {
  sunset: "sunset-api-pinned",
  deprecated: "deprecated-api-pinned",
  unreadable: "pins-unreadable",
} as const;

/** An operation, and one place where a consumer names it. */
export interface NamedOperation {
  operation: string;
  file: string;
  line: number;
}

export interface HitRepository {
  /** `owner/name`. Null for a private repository in a report that the public may read. */
  name: string | null;
  /**
   * `api`: the change concerns the whole API. `operations`: it names an affected operation. `unknown`: it pins
   * the API, and no such name was found. `none`: its `operationIds` leave all affected operations out.
   */
  reach: "api" | "operations" | "unknown" | "none";
  /** Empty where it has no `name`, as is `operations`. */
  pins: { version: string | null; file: string; line: number }[];
  operations: NamedOperation[];
}

/** Who is hit by an API's break or deprecation. */
export interface ConsumersReport {
  source: "settings" | "index";
  /** When the index's oldest entry was read. Null where there has been no scan, so that nothing is known. */
  indexedAt?: string | null;
  indexAgeSeconds?: number;
  /** How many repositories were read. */
  searched: number;
  repositories: HitRepository[];
  /** These may be hit too. */
  unread: { name: string | null; reason: string }[];
}
