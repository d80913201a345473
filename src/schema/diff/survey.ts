// Walks two schemas side by side, and keeps the edits that still matter when unions and conditions have had their say.
import { flatten, isLogic, not, type Schema, select, type Side, Undecided } from "../constraints.ts";
import { remember } from "../memo.ts";
import type { Solver } from "../solve/solver.ts";
import { deltaOf } from "./delta.ts";
import {
  both,
  type Both,
  type Delta,
  type Edit,
  type Evidence,
  opposite,
  placeOf,
  seek,
  type Step,
  type Tools,
} from "./edit.ts";

/** An edit as seen from the root of a walk. Its goals are for the edited value: `steps` lead there. */
export interface Finding {
  edit: Edit;
  steps: readonly Step[];
  schemas: Both<Schema>;
}

interface Visit {
  schemas: Both<Schema>;
  steps: readonly Step[];
}

const maxVisits = 50_000;
const keyOf = (schemas: Both<Schema>): string => `${schemas.old.id} ${schemas.new.id}`;

export function liftGoal(goal: Schema | undefined, steps: readonly Step[], side: Side): Schema | undefined {
  return steps.reduceRight((inner, step) => inner && step.lift(inner, side), goal);
}

export class Survey {
  readonly #tools: Tools;
  readonly #exact: Solver;
  /** The version whose values must all be valid in the other. */
  readonly #source: Side;
  readonly #deltas = new Map<string, Delta>();
  readonly #settled = new Map<string, Finding[]>();

  constructor(tools: Tools, exact: Solver, source: Side) {
    this.#tools = tools;
    this.#exact = exact;
    this.#source = source;
  }

  findings(root: Both<Schema>): Finding[] {
    return this.#walk(root, false).flatMap(({ schemas, steps }) => {
      const { edits, entangled } = this.#delta(schemas);
      if (!entangled) return edits.map((edit) => ({ edit, steps, schemas }));
      const settled = remember(this.#settled, keyOf(schemas), () => this.#settle(schemas));
      return settled.map((finding) => ({ ...finding, steps: [...steps, ...finding.steps] }));
    });
  }

  #delta(schemas: Both<Schema>): Delta {
    return remember(this.#deltas, keyOf(schemas), () => {
      try {
        const delta = deltaOf(this.#tools, schemas);
        return {
          ...delta,
          steps: delta.steps.filter(
            (step) => !this.#tools.congruence.schemas(step.schemas.old, step.schemas.new),
          ),
        };
      } catch (error) {
        if (!(error instanceof Undecided)) throw error;
        return {
          edits: [
            unexplained(
              schemas,
              both(() => ({ doubt: error.message })),
            ),
          ],
          steps: [],
        };
      }
    });
  }

  /** Each pair that differs, once, by its shortest way from the root. */
  #walk(root: Both<Schema>, throughEntangled: boolean): Visit[] {
    const visits = new Map<string, Visit>([[keyOf(root), { schemas: root, steps: [] }]]);
    for (const { schemas, steps } of visits.values()) {
      const delta = this.#delta(schemas);
      if (visits.size > maxVisits)
        throw new Undecided("the schemas have too many combinations to go through");
      if (delta.entangled && !throughEntangled) continue;
      for (const step of delta.steps)
        remember(visits, keyOf(step.schemas), () => ({ schemas: step.schemas, steps: [...steps, step] }));
    }
    return [...visits.values()];
  }

  /** Holds each edit at or below an entangled pair against the whole pair, then looks for what no edit explains. */
  #settle(root: Both<Schema>): Finding[] {
    const visits = this.#walk(root, true);
    const findings = visits.flatMap((visit) =>
      this.#delta(visit.schemas).edits.flatMap((edit) =>
        this.#confirm(root, visit, edit, this.#tools.solver),
      ),
    );
    const source = this.#source;
    if (findings.some(({ edit }) => edit.evidence?.[source])) return findings;
    const entangled = visits.filter(({ schemas }) => this.#delta(schemas).entangled).reverse();
    const residue = this.#residue(root, entangled, source);
    if (residue.length > 0 || findings.length > 0) return [...findings, ...residue];
    return this.#residue(root, entangled, opposite(source)).filter(
      ({ edit }) => !edit.evidence?.[opposite(source)]?.doubt,
    );
  }

  /** The innermost place where one version has a value that the other rejects. */
  #residue(root: Both<Schema>, visits: Visit[], side: Side): Finding[] {
    let doubtful: Finding[] = [];
    for (const visit of visits) {
      const { schemas } = visit;
      // An overlap that the new version brings in is meant no more than any other mistake.
      const overlaps = both((each) =>
        select(flatten(schemas[each]), "union").some((union) => !union.tagged && this.#tools.isLoose(union)),
      );
      const solver = side === "old" && overlaps.new && !overlaps.old ? this.#exact : this.#tools.solver;
      const evidence = seek({ ...this.#tools, solver }, not(schemas[opposite(side)]), schemas[side]);
      const findings = evidence
        ? this.#confirm(root, visit, unexplained(schemas, { [side]: evidence }), solver)
        : [];
      if (findings.length > 0 && !evidence?.doubt) return findings;
      if (doubtful.length === 0) doubtful = findings;
    }
    return doubtful;
  }

  #confirm(root: Both<Schema>, visit: Visit, edit: Edit, solver: Solver): Finding[] {
    const claimed = edit.evidence;
    if (!claimed) return [{ ...visit, edit }];
    const evidence = both((side) => {
      const goal = liftGoal(claimed[side]?.goal, visit.steps, side);
      return goal && solver.solve([root[side], goal, not(root[opposite(side)])]).is === "none"
        ? undefined
        : claimed[side];
    });
    if (evidence.old || evidence.new) return [{ ...visit, edit: { ...edit, evidence } }];
    return (edit.otherwise ?? []).map((other) => ({ ...visit, edit: other }));
  }
}

export function unexplained(schemas: Both<Schema>, evidence: Partial<Both<Evidence>>): Edit {
  const place = placeOf(both((side) => flatten(schemas[side]).filter(isLogic)));
  const keyword = place.origin?.keyword;
  const describe = (subject: string): string => {
    if ((evidence.old ?? evidence.new)?.doubt) return `the schema of ${subject} changed`;
    const where =
      keyword === "oneOf" && place.side === "new" && evidence.old
        ? ": they match no branch of `oneOf`, or more than one"
        : "";
    return evidence.old
      ? `${subject} no longer allows some values${where}`
      : `${subject} allows values that it did not`;
  };
  return { kind: "constraint", describe, evidence, ...place };
}
