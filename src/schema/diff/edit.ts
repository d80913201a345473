import type { Validator } from "../accepts.ts";
import type { Constraint, Only, Origin, Schema, Side } from "../constraints.ts";
import type { ChangeKind } from "../rules.ts";
import type { Congruence } from "../same/congruent.ts";
import type { Solver } from "../solve/solver.ts";

export type Both<Value> = Record<Side, Value>;

export const sides = ["old", "new"] as const;
export const opposite = (side: Side): Side => (side === "old" ? "new" : "old");
export const both = <Value>(make: (side: Side) => Value): Both<Value> => ({
  old: make("old"),
  new: make("new"),
});

/** That one version has values that the other rejects. */
export interface Evidence {
  /** What singles those values out. Absent where no validator would see the difference. */
  goal?: Schema;
  /** Why it is not certain that there are any. */
  doubt?: string;
}

/** One thing that was edited, at one value. */
export interface Edit {
  /** "type" and "constraint" become the kind that the evidence bears out. */
  kind: ChangeKind | "type" | "constraint";
  /** `subject` names the value, or its property where the edit has one. */
  describe(subject: string): string;
  property?: string;
  origin: Origin | undefined;
  /** The key or index inside the origin's keyword. */
  key?: string | number;
  side: Side;
  before?: unknown;
  after?: unknown;
  /** Where both are absent, the edit changes no value's validity. */
  evidence?: Partial<Both<Evidence>>;
  /** What is left to say if the evidence does not hold. */
  otherwise?: Edit[];
}

/** From a value to a part of it. */
export interface Step {
  schemas: Both<Schema>;
  segment: string;
  /** The goal for the whole, given one for the part. */
  lift(goal: Schema, side: Side): Schema | undefined;
}

export interface Delta {
  edits: Edit[];
  steps: Step[];
  /** Whether another branch or a condition can make up for an edit here or below, or hide one. */
  entangled?: boolean;
}

/** A value's constraints in both versions, for one type and with no union left to choose from. */
export type Shapes = Both<readonly Constraint[]>;

export interface Tools {
  solver: Solver;
  validator: Validator;
  congruence: Congruence;
  text: boolean;
  /** Whether a `oneOf` is read as `anyOf`. */
  isLoose(union: Only<"union">): boolean;
  /** One schema for the same list each time, so that a walk through recursive schemas ends. */
  conjoin(schemas: readonly Schema[]): Schema;
}

export function merge(deltas: Delta[]): Delta {
  const merged: Required<Delta> = { edits: [], steps: [], entangled: false };
  for (const { edits, steps, entangled = false } of deltas) {
    for (const edit of edits) merged.edits.push(edit);
    for (const step of steps) merged.steps.push(step);
    merged.entangled ||= entangled;
  }
  return merged;
}

/** The new version's keyword if it has one, else the one that was removed. */
export function placeOf(constraints: Shapes): Pick<Edit, "origin" | "side"> {
  const origin = constraints.new.find((each) => each.origin)?.origin;
  return origin
    ? { origin, side: "new" }
    : { origin: constraints.old.find((each) => each.origin)?.origin, side: "old" };
}

/** Undefined if the schemas have no value in common. */
export function seek(tools: Tools, goal: Schema, ...schemas: Schema[]): Evidence | undefined {
  const outcome = tools.solver.solve([...schemas, goal]);
  if (outcome.is === "none") return undefined;
  return outcome.is === "found" ? { goal } : { goal, doubt: outcome.reason };
}
