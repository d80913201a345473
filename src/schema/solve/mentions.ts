import { type Constraint, flatten, isLogic, type Schema, select, subschemas } from "../constraints.ts";
import { covers, isMap } from "../members.ts";

/** What the schemas of one search say about property names, in any branch. */
export interface Mentions {
  names(): ReadonlySet<string>;
  /** Whether any name is treated specially for how it is spelled. */
  spelling(): boolean;
  /** Declared only by the version that is to reject the value, and so never sent. */
  isPresumedAbsent(name: string): boolean;
}

export function mentionsIn(schemas: readonly Schema[]): Mentions {
  const own = reach(schemas, (each) => each.is !== "not" || each.origin !== undefined);
  const rejecting = select(own, "not").flatMap(({ origin, schema }) => (origin ? [] : [schema]));
  const others = reach(rejecting, () => true);
  // A first condition on an undeclared property constrains it, and does not declare it.
  const declaring = own.some(({ is }) => is === "condition")
    ? others
    : reach(rejecting, ({ is }) => is !== "condition");
  const newcomers = new Set(select(declaring, "property").map(({ name }) => name));
  let declared: Set<string> | undefined;
  return {
    names: () => new Set([...namesIn(own, false), ...namesIn(others, true)]),
    spelling: () =>
      [...own, ...others].some(
        (each) =>
          each.is === "names" ||
          (each.is === "others" && (each.matching !== undefined || each.patterns.length > 0)),
      ),
    isPresumedAbsent: (name) =>
      newcomers.has(name) &&
      !(declared ??= new Set(namesIn(own, false))).has(name) &&
      !select(own, "others").some((each) => isMap(each) && covers(each, name)),
  };
}

function namesIn(constraints: Constraint[], withExempted: boolean): string[] {
  const names: string[] = [];
  for (const each of constraints) {
    const inner = each.is === "fails" ? each.constraint : each;
    if (each.is === "property" || each.is === "required") names.push(each.name);
    else if (withExempted && inner.is === "others") for (const name of inner.names) names.push(name);
  }
  return names;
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
