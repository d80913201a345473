// Which schemas apply to one property or one item.
import { groupBy } from "../model/memo.ts";
import {
  type Constraint,
  flatten,
  isUnconstrained,
  kindsIn,
  type Only,
  type Schema,
  select,
} from "./constraints.ts";
import { matches } from "./strings/match.ts";

export function covers(others: Only<"others">, name: string): boolean {
  if (others.names.has(name)) return false;
  if (others.matching !== undefined && !matches(others.matching, name)) return false;
  return !others.patterns.some((pattern) => matches(pattern, name));
}

/** Whether other properties are described, and neither left open nor forbidden. Any name can then occur. */
export const isMap = ({ schema }: Only<"others">): boolean =>
  !isUnconstrained(schema) && kindsIn(flatten(schema)) !== 0;

export interface Properties {
  declared: ReadonlyMap<string, Only<"property">[]>;
  required: ReadonlyMap<string, Only<"required">[]>;
  others: Only<"others">[];
  schemasOf(name: string): Schema[];
}

export function propertiesIn(constraints: readonly Constraint[]): Properties {
  const declared = groupBy(select(constraints, "property"), ({ name }) => name);
  const others = select(constraints, "others");
  return {
    declared,
    required: groupBy(select(constraints, "required"), ({ name }) => name),
    others,
    schemasOf: (name) =>
      [...(declared.get(name) ?? []), ...others.filter((each) => covers(each, name))].map(
        ({ schema }) => schema,
      ),
  };
}

export function itemSchemas(constraints: readonly Constraint[], index: number): Schema[] {
  return constraints.flatMap((each) =>
    (each.is === "item" && each.index === index) || (each.is === "tail" && each.from <= index)
      ? [each.schema]
      : [],
  );
}

/** The index from which all items are treated alike. */
export function tupleLength(constraints: readonly Constraint[]): number {
  return constraints.reduce(
    (length, each) => Math.max(length, each.is === "item" ? each.index + 1 : "from" in each ? each.from : 0),
    0,
  );
}
