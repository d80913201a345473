import type { Located } from "../../model/json.ts";
import { memoised } from "../../model/memo.ts";
import { type Constraint, flatten, type Schema, subschemas } from "../constraints.ts";
import { keyOf } from "../values.ts";
import { bisimulation } from "./bisimulation.ts";

/** All that a constraint says, apart from its subschemas. */
export function signatureOf(constraint: Constraint): string {
  // The commonest are quicker to spell than to remember.
  if (constraint.is === "property" || constraint.is === "required")
    return `${constraint.is} ${constraint.name}`;
  return constraint.is === "type" ? `type ${constraint.kinds}` : spelledOut(constraint);
}

const spelledOut = memoised((constraint: Constraint): string => {
  const fields = Object.entries(constraint).map(([field, value]: [string, unknown]) => {
    if (value instanceof Map && field === "tags") return keyOf([...value.keys()]);
    if (value instanceof Map || value instanceof Set) return keyOf([...value.keys()].sort());
    if (field === "constraint") return signatureOf(value as Constraint);
    return typeof value !== "object" || field === "value" || field === "patterns" ? keyOf(value) : "";
  });
  return `${fields.filter(Boolean).join()}/${subschemas(constraint).length}`;
});

const inOrder = memoised((schema: Schema) =>
  flatten(schema)
    .filter((each) => each.is !== "note" || (each.topic !== "examples" && each.topic !== "hidden"))
    .map((constraint) => ({ constraint, signature: signatureOf(constraint) }))
    .sort((a, b) => Number(a.signature > b.signature) - Number(a.signature < b.signature))
    .map(({ constraint }) => constraint),
);

/** How far `sketchOf` looks: from an `if` to a property to its `const`. */
const sketchDepth = 2;
const sketches = Array.from({ length: sketchDepth }, (_, below) =>
  memoised((schema: Schema): number => {
    const text = inOrder(schema).map((each) => sketchAt(each, below));
    return hashOf(text.join());
  }),
);

function sketchAt(constraint: Constraint, depth: number): string {
  const sketch = sketches[depth - 1];
  return signatureOf(constraint) + (sketch ? subschemas(constraint).map(sketch).join() : "");
}

function hashOf(text: string): number {
  let hash = 0;
  for (let at = 0; at < text.length; at++) hash = (Math.imul(hash, 31) + text.charCodeAt(at)) | 0;
  return hash;
}

/** Equal for congruent constraints, and seldom for others, so that among many not every two are compared. */
export const sketchOf = (constraint: Constraint): string => sketchAt(constraint, sketchDepth);

/** The same for schemas. */
export const sketchOfSchema = sketches[sketchDepth - 1] as (schema: Schema) => number;

/** Likeness in the normal form. What is congruent means the same; what is not still may. */
export class Congruence {
  readonly #identical: (old: Located, next: Located) => boolean;
  readonly #congruent: (left: Schema, right: Schema) => boolean;

  constructor(identical: (old: Located, next: Located) => boolean) {
    this.#identical = identical;
    this.#congruent = bisimulation<Schema>(
      (schema) => schema,
      (left, right, depend) => {
        if (this.untouched(left, right)) return true;
        const [ours, theirs] = [inOrder(left), inOrder(right)];
        if (ours.length !== theirs.length) return false;
        return ours.every((constraint, index) =>
          matchUp(constraint, theirs[index] as Constraint, (a, b) => (depend(a, b), true)),
        );
      },
    );
  }

  /** The quick test, which normalises nothing. */
  untouched(left: Schema, right: Schema): boolean {
    if (left === right) return true;
    const [a, b] = [left.written, right.written];
    if (!a || !b || a.side === b.side || a.context !== b.context) return false;
    return a.side === "old" ? this.#identical(a.at, b.at) : this.#identical(b.at, a.at);
  }

  schemas(left: Schema, right: Schema): boolean {
    return this.#congruent(left, right);
  }

  constraints(left: Constraint, right: Constraint): boolean {
    return left === right || matchUp(left, right, this.#congruent);
  }
}

function matchUp(
  left: Constraint,
  right: Constraint,
  alike: (left: Schema, right: Schema) => boolean,
): boolean {
  if (signatureOf(left) !== signatureOf(right)) return false;
  const theirs = subschemas(right);
  return subschemas(left).every((schema, index) => alike(schema, theirs[index] as Schema));
}
