// `unevaluatedProperties` and `unevaluatedItems`, restated with constraints that need no annotations.
import { child } from "../../model/json.ts";
import { groupBy } from "../../model/memo.ts";
import {
  all,
  anyOf,
  anything,
  type Constraint,
  not,
  type Origin,
  type Schema,
  schemaOf,
  select,
} from "../constraints.ts";
import { covers, tupleLength } from "../members.ts";
import type { Site } from "./site.ts";

/** Constraints that evaluate members of the value wherever all of `guards` hold. */
interface Evaluator {
  guards: Schema[];
  constraints: readonly Constraint[];
}

const maxEvaluators = 500;
const reading = new WeakSet<object>();

export function readUnevaluated(site: Site, siblings: readonly Constraint[]): Constraint[] {
  const properties = child(site.at, "unevaluatedProperties");
  const items = child(site.at, "unevaluatedItems");
  // A schema that applies itself to the same value would be read without end.
  if ((!properties && !items) || reading.has(site.raw)) return [];
  reading.add(site.raw);
  const evaluators = findEvaluators(siblings);
  reading.delete(site.raw);
  if (evaluators.length > maxEvaluators) {
    const origin = site.origin(properties ? "unevaluatedProperties" : "unevaluatedItems");
    return [{ is: "unknown", reason: `\`${origin.keyword}\` depends on too many subschemas`, origin }];
  }
  return [
    ...(properties
      ? restOfObject(evaluators, site.member(properties), site.origin("unevaluatedProperties"))
      : []),
    ...(items ? restOfArray(evaluators, site.member(items), site.origin("unevaluatedItems")) : []),
  ];
}

function findEvaluators(siblings: readonly Constraint[]): Evaluator[] {
  const found = [{ guards: [] as Schema[], constraints: siblings, via: [] as Schema[] }];
  for (const { guards, constraints, via } of found) {
    if (found.length > maxEvaluators) break;
    const add = (schema: Schema, ...more: Schema[]): void => {
      if (via.includes(schema)) return;
      found.push({ guards: [...guards, ...more], constraints: schema.constraints, via: [...via, schema] });
    };
    for (const constraint of constraints) {
      if (constraint.is === "all") constraint.schemas.forEach((schema) => add(schema));
      if (constraint.is === "union") constraint.branches.forEach((branch) => add(branch, branch));
      if (constraint.is !== "condition") continue;
      add(constraint.when, constraint.when);
      add(constraint.then, constraint.when);
      add(constraint.otherwise, not(constraint.when));
    }
  }
  return found;
}

const isCertain = ({ guards }: Evaluator): boolean => guards.length === 0;

/** The constraint, lifted wherever one of the evaluators applies. */
function unless(evaluators: Evaluator[], constraint: Constraint): Constraint[] {
  if (evaluators.some(isCertain)) return [];
  if (evaluators.length === 0) return [constraint];
  const when = schemaOf(anyOf(evaluators.map(({ guards }) => schemaOf(all(...guards)))));
  return [
    { is: "condition", when, then: anything, otherwise: schemaOf(constraint), origin: constraint.origin },
  ];
}

function restOfObject(evaluators: Evaluator[], schema: Schema, origin: Origin): Constraint[] {
  if (schema.written?.at.value === true)
    return [{ is: "others", names: new Set(), patterns: [], schema, origin }];
  const ofAll = evaluators.filter(({ constraints }) =>
    select(constraints, "others").some((each) => each.matching === undefined),
  );
  const index = (keysOf: (constraints: readonly Constraint[]) => string[]): Map<string, Evaluator[]> => {
    const uses = evaluators.flatMap((by) => keysOf(by.constraints).map((key) => ({ key, by })));
    return new Map(
      [...groupBy(uses, ({ key }) => key)].map(([key, group]) => [key, group.map(({ by }) => by)]),
    );
  };
  const byName = index((constraints) => select(constraints, "property").map(({ name }) => name));
  const byPattern = index((constraints) =>
    select(constraints, "others").flatMap((each) => each.matching ?? []),
  );
  const names = new Set(byName.keys());
  const ofPattern = (name: string): Evaluator[] =>
    evaluators.filter(({ constraints }) => select(constraints, "others").some((each) => covers(each, name)));
  return [
    ...unless(ofAll, { is: "others", names, patterns: [...byPattern.keys()], schema, origin }),
    ...[...byName].flatMap(([name, by]) =>
      unless([...by, ...ofAll, ...ofPattern(name)], { is: "property", name, schema, origin }),
    ),
    ...[...byPattern].flatMap(([matching, by]) => {
      const patterns = [...byPattern]
        .filter(([, others]) => others.some(isCertain))
        .map(([pattern]) => pattern);
      return unless([...by, ...ofAll], { is: "others", matching, names, patterns, schema, origin });
    }),
  ];
}

function restOfArray(evaluators: Evaluator[], rest: Schema, origin: Origin): Constraint[] {
  const contained = evaluators
    .filter(isCertain)
    .flatMap(({ constraints }) => select(constraints, "contains"));
  const schema =
    contained.length > 0 ? schemaOf(anyOf([rest, ...contained.map((each) => each.schema)])) : rest;
  const reach = ({ constraints }: Evaluator): number =>
    select(constraints, "tail").length > 0 ? Infinity : tupleLength(constraints);
  const starts = [...new Set(evaluators.map(reach))].filter(Number.isFinite);
  return starts.flatMap((from) =>
    unless(
      evaluators.filter((each) => reach(each) > from),
      { is: "tail", from, schema, origin },
    ),
  );
}
