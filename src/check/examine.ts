import type { ApiSource, Checker } from "../formats/format.ts";
import type { ChangeFact, FindingFact, Skipped } from "../model/change.ts";
import { SchemaError, StewardError } from "../model/errors.ts";
import type { Pair } from "./pairing.ts";

export interface Jobs {
  lint: boolean;
  diff: boolean;
}

/** What a format has to say of one API, before any verdict. */
export interface Facts {
  /** `age` is "unknown" where the baseline could not be linted. */
  findings: (FindingFact & { age: "new" | "old" | "unknown" })[];
  changes: ChangeFact[];
  skipped: Skipped[];
  errors: string[];
  /** Why the format does not count the API's deletion as a break. */
  deletionExcuse?: string;
}

export function noFacts(): Facts {
  return { findings: [], changes: [], skipped: [], errors: [] };
}

/** Adds what the checker finds in one schema to `facts`. A failure here is this API's alone. */
export async function examine(
  checker: Checker,
  pair: Pair<ApiSource>,
  jobs: Jobs,
  facts: Facts,
): Promise<void> {
  try {
    if (!pair.after) {
      facts.deletionExcuse = pair.before && (await checker.excuseDeletion?.(pair.before));
      return;
    }
    const after = await load(checker, pair.after);
    if (after instanceof SchemaError) return reportUnreadable(after, pair, jobs, facts);
    const before = pair.before && (await load(checker, pair.before));
    if (before instanceof SchemaError) {
      const reason = `The baseline's schema cannot be read, so nothing was compared with it. ${before.message}`;
      facts.skipped.push({ check: "breaking", reason });
    } else if (before && jobs.diff) {
      const { changes, skipped = [] } = await checker.diff(before.loaded, after.loaded);
      facts.changes = facts.changes.concat(changes);
      facts.skipped.push(...skipped);
    }
    if (jobs.lint) await lint(checker, before, after.loaded, facts);
  } catch (error) {
    if (!(error instanceof StewardError)) throw error;
    facts.errors.push(error.message);
  }
}

type Loading = { loaded: unknown } | SchemaError;

async function load(checker: Checker, source: ApiSource): Promise<Loading> {
  try {
    return { loaded: await checker.load(source) };
  } catch (error) {
    if (error instanceof SchemaError) return error;
    throw error;
  }
}

function reportUnreadable(error: SchemaError, pair: Pair<ApiSource>, jobs: Jobs, facts: Facts): void {
  for (const { message, reason, position } of [error, ...error.others]) {
    const { file, line = 1 } = position;
    if (!jobs.lint) facts.errors.push(message);
    else
      facts.findings.push({
        rule: "schema-unreadable",
        severity: "error",
        message: reason,
        place: reason,
        file,
        line,
        age: "new",
      });
  }
  if (jobs.diff && pair.before)
    facts.skipped.push({ check: "breaking", reason: "The schema cannot be read." });
}

async function lint(
  checker: Checker,
  before: Loading | undefined,
  after: unknown,
  facts: Facts,
): Promise<void> {
  const { findings, skipped = [] } = await checker.lint(after);
  facts.skipped.push(...skipped);
  const old = new Map<string, number>();
  const keyOf = ({ rule, place }: FindingFact): string => `${rule} ${place}`;
  if (findings.length > 0 && before && !(before instanceof SchemaError)) {
    for (const key of (await checker.lint(before.loaded)).findings.map(keyOf))
      old.set(key, (old.get(key) ?? 0) + 1);
  }
  for (const finding of findings) {
    const left = old.get(keyOf(finding)) ?? 0;
    old.set(keyOf(finding), left - 1);
    facts.findings.push({
      ...finding,
      age: before instanceof SchemaError ? "unknown" : left > 0 ? "old" : "new",
    });
  }
}
