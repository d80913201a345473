// Walks two schemas side by side, and keeps the edits that still matter when unions and conditions have had their say.
import { type Schema, type Side, Undecided } from "../constraints.ts";
import { remember } from "../memo.ts";
import type { Solver } from "../solve/solver.ts";
import { deltaOf } from "./delta.ts";
import type { Both, Delta, Edit, Step, Tools } from "./edit.ts";
import { type Finding, settle, undecided, type Visit } from "./settle.ts";

/** A pair of schemas that differ, with the pairs below it that do. */
interface Pair {
  schemas: Both<Schema>;
  delta?: Delta;
  /** What is found at it, and where the walk goes on. */
  result?: { findings: Finding[]; onward: Route[] };
}

interface Route {
  pair: Pair;
  steps: readonly Step[];
}

const maxPairs = 100_000;
/** How many pairs below an entangled one are held against it. In a graph where all is connected, the rest stand alone. */
const maxScope = 48;

export class Survey {
  readonly #tools: Tools;
  readonly #exact: Solver;
  /** The version whose values must all be valid in the other. */
  readonly #source: Side;
  readonly #pairs = new Map<string, Pair>();

  constructor(tools: Tools, exact: Solver, source: Side) {
    this.#tools = tools;
    this.#exact = exact;
    this.#source = source;
  }

  /** Each edit once, by its shortest way from the root. */
  findings(root: Both<Schema>): Finding[] {
    const found = new Map<Edit, Finding>();
    const arrivals = new Map<Pair, { from: Pair; steps: readonly Step[] } | undefined>([
      [this.#pair(root), undefined],
    ]);
    const stepsTo = (pair: Pair): Step[] => {
      const legs: (readonly Step[])[] = [];
      for (let arrival = arrivals.get(pair); arrival; arrival = arrivals.get(arrival.from))
        legs.push(arrival.steps);
      return legs.reverse().flat();
    };
    for (const pair of arrivals.keys()) {
      if (arrivals.size > maxPairs)
        return [
          ...found.values(),
          { edit: undecided(root, "it has too many parts to go through"), steps: [], schemas: root },
        ];
      const { findings, onward } = (pair.result ??= this.#examine(pair));
      for (const finding of findings) {
        if (!found.has(finding.edit))
          found.set(finding.edit, { ...finding, steps: [...stepsTo(pair), ...finding.steps] });
      }
      for (const { pair: next, steps } of onward)
        if (!arrivals.has(next)) arrivals.set(next, { from: pair, steps });
    }
    return [...found.values()];
  }

  #pair(schemas: Both<Schema>): Pair {
    return remember(this.#pairs, `${schemas.old.id} ${schemas.new.id}`, () => ({ schemas }));
  }

  #delta(pair: Pair): Delta {
    const { congruence } = this.#tools;
    try {
      if (pair.delta) return pair.delta;
      const delta = deltaOf(this.#tools, pair.schemas);
      const steps = delta.steps.filter(({ schemas }) => !congruence.schemas(schemas.old, schemas.new));
      return (pair.delta = { ...delta, steps });
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      return (pair.delta = { edits: [undecided(pair.schemas, error.message)], steps: [] });
    }
  }

  #examine(root: Pair): { findings: Finding[]; onward: Route[] } {
    const { entangled, edits } = this.#delta(root);
    const routes = new Map<Pair, Route>([[root, { pair: root, steps: [] }]]);
    const visits: Visit[] = [];
    for (const { pair, steps } of routes.values()) {
      if (visits.length === (entangled ? maxScope : 1)) break;
      const delta = this.#delta(pair);
      visits.push({ schemas: pair.schemas, steps, delta });
      for (const step of delta.steps) {
        const next = this.#pair(step.schemas);
        remember(routes, next, () => ({ pair: next, steps: [...steps, step] }));
      }
    }
    const onward = [...routes.values()].slice(visits.length);
    if (!entangled)
      return { findings: edits.map((edit) => ({ edit, steps: [], schemas: root.schemas })), onward };
    const scope = { root: root.schemas, visits, whole: onward.length === 0, source: this.#source };
    return { findings: settle({ ...scope, tools: this.#tools, exact: this.#exact }), onward };
  }
}
