export const impacts = ["breaking", "dangerous", "safe"] as const;
export type Impact = (typeof impacts)[number];
export type Severity = "error" | "warning" | "info";
export type Direction = "request" | "response" | "data";

/** A whole body, parameter or document that is valid on one side and rejected on the other. */
export interface Example {
  direction: Direction;
  value: unknown;
  /** From the library, where `value` has had to round an integer beyond 2^53: the exact value, as JSON text. */
  exactJson?: string;
  /** The version that rejects it. */
  rejectedBy?: "old" | "new";
}

/** A kind of change or finding. Ids are public: users' settings name them, and fingerprints hash them. */
export interface Rule {
  id: string;
  /** A change's usual impact, or a finding's usual severity. */
  level: Impact | Severity;
  /** One sentence: what it catches, and why that matters. */
  purpose: string;
  /** One line that shows a case. */
  example: string;
  /** One sentence: what to do about it. */
  cure: string;
}

/** A difference as a format states it. Whether it blocks is for `check/` to say. */
export interface ChangeFact {
  rule: string;
  impact: Impact;
  /** A safe change that offers something new, which asks for a minor version. */
  addition?: boolean;
  /** Plain text on one line. Names from the schema stand in backticks. */
  message: string;
  /**
   * Where in the contract, such as `POST /invoices request body /amount`. With `before` and `after` it
   * makes the fingerprint, so it holds no line number or file name, and unrelated edits leave it alone.
   */
  place: string;
  before?: unknown;
  after?: unknown;
  file: string;
  line: number;
  /** Which version `file` and `line` are in: "old" for what was removed. */
  side: "old" | "new";
  operations: string[];
  example?: Example;
  /** For a source that generates several contracts: the one that changed, by its format's name. */
  protocol?: string;
  /** Why the schema itself allows this break, such as a sunset date that has passed. */
  exempt?: string;
  /** The policy setting under which this is a break, with its value: `policy.avro.compatibility: FULL`. */
  setting?: string;
  /** No file has that setting, so only a policy violation's message speaks of it. */
  isDefaultSetting?: boolean;
}

/** A lint or policy result as a format states it. */
export interface FindingFact {
  rule: string;
  severity: Severity;
  message: string;
  /** What it is about, with no line number or file name: this tells an old finding from a new one. */
  place: string;
  /** The policy setting that it breaks, with its value. */
  setting?: string;
  file: string;
  line: number;
}

export interface Skipped {
  check: "lint" | "breaking" | "policy" | "drift";
  reason: string;
}

/** Rules by their ids. */
export type Catalogue<Level = Rule["level"]> = Record<string, Omit<Rule, "id"> & { level: Level }>;

export function rulesOf(...catalogues: Catalogue[]): Rule[] {
  return catalogues.flatMap((each) => Object.entries(each).map(([id, rule]) => ({ id, ...rule })));
}

/** The order of files, then of lines. */
export function byPlace(a: { file: string; line: number }, b: { file: string; line: number }): number {
  return a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1;
}
