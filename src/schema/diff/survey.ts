// Walks two schemas side by side, and keeps the edits that still matter when unions and conditions have had their say.
import { remember } from "../../model/memo.ts";
import { type Schema, type Side, Undecided } from "../constraints.ts";
import type { Solver } from "../solve/solver.ts";
import { deltaOf } from "./delta.ts";
import type { Both, Delta, Edit, Step, Tools } from "./edit.ts";
import { type Finding, settle, undecided, type Visit } from "./settle.ts";
import { Signposts } from "./signposts.ts";

/** A pair of schemas that differ, with the pairs below it that do. */
interface Pair {
  index: number;
  schemas: Both<Schema>;
  delta?: Delta;
  result?: Result;
  /** Whether it and all below it have their results. */
  charted: boolean;
  /** The way by which the last walk came here. */
  from?: Pair;
  steps: readonly Step[];
}

/** What is found at a pair, and where the walk goes on. */
interface Result {
  findings: Finding[];
  onward: Route[];
  /** The indexes of those pairs. Most steps lead where a walk has been, and this tells so without a visit. */
  indexes: number[];
}

interface Route {
  pair: Pair;
  steps: readonly Step[];
}

/** The pairs and the steps between them, over all walks. This bounds time and memory. */
const maxParts = 250_000;
/** How many pairs below an entangled one are held against it. In a graph where all is connected, the rest stand alone. */
const maxScope = 48;

export class Survey {
  readonly #tools: Tools;
  readonly #exact: Solver;
  /** The version whose values must all be valid in the other. */
  readonly #source: Side;
  readonly #pairs = new Map<string, Pair>();
  #walks = 0;
  /** For each pair, by its index, the last walk that came to it. */
  readonly #lastWalks: number[] = [];
  /** All that the walks so far have found. */
  readonly #edits = new Set<Edit>();
  readonly #signposts = new Signposts();
  /** How many steps the walks have tried from pairs that were charted already. */
  #retraced = 0;
  #parts = 0;
  #rest: Delta | undefined;

  constructor(tools: Tools, exact: Solver, source: Side) {
    this.#tools = tools;
    this.#exact = exact;
    this.#source = source;
  }

  /** Each edit once, by its shortest way from the root. */
  findings(root: Both<Schema>): Finding[] {
    // Signposts are put up once the walks have cost as much as they will.
    if (this.#retraced <= this.#edits.size * this.#signposts.size) return this.#walk(root, "all");
    const pair = this.#pair(root);
    if (!pair.charted) this.#walk(root, "uncharted");
    return pair.charted ? this.#signposts.findings(pair.index, this.#edits) : this.#walk(root, "all");
  }

  #walk(root: Both<Schema>, through: "all" | "uncharted"): Finding[] {
    const walk = ++this.#walks;
    const lastWalks = this.#lastWalks;
    const found = new Map<Edit, Finding>();
    const queue: Pair[] = [];
    let uncharted = 0;
    const arrive = (pair: Pair, from: Pair | undefined, steps: readonly Step[]): void => {
      lastWalks[pair.index] = walk;
      pair.from = from;
      pair.steps = steps;
      queue.push(pair);
      if (!pair.charted) uncharted++;
      for (const finding of this.#resultOf(pair).findings) {
        if (!found.has(finding.edit))
          found.set(finding.edit, { ...finding, steps: [...stepsTo(pair), ...finding.steps] });
      }
    };
    arrive(this.#pair(root), undefined, []);
    for (const pair of queue) {
      // Where every operation reaches every schema, going on to the end each time is costly.
      if (uncharted === 0 && found.size === this.#edits.size) break;
      if (!pair.charted) uncharted--;
      const { onward, indexes } = this.#resultOf(pair);
      if (pair.charted) this.#retraced += indexes.length;
      for (let at = 0; at < indexes.length; at++) {
        if (lastWalks[indexes[at] as number] === walk) continue;
        const route = onward[at] as Route;
        if (through === "all" || !route.pair.charted) arrive(route.pair, pair, route.steps);
      }
    }
    for (const pair of queue) {
      if (!pair.charted) this.#signposts.add({ ...this.#resultOf(pair), index: pair.index });
      pair.charted = true;
    }
    return [...found.values()];
  }

  #resultOf(pair: Pair): Result {
    if (pair.result) return pair.result;
    const { findings, onward } = this.#examine(pair);
    for (const { edit } of findings) this.#edits.add(edit);
    return (pair.result = { findings, onward, indexes: onward.map((route) => route.pair.index) });
  }

  #pair(schemas: Both<Schema>): Pair {
    return remember(this.#pairs, `${schemas.old.id} ${schemas.new.id}`, () => ({
      index: this.#lastWalks.push(0) - 1,
      schemas,
      charted: false,
      steps: [],
    }));
  }

  #delta(pair: Pair): Delta {
    const { congruence } = this.#tools;
    if (pair.delta) return pair.delta;
    if (this.#parts > maxParts) {
      // All that is left is one change.
      this.#rest ??= {
        edits: [undecided(pair.schemas, "the schemas have too many parts to go through")],
        steps: [],
      };
      return this.#rest;
    }
    try {
      const delta = deltaOf(this.#tools, pair.schemas);
      this.#parts += 1 + delta.steps.length;
      const steps = delta.steps.filter(({ schemas }) => !congruence.schemas(schemas.old, schemas.new));
      return (pair.delta = { ...delta, steps });
    } catch (error) {
      if (!(error instanceof Undecided)) throw error;
      return (pair.delta = { edits: [undecided(pair.schemas, error.message)], steps: [] });
    }
  }

  #examine(root: Pair): Omit<Result, "indexes"> {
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
    const scope = { visits, whole: onward.length === 0, source: this.#source };
    return { findings: settle({ ...scope, tools: this.#tools, exact: this.#exact }), onward };
  }
}

function stepsTo(end: Pair): Step[] {
  const legs: (readonly Step[])[] = [];
  for (let pair: Pair | undefined = end; pair; pair = pair.from) legs.push(pair.steps);
  const steps: Step[] = [];
  for (const leg of legs.reverse()) for (const step of leg) steps.push(step);
  return steps;
}
