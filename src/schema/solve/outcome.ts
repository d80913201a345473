import type { Constraint, Schema } from "../constraints.ts";
import type { Mentions } from "./mentions.ts";

/** A value that meets all constraints, a proof that there is none, or the reason why neither was found. */
export type Outcome = { is: "found"; value: unknown } | { is: "none" } | { is: "unknown"; reason: string };

export const none: Outcome = { is: "none" };
export const found = (value: unknown): Outcome => ({ is: "found", value });
export const unknown = (reason: string): Outcome => ({ is: "unknown", reason });

/** Values to try. Where none of them will do, `otherwise` is the answer: "none" if there are no others. */
export interface Candidates {
  values: Iterable<unknown>;
  otherwise: Outcome;
}

export const noCandidates: Candidates = { values: [], otherwise: none };

export function* chain(...lists: Iterable<unknown>[]): Generator {
  for (const list of lists) yield* list;
}

/** What a builder of values has to go on. */
export interface Task {
  /** No choices are left among these. */
  constraints: readonly Constraint[];
  /** The name of the property that the value is for, which makes for a natural one. */
  hint: string;
  mentions(): Mentions;
  solve(schemas: readonly Schema[], hint: string): Outcome;
}

/** The constraints that the value has to break. */
export function failing(constraints: readonly Constraint[]): Constraint[] {
  return constraints.flatMap((each) => (each.is === "fails" ? [each.constraint] : []));
}

export function firstFound<Option>(options: Iterable<Option>, attempt: (option: Option) => Outcome): Outcome {
  let doubt: Outcome | undefined;
  for (const option of options) {
    const outcome = attempt(option);
    if (outcome.is === "found") return outcome;
    if (outcome.is === "unknown") doubt ??= outcome;
  }
  return doubt ?? none;
}
