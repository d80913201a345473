import { type Constraint, kindsIn, noteOn, select } from "../constraints.ts";
import { keyOf, Kind, kindOf } from "../values.ts";
import { buildArray } from "./arrays.ts";
import { numberCandidates } from "./numbers.ts";
import { buildObject } from "./objects.ts";
import { type Candidates, chain, none, type Task, unknown } from "./outcome.ts";
import { stringCandidates } from "./strings.ts";

const longestExample = 100;

/** Without a `type`, the keywords tell which kind the author had in mind. */
export function kindsToTry(constraints: readonly Constraint[]): number[] {
  const meant = constraints.some(({ is }) => is === "property" || is === "required") ? [Kind.object] : [];
  const allowed = kindsIn(constraints);
  return [...new Set([...meant, ...Object.values(Kind)])].filter((kind) => kind & allowed);
}

/** Values of one kind that may meet the task's constraints, the most natural first. */
export function candidatesFor(task: Task, kind: number): Candidates {
  const listed = select(task.constraints, "enum")[0];
  if (listed)
    return { values: [...listed.values.values()].filter((value) => kindOf(value) === kind), otherwise: none };
  if (kind === Kind.null) return { values: [null], otherwise: none };
  if (kind === Kind.boolean) return { values: [true, false], otherwise: none };
  if (kind === Kind.array || kind === Kind.object) {
    const outcome = kind === Kind.array ? buildArray(task) : buildObject(task);
    if (outcome.is !== "found") return { values: [], otherwise: outcome };
    return {
      values: [outcome.value, ...grown(task, kind, outcome.value)],
      otherwise: unknown("no value was found that tells them apart"),
    };
  }
  const { values, otherwise } =
    kind === Kind.string ? stringCandidates(task) : numberCandidates(task.constraints, kind);
  return { values: chain(documented(task.constraints, kind), values), otherwise };
}

/** Where certain values are ruled out, the smallest may be among them, and larger ones are not. */
function grown(task: Task, kind: number, smallest: unknown): unknown[] {
  const excluded = select(task.constraints, "fails").flatMap(({ constraint }) =>
    constraint.is === "enum" ? [...constraint.values.values()] : [],
  );
  const rivals = excluded.filter((value) => kindOf(value) === kind);
  if (rivals.length === 0) return [];
  const limit = Math.max(...[smallest, ...rivals].map((value) => Object.keys(value as object).length)) + 1;
  const larger: Constraint = {
    is: "bound",
    measure: kind === Kind.array ? "items" : "properties",
    end: "min",
    limit,
  };
  const outcome = (kind === Kind.array ? buildArray : buildObject)({
    ...task,
    constraints: [...task.constraints, larger],
  });
  return outcome.is === "found" ? [outcome.value] : [];
}

function documented(constraints: readonly Constraint[], kind: number): unknown[] {
  const examples = (noteOn(constraints, "examples")?.value ?? []) as unknown[];
  return [...examples, noteOn(constraints, "default")?.value].filter(
    (value) =>
      kindOf(value) === kind && (typeof value === "string" ? value : keyOf(value)).length <= longestExample,
  );
}
