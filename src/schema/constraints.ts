// The normal form. Every dialect is read into it: a schema is a list of constraints that all must hold.
import type { Located } from "../model/json.ts";
import { memoised } from "../model/memo.ts";
import { allKinds, Kind, kindOf, type Numeric, numberKinds } from "./values.ts";

export type Measure = "number" | "length" | "items" | "properties";

export const measuredKinds: Record<Measure, number> = {
  number: numberKinds,
  length: Kind.string,
  items: Kind.array,
  properties: Kind.object,
};

/** The keyword that a constraint was read from. Those that the engine makes up have none. */
export interface Origin {
  owner: Located;
  keyword: string;
}

export type Constraint = { origin?: Origin } & (
  | { is: "type"; kinds: number }
  | { is: "enum"; values: ReadonlyMap<string, unknown> }
  | { is: "bound"; measure: Measure; end: "min" | "max"; limit: Numeric; exclusive?: boolean }
  | { is: "multipleOf"; factor: Numeric }
  | { is: "pattern"; source: string }
  | { is: "format"; name: string }
  | { is: "unique" }
  | { is: "item"; index: number; schema: Schema }
  | { is: "tail"; from: number; schema: Schema }
  | { is: "contains"; from: number; schema: Schema; min: number; max: number }
  | { is: "property"; name: string; schema: Schema }
  | { is: "required"; name: string }
  // The properties that match `matching`, apart from `names` and those that match `patterns`.
  | {
      is: "others";
      matching?: string;
      names: ReadonlySet<string>;
      patterns: readonly string[];
      schema: Schema;
    }
  | { is: "names"; schema: Schema }
  | { is: "all"; schemas: readonly Schema[] }
  | { is: "union"; branches: readonly Schema[]; exclusive: boolean; tagged?: Discriminator }
  | { is: "not"; schema: Schema }
  | { is: "condition"; when: Schema; then: Schema; otherwise: Schema }
  | { is: "fails"; constraint: Constraint }
  | { is: "unknown"; reason: string }
  // The rest reject no value, but are part of the contract or help to make examples.
  | { is: "note"; topic: NoteTopic; value: unknown }
  | { is: "content"; schema: Schema }
  | ({ is: "discriminator" } & Discriminator)
);

type NoteTopic =
  | "default"
  | "deprecated"
  | "examples"
  | "hidden"
  | "nullable"
  | "knownValues"
  | "contentMediaType"
  | "contentEncoding";

interface Discriminator {
  property: string;
  tags: ReadonlyMap<string, Schema>;
}

export type Only<Is extends Constraint["is"]> = Extract<Constraint, { is: Is }>;

export type Side = "old" | "new";

interface Provenance {
  at: Located;
  side: Side;
  /** What its surroundings add to its meaning: the dialect, and the properties that they hide. */
  context: string;
}

let schemasMade = 0;

export class Schema {
  readonly id = schemasMade++;
  /** Absent where the engine made it up. */
  readonly written: Provenance | undefined;
  #constraints: readonly Constraint[] | (() => readonly Constraint[]);
  /** Kept here by `flatten` and `not`: weak maps of millions of schemas are slow to collect. */
  flattened: readonly Constraint[] | undefined;
  negation: Schema | undefined;

  constructor(constraints: readonly Constraint[] | (() => readonly Constraint[]), written?: Provenance) {
    this.#constraints = constraints;
    this.written = written;
  }

  get constraints(): readonly Constraint[] {
    if (typeof this.#constraints === "function") this.#constraints = this.#constraints();
    return this.#constraints;
  }
}

export const schemaOf = (...constraints: Constraint[]): Schema => new Schema(constraints);
export const ofKinds = (kinds: number): Constraint => ({ is: "type", kinds });
export const all = (...schemas: Schema[]): Constraint => ({ is: "all", schemas });
export const anyOf = (branches: readonly Schema[]): Constraint => ({
  is: "union",
  branches,
  exclusive: false,
});
export const anything = schemaOf();
export const nothing = schemaOf(ofKinds(0));
export const not = (schema: Schema): Schema => (schema.negation ??= schemaOf({ is: "not", schema }));

export function withProperty(name: string, schema: Schema): Constraint[] {
  return [ofKinds(Kind.object), { is: "required", name }, { is: "property", name, schema }];
}

export function withItem(index: number, schema: Schema): Constraint[] {
  const long: Constraint = { is: "bound", measure: "items", end: "min", limit: index + 1 };
  return [ofKinds(Kind.array), long, { is: "item", index, schema }];
}

export function select<Is extends Constraint["is"]>(constraints: readonly Constraint[], is: Is): Only<Is>[] {
  return constraints.filter((constraint): constraint is Only<Is> => constraint.is === is);
}

export function noteOn(constraints: readonly Constraint[], topic: NoteTopic): Only<"note"> | undefined {
  return select(constraints, "note").find((note) => note.topic === topic);
}

/** A schema's constraints with `allOf` and `$ref` opened, its own first. */
export const flatten = (schema: Schema): readonly Constraint[] => (schema.flattened ??= opened(schema));

function opened(schema: Schema): readonly Constraint[] {
  if (!schema.constraints.some(({ is }) => is === "all")) return schema.constraints;
  const found: Constraint[] = [];
  const parts = new Set([schema]);
  for (const part of parts) {
    for (const constraint of part.constraints) {
      if (constraint.is === "all") constraint.schemas.forEach((each) => parts.add(each));
      else found.push(constraint);
    }
  }
  return found;
}

export function isAnnotation({ is }: Constraint): boolean {
  return is === "note" || is === "content" || is === "discriminator";
}

export const isUnconstrained = (schema: Schema): boolean => flatten(schema).every(isAnnotation);

/** The kinds that `type` and `enum` leave. */
export function kindsIn(constraints: readonly Constraint[]): number {
  let kinds = allKinds;
  for (const constraint of constraints) {
    if (constraint.is === "type") kinds &= constraint.kinds;
    if (constraint.is === "enum") kinds &= enumKinds(constraint);
  }
  return kinds;
}

const enumKinds = memoised(({ values }: Only<"enum">) =>
  [...values.values()].reduce<number>((kinds, value) => kinds | kindOf(value), 0),
);

/** The least and greatest size that the bounds allow. */
export function sizeRange(
  constraints: readonly Constraint[],
  measure: Measure,
): { min: number; max: number } {
  const range = { min: 0, max: Infinity };
  for (const bound of select(constraints, "bound")) {
    if (bound.measure === measure)
      range[bound.end] = Math[bound.end === "min" ? "max" : "min"](range[bound.end], Number(bound.limit));
  }
  return range;
}

/** The schemas that a constraint holds, whether they apply to the same value or to a part of it. */
export function subschemas(constraint: Constraint): readonly Schema[] {
  if ("schema" in constraint) return [constraint.schema];
  if (constraint.is === "all") return constraint.schemas;
  if (constraint.is === "union") return constraint.branches;
  if (constraint.is === "condition") return [constraint.when, constraint.then, constraint.otherwise];
  if (constraint.is === "discriminator") return [...constraint.tags.values()];
  return constraint.is === "fails" ? subschemas(constraint.constraint) : [];
}

export function isLogic({ is }: Constraint): boolean {
  return is === "union" || is === "not" || is === "condition";
}

/** Thrown where the engine cannot tell. The message is the reason, as a clause. */
export class Undecided extends Error {}
