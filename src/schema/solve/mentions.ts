import {
  type Constraint,
  flatten,
  isLogic,
  isUnconstrained,
  kindsIn,
  type Only,
  type Schema,
  subschemas,
} from "../constraints.ts";
import { covers } from "../members.ts";

/** What the schemas of one search say about property names, in any branch. */
export interface Mentions {
  names: ReadonlySet<string>;
  /** Whether any name is treated specially for how it is spelled. */
  spelling: boolean;
  /** Declared only by the version that is to reject the value, and so never sent. */
  isPresumedAbsent(name: string): boolean;
}

export function mentionsIn(schemas: readonly Schema[]): Mentions {
  const own = reach(schemas, (each) => each.is !== "not" || each.origin !== undefined);
  const rejecting = own.flatMap((each) => (each.is === "not" && !each.origin ? [each.schema] : []));
  const others = reach(rejecting, () => true);
  // A first condition on an undeclared property constrains it, and does not declare it.
  const declaring = own.some(({ is }) => is === "condition")
    ? others
    : reach(rejecting, ({ is }) => is !== "condition");
  const namesIn = (constraints: Constraint[]): string[] =>
    constraints.flatMap((each) => {
      if (each.is === "property" || each.is === "required") return [each.name];
      const inner = each.is === "fails" ? each.constraint : each;
      return inner.is === "others" && constraints === others ? [...inner.names] : [];
    });
  const declared = new Set(namesIn(own));
  const newcomers = new Set(declaring.flatMap((each) => (each.is === "property" ? [each.name] : [])));
  const maps = own.filter(
    (each): each is Only<"others"> =>
      each.is === "others" && !isUnconstrained(each.schema) && kindsIn(flatten(each.schema)) !== 0,
  );
  return {
    names: new Set([...declared, ...namesIn(others)]),
    spelling: [...own, ...others].some(
      (each) =>
        each.is === "names" ||
        (each.is === "others" && (each.matching !== undefined || each.patterns.length > 0)),
    ),
    isPresumedAbsent: (name) =>
      newcomers.has(name) && !declared.has(name) && !maps.some((map) => covers(map, name)),
  };
}

/** The constraints on the value itself, in all branches. */
function reach(start: readonly Schema[], enters: (logic: Constraint) => boolean): Constraint[] {
  const schemas = new Set(start);
  const constraints: Constraint[] = [];
  for (const schema of schemas) {
    for (const constraint of flatten(schema)) {
      constraints.push(constraint);
      if (isLogic(constraint) && enters(constraint))
        subschemas(constraint).forEach((each) => schemas.add(each));
    }
  }
  return constraints;
}
