// Under a union or a condition an edit may break nothing, and a break may show in no edit. The solver settles both.
import {
  all,
  anyOf,
  flatten,
  isLogic,
  not,
  type Only,
  type Schema,
  schemaOf,
  select,
  type Side,
} from "../constraints.ts";
import { mayOverlap } from "../disjoint.ts";
import type { Solver } from "../solve/solver.ts";
import {
  both,
  type Both,
  type Delta,
  type Edit,
  type Evidence,
  opposite,
  placeOf,
  type Step,
  type Tools,
} from "./edit.ts";
import { seekLikely } from "./presumption.ts";
import { variantsOf } from "./variants.ts";

/** An edit as seen from the root of a walk. Its goals are for the edited value: `steps` lead there. */
export interface Finding {
  edit: Edit;
  steps: readonly Step[];
  schemas: Both<Schema>;
}

export interface Visit extends Omit<Finding, "edit"> {
  delta: Delta;
}

/** An entangled pair, and the pairs at and below it. */
interface Scope {
  visits: Visit[];
  /** Whether the visits are all that differ. */
  whole: boolean;
  source: Side;
  tools: Tools;
  exact: Solver;
}

export function liftGoal(goal: Schema | undefined, steps: readonly Step[], side: Side): Schema | undefined {
  return steps.reduceRight((inner, step) => inner && step.lift(inner, side), goal);
}

export function settle(scope: Scope): Finding[] {
  const { visits, source, tools } = scope;
  const findings = visits.flatMap((visit) =>
    visit.delta.edits.flatMap((edit) => confirm(scope, visit, edit, tools.solver)),
  );
  const harmful = findings.filter(({ edit }) => edit.evidence?.[source]);
  if (harmful.some(({ edit }) => edit.kind !== "enum-value-added")) return findings;
  // A search for any value at all would only find again what is told elsewhere.
  const overlapsOnly = harmful.length > 0 || !scope.whole;
  const hidden = residue(scope, source, overlapsOnly);
  if (hidden.length > 0 || findings.length > 0 || overlapsOnly) return [...findings, ...hidden];
  return residue(scope, opposite(source), false).filter(
    ({ edit }) => !edit.evidence?.[opposite(source)]?.doubt,
  );
}

function confirm({ visits }: Scope, { schemas, steps }: Visit, edit: Edit, solver: Solver): Finding[] {
  const claimed = edit.evidence;
  // Asked at the root alone, an edit that its own union makes up for could be blamed for a break elsewhere.
  const enclosing = visits
    .filter((outer) => outer.delta.entangled && outer.steps.every((step, index) => step === steps[index]))
    .reverse();
  const isMadeUpFor = (outer: Visit, side: Side): boolean => {
    const goal = liftGoal(claimed?.[side]?.goal, steps.slice(outer.steps.length), side);
    const [source, target] = [outer.schemas[side], outer.schemas[opposite(side)]];
    return goal !== undefined && solver.solve([source, goal, not(target)]).is === "none";
  };
  const evidence = both((side) =>
    enclosing.some((outer) => isMadeUpFor(outer, side)) ? undefined : claimed?.[side],
  );
  if (evidence.old === claimed?.old && evidence.new === claimed?.new) return [{ schemas, steps, edit }];
  const edits = evidence.old || evidence.new ? [{ ...edit, evidence }] : (edit.otherwise ?? []);
  return edits.map((each) => ({ schemas, steps, edit: each }));
}

/** The innermost place where one version has a value that the other rejects. */
function residue(scope: Scope, side: Side, overlapsOnly: boolean): Finding[] {
  const { visits, tools } = scope;
  // Where each part fits into its counterpart the whole does too, unless branches have come to overlap.
  const excused =
    !overlapsOnly && visits.some(({ delta }) => delta.edits.some(({ evidence }) => evidence?.[side]));
  let doubtful: Finding[] = [];
  for (const visit of (scope.whole ? visits : visits.slice(0, 1))
    .filter(({ delta }) => delta.entangled)
    .reverse()) {
    const { schemas, delta } = visit;
    const overlapping = overlappingUnions(schemas[opposite(side)]);
    if (!excused && (overlapping.length === 0 || (!scope.whole && delta.edits.length === 0))) continue;
    // A loose `oneOf` is forgiven where it was there before, not where the new version brings it in.
    const loose = both((each) =>
      overlappingUnions(schemas[each]).some((union) => !union.tagged && tools.isLoose(union)),
    );
    const solver = side === "old" && loose.new && !loose.old ? scope.exact : tools.solver;
    const rejected = not(schemas[opposite(side)]);
    const inSomeBranch = overlapping.slice(0, 1).map(({ branches }) => anyOf(branches));
    const goal = overlapsOnly
      ? schemaOf(all(...overlapping.slice(0, 1).map((union) => not(schemaOf(union)))), ...inSomeBranch)
      : rejected;
    const evidence = seekLikely({ ...tools, solver }, goal, schemas[side], rejected);
    const findings = evidence
      ? confirm(scope, visit, unexplained(schemas, { [side]: evidence }), solver)
      : [];
    if (findings.length > 0 && !evidence?.doubt) return findings;
    if (doubtful.length === 0) doubtful = findings;
  }
  return doubtful;
}

function overlappingUnions(schema: Schema): Only<"union">[] {
  const nested = variantsOf(schema).flatMap(({ route }) => route.map(({ union }) => union));
  return [...new Set([...select(flatten(schema), "union"), ...nested])].filter(mayOverlap);
}

export function undecided(schemas: Both<Schema>, doubt: string): Edit {
  return unexplained(schemas, { old: { doubt }, new: { doubt } });
}

function unexplained(schemas: Both<Schema>, evidence: Partial<Both<Evidence>>): Edit {
  const place = placeOf(both((side) => flatten(schemas[side]).filter(isLogic)));
  const describe = (subject: string): string => {
    if ((evidence.old ?? evidence.new)?.doubt) return `the schema of ${subject} changed`;
    if (!evidence.old) return `${subject} allows values that it did not`;
    const overlap = place.origin?.keyword === "oneOf" && place.side === "new";
    return `${subject} no longer allows some values${overlap ? ": they match more than one branch of `oneOf`, or none" : ""}`;
  };
  return { kind: "constraint", describe, evidence, ...place };
}
