import {
  type Constraint,
  not,
  ofKinds,
  type Only,
  type Schema,
  schemaOf,
  select,
  sizeRange,
  withProperty,
} from "../constraints.ts";
import { covers, propertiesIn } from "../members.ts";
import { byKey, Kind } from "../values.ts";
import type { Way } from "./choices.ts";
import { found, none, type Outcome, type Task, unknown } from "./outcome.ts";

const maxProperties = 1000;
const notFound = unknown("no object was found that tells them apart");
const aName = schemaOf(ofKinds(Kind.string), { is: "note", topic: "examples", value: ["extra", "other"] });

const matching = (source: string): Constraint => ({ is: "pattern", source });
const failing = (constraint: Constraint): Constraint => ({ is: "fails", constraint });
const nameSchemas = ({ constraints }: Task): Schema[] =>
  select(constraints, "names").map(({ schema }) => schema);

/** Builds the smallest object that it can. The caller checks it against the constraints. */
export function buildObject(task: Task): Outcome {
  const properties = propertiesIn(task.constraints);
  const { min, max } = sizeRange(task.constraints, "properties");
  if (Math.max(min, properties.required.size) > max) return none;
  const spelling = nameSchemas(task);
  const valueOf = (name: string): Outcome => {
    if (task.mentions().isPresumedAbsent(name)) return none;
    const named =
      spelling.length > 0 && task.solve([...spelling, schemaOf({ is: "enum", values: byKey([name]) })], "");
    return named && named.is !== "found" ? named : task.solve(properties.schemasOf(name), name);
  };

  const members = new Map<string, unknown>();
  let doubt: Outcome | undefined;
  // The latest demand is the likeliest to be impossible.
  for (const name of [...properties.required.keys()].reverse()) {
    const outcome = valueOf(name);
    if (outcome.is === "none") return none;
    if (outcome.is === "found") members.set(name, outcome.value);
    else doubt ??= outcome;
  }
  if (doubt) return doubt;
  if (min > maxProperties) return unknown("only a very large object could tell them apart");

  const tried = new Set(members.keys());
  const add = (name: string): void => {
    if (tried.has(name) || members.size >= min) return;
    tried.add(name);
    const outcome = valueOf(name);
    if (outcome.is === "found") members.set(name, outcome.value);
    if (outcome.is === "unknown") doubt = outcome;
  };
  for (const name of properties.declared.keys()) add(name);
  for (const shape of members.size < min ? nameShapes(properties.others) : []) {
    for (let size = -1; size < members.size && members.size < min;) {
      size = members.size;
      const name = freshName(task, shape, tried);
      if (name.is === "found") add(name.value as string);
    }
  }
  if (members.size < min) return doubt ?? (canHaveUnnamed(task, [], { patterns: [] }) ? notFound : none);
  const order = new Set([...properties.declared.keys(), ...properties.required.keys(), ...members.keys()]);
  return found(
    Object.fromEntries(
      [...order].filter((name) => members.has(name)).map((name) => [name, members.get(name)]),
    ),
  );
}

/** The ways to break `additionalProperties`, `patternProperties` or `propertyNames`: one for each name worth trying. */
export function waysToOffend(task: Task, rule: Only<"others" | "names">): { ways: Way[]; doubt?: Outcome } {
  const { others, required } = propertiesIn(task.constraints);
  const known = new Set([
    ...task.mentions().names(),
    ...required.keys(),
    ...(rule.is === "others" ? rule.names : []),
  ]);
  const scope = rule.is === "others" ? rule : { patterns: [], matching: undefined };
  const inScope: Constraint[] =
    rule.is === "names"
      ? [{ is: "not", schema: rule.schema }]
      : [
          ...rule.patterns.map((source) => failing(matching(source))),
          ...(rule.matching === undefined ? [] : [matching(rule.matching)]),
        ];
  const fresh = nameShapes(others).map((shape) => freshName(task, [...inScope, ...shape], known));
  const names = [...fresh.flatMap((name) => (name.is === "found" ? [name.value as string] : [])), ...known];
  const isOffending = (name: string): boolean =>
    rule.is === "others"
      ? covers(rule, name)
      : task.solve([not(rule.schema), schemaOf({ is: "enum", values: byKey([name]) })], "").is === "found";
  const ways = names
    .filter(isOffending)
    .map((name): Way =>
      rule.is === "others" ? withProperty(name, not(rule.schema)) : [{ is: "required", name }],
    );
  // One unmentioned name stands for all, unless spelling matters.
  const complete =
    (rule.is === "others" &&
      !task.mentions().spelling() &&
      scope.matching === undefined &&
      scope.patterns.length === 0) ||
    fresh.every((name) => name.is === "none") ||
    !canHaveUnnamed(task, rule.is === "others" ? [not(rule.schema)] : [], scope);
  return { ways, doubt: complete ? undefined : unknown("no property name was found that tells them apart") };
}

/** Names that match none of the patterns in use, then names that match each. */
function nameShapes(others: Only<"others">[]): Constraint[][] {
  const patterns = [...new Set(others.flatMap((each) => each.matching ?? []))].map(matching);
  return [patterns.map(failing), ...patterns.map((pattern) => [pattern])];
}

function freshName(task: Task, shape: Constraint[], taken: ReadonlySet<string>): Outcome {
  const unused = failing({ is: "enum", values: byKey([...taken]) });
  return task.solve([aName, ...nameSchemas(task), schemaOf(unused, ...shape)], "");
}

/** False only if no property in the scope, other than those mentioned by name, can have a value that meets `demands`. */
function canHaveUnnamed(
  task: Task,
  demands: Schema[],
  scope: Pick<Only<"others">, "matching" | "patterns">,
): boolean {
  const others = select(task.constraints, "others");
  const patterns = [...new Set(others.flatMap((each) => each.matching ?? []))];
  const cases = [undefined, ...patterns.filter((pattern) => !scope.patterns.includes(pattern))];
  return cases.some((matched) => {
    const matches = [matched, scope.matching];
    const misses = matched === undefined ? [...patterns, ...scope.patterns] : scope.patterns;
    if (scope.matching !== undefined && misses.includes(scope.matching)) return false;
    const certain = others.filter(
      (each) =>
        (each.matching === undefined || matches.includes(each.matching)) &&
        each.patterns.every((pattern) => misses.includes(pattern)),
    );
    return task.solve([...certain.map(({ schema }) => schema), ...demands], "").is !== "none";
  });
}
