import type { Direction } from "../model/change.ts";
import { type Located, stringifyJson } from "../model/json.ts";
import { remember } from "../model/memo.ts";
import { not, type Schema, type Side } from "./constraints.ts";
import { sourceOf, state, withoutEchoes } from "./diff/difference.ts";
import { both, type Both, opposite } from "./diff/edit.ts";
import { type Finding, liftGoal } from "./diff/settle.ts";
import { Survey } from "./diff/survey.ts";
import { createTools } from "./diff/tools.ts";
import { mayOverlap } from "./disjoint.ts";
import { SchemaDocument } from "./read/document.ts";
import { Reader } from "./read/reader.ts";
import { Congruence } from "./same/congruent.ts";
import { identicalSchemas } from "./same/identical.ts";
import { Solver } from "./solve/solver.ts";
import type { SchemaComparer, SchemaDifference, SchemaSource, Usage } from "./types.ts";

/** In characters of JSON. A longer example helps nobody. */
const longestExample = 12_000;

export function createComparer(before: SchemaSource, after: SchemaSource): SchemaComparer {
  const sources = { old: before, new: after };
  const identical = identicalSchemas(before, after);
  const congruence = new Congruence(identical);
  const readers = new Map<Direction, Both<Reader>>();
  const comparisons = new Map<string, Comparison>();
  return {
    compare(old, next, usage) {
      if (old && next ? identical(old, next) : old === next) return [];
      const { direction, client, encoding } = usage;
      const comparison = remember(comparisons, `${direction} ${client} ${encoding}`, () => {
        const read = (): Both<Reader> =>
          both((side) => new Reader(new SchemaDocument(sources[side], direction), side));
        return new Comparison(remember(readers, direction, read), congruence, usage);
      });
      return comparison.differences({ old, new: next }, usage);
    },
  };
}

/** Compares the schemas whose values travel in one way. */
class Comparison {
  readonly #readers: Both<Reader>;
  readonly #congruence: Congruence;
  /** Takes every `oneOf` at its word, as Ajv will. */
  readonly #exact: Solver;
  readonly #survey: Survey;
  readonly #source: Side;
  readonly #findings = new Map<string, Finding[]>();

  constructor(readers: Both<Reader>, congruence: Congruence, usage: Usage) {
    const text = usage.encoding === "text";
    this.#source = sourceOf(usage);
    this.#readers = readers;
    this.#congruence = congruence;
    this.#exact = new Solver({ text, isExclusive: mayOverlap }, congruence);
    this.#survey = new Survey(createTools(congruence, text), this.#exact, this.#source);
  }

  differences(roots: Both<Located | undefined>, usage: Usage): SchemaDifference[] {
    const schemas = both((side) => this.#readers[side].root(roots[side]));
    const findings = remember(this.#findings, `${schemas.old.id} ${schemas.new.id}`, () =>
      this.#find(schemas),
    );
    const root = roots.new
      ? { at: roots.new, side: "new" as const }
      : { at: roots.old as Located, side: "old" as const };
    const byCause = new Map<string, SchemaDifference>();
    for (const finding of findings) {
      const statement = state(finding, usage, root);
      remember(byCause, statement.cause, () => ({
        ...statement,
        example: () => this.#example(finding, roots, schemas),
      }));
    }
    return [...byCause.values()];
  }

  #find(schemas: Both<Schema>): Finding[] {
    if (this.#congruence.schemas(schemas.old, schemas.new)) return [];
    return withoutEchoes(this.#survey.findings(schemas), this.#source);
  }

  async #example(
    { edit, steps }: Finding,
    roots: Both<Located | undefined>,
    schemas: Both<Schema>,
  ): Promise<{ value: unknown } | undefined> {
    const source = this.#source;
    const target = opposite(source);
    const goal = liftGoal(edit.evidence?.[source]?.goal, steps, source);
    const outcome = goal && this.#exact.solve([goal, schemas[source], not(schemas[target])]);
    if (outcome?.is !== "found" || stringifyJson(outcome.value).length > longestExample) return undefined;
    const { ajvAccepts } = await import("./proof/verify.ts");
    const verdicts = both((side) => ajvAccepts(this.#readers[side].document, roots[side], outcome.value));
    return verdicts[source] === true && verdicts[target] === false ? { value: outcome.value } : undefined;
  }
}
