import type { ApiSource, Checker } from "../formats/format.ts";
import type { ChangeFact, FindingFact, Skipped } from "../model/change.ts";
import { type DeadEnd, SchemaError, StewardError, withDepthExplained } from "../model/errors.ts";
import { firstOf } from "../model/words.ts";
import { keyOf, oldAmong } from "./ages.ts";
import { type Loading, loadSides } from "./load-sides.ts";
import type { Pair } from "./pairing.ts";

export interface Jobs {
  lint: boolean;
  policy: boolean;
  diff: boolean;
}

export interface AgedFinding extends FindingFact {
  check: "lint" | "policy";
  /** Whether the baseline has it too: "unknown" where the baseline cannot be read. */
  age: "new" | "old" | "unknown";
  acceptable?: true;
}

/** What a format has to say of one API, before any verdict. */
export interface Facts {
  findings: AgedFinding[];
  changes: ChangeFact[];
  skipped: Skipped[];
  errors: string[];
  /** Why the format does not count the API's deletion as a break. */
  deletionExcuse?: string;
  /** The root files whose operations have all come from, or gone to, its other root files. */
  regrouped?: readonly ApiSource[];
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
    const { before, after, inherited } = await loadSides(
      checker,
      pair.before,
      pair.after,
      jobs.lint && jobs.diff,
    );
    if (after instanceof SchemaError) return reportUnreadable(after, before, jobs, facts);
    if (inherited.length > 0) reportInherited(inherited, facts);
    if (before instanceof SchemaError) {
      const reason = `The baseline's schema cannot be read, so nothing was compared with it. ${before.message}`;
      facts.skipped.push({ check: "breaking", reason });
    } else if (before && jobs.diff) {
      const { changes, skipped = [] } = await checker.diff(before.loaded, after.loaded);
      facts.changes = facts.changes.concat(changes);
      facts.skipped.push(...skipped);
    }
    const policy = jobs.policy ? await findings(checker, "policy", before, after.loaded, facts) : [];
    const lint = jobs.lint ? await findings(checker, "lint", before, after.loaded, facts) : [];
    const violations = new Set(policy.map(keyOf));
    facts.findings = facts.findings.concat(
      policy,
      lint.filter((finding) => !violations.has(keyOf(finding))),
    );
  } catch (caught) {
    const error = withDepthExplained(caught, (pair.after ?? pair.before)?.path ?? "");
    if (!(error instanceof StewardError)) throw error;
    facts.errors.push(error.message);
  }
}

function unreadable({ reason, position: { file, line = 1 } }: SchemaError, age: "new" | "old"): AgedFinding {
  const fact = { rule: "schema-unreadable", message: reason, place: reason, file, line };
  return { ...fact, check: "lint", severity: "error", age };
}

function reportInherited(deadEnds: readonly DeadEnd[], facts: Facts): void {
  facts.findings = facts.findings.concat(deadEnds.map(({ error }) => unreadable(error, "old")));
  const refs = firstOf([...new Set(deadEnds.map(({ ref }) => ref))], 3, (ref) => `\`${ref}\``);
  const reason = `Nothing is defined at ${refs}, here or in the baseline, so what is meant there was not compared. \`lint\` shows where to mend it.`;
  facts.skipped.push({ check: "breaking", reason });
}

function reportUnreadable(error: SchemaError, before: Loading | undefined, jobs: Jobs, facts: Facts): void {
  for (const fault of [error, ...error.others]) {
    if (jobs.lint) facts.findings.push(unreadable(fault, "new"));
    else facts.errors.push(fault.message);
  }
  if (!jobs.diff || !before) return;
  const reason =
    before instanceof SchemaError
      ? "The schema cannot be read, and neither can the baseline's. To leave it unchecked for good, list it under `ignore` in the settings, in a change of its own."
      : "The schema cannot be read.";
  facts.skipped.push({ check: "breaking", reason });
}

async function findings(
  checker: Checker,
  check: AgedFinding["check"],
  before: Loading | undefined,
  after: unknown,
  facts: Facts,
): Promise<AgedFinding[]> {
  const { findings: found = [], skipped = [] } = (await checker[check]?.(after)) ?? {};
  facts.skipped.push(...skipped);
  if (before instanceof SchemaError) return found.map((finding) => ({ ...finding, check, age: "unknown" }));
  const earlier = before && found.length > 0 ? await checker[check]?.(before.loaded) : undefined;
  const old = oldAmong(found, earlier?.findings ?? []);
  return found.map((finding) => ({ ...finding, check, age: old.has(finding) ? "old" : "new" }));
}
