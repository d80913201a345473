import type { Direction } from "../model/change.ts";
import { type Located, stringifyJson } from "../model/json.ts";
import { remember } from "../model/memo.ts";
import { Budget } from "./budget.ts";
import { not, type Schema, type Side } from "./constraints.ts";
import { differenceOf, sourceOf, withoutEchoes } from "./diff/difference.ts";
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
/** Keeping more for each root would take memory for roots × edits. */
const mostRemembered = 50;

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
      const comparison = remember(
        comparisons,
        `${direction} ${client} ${encoding} ${usage.removedProperty}`,
        () => {
          const read = (): Both<Reader> =>
            both((side) => new Reader(new SchemaDocument(sources[side], direction), side));
          return new Comparison(remember(readers, direction, read), congruence, usage);
        },
      );
      return comparison.differences({ old, new: next }, usage);
    },
  };
}

/** Compares the schemas whose values travel in one way. */
class Comparison {
  readonly #readers: Both<Reader>;
  readonly #congruence: Congruence;
  /** Takes every `oneOf` at its word, as Ajv will. Its budget is its own, so that examples cost no verdict. */
  readonly #examples: Solver;
  readonly #survey: Survey;
  readonly #source: Side;
  readonly #differences = new Map<string, readonly SchemaDifference[]>();

  constructor(readers: Both<Reader>, congruence: Congruence, usage: Usage) {
    const text = usage.encoding === "text";
    this.#source = sourceOf(usage);
    this.#readers = readers;
    this.#congruence = congruence;
    const [exact, budget] = [{ text, isExclusive: mayOverlap }, new Budget()];
    this.#examples = new Solver(exact, congruence, new Budget());
    const tools = createTools(congruence, text, budget);
    this.#survey = new Survey(tools, new Solver(exact, congruence, budget), this.#source);
  }

  differences(roots: Both<Located | undefined>, usage: Usage): readonly SchemaDifference[] {
    const schemas = both((side) => this.#readers[side].root(roots[side]));
    const key = `${schemas.old.id} ${schemas.new.id}`;
    const differences = this.#differences.get(key) ?? this.#state(roots, schemas, usage);
    if (differences.length <= mostRemembered) this.#differences.set(key, differences);
    return differences;
  }

  #state(roots: Both<Located | undefined>, schemas: Both<Schema>, usage: Usage): SchemaDifference[] {
    const byCause = new Map<string, SchemaDifference>();
    for (const finding of this.#find(schemas)) {
      const difference = differenceOf(finding, usage, schemas, () => this.#example(finding, roots, schemas));
      if (!byCause.has(difference.cause)) byCause.set(difference.cause, difference);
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
    const outcome = goal && this.#examples.solve([goal, schemas[source], not(schemas[target])]);
    if (outcome?.is !== "found" || stringifyJson(outcome.value).length > longestExample) return undefined;
    const { ajvAccepts } = await import("./proof/verify.ts");
    const verdicts = both((side) => ajvAccepts(this.#readers[side].document, roots[side], outcome.value));
    return verdicts[source] === true && verdicts[target] === false ? { value: outcome.value } : undefined;
  }
}
