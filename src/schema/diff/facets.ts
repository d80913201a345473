// Compares constraints that speak of the same thing, and asks the solver what the difference comes to.
import { isObject, type JsonObject } from "../../model/json.ts";
import {
  type Constraint,
  flatten,
  not,
  ofKinds,
  schemaOf,
  select,
  type Side,
  subschemas,
} from "../constraints.ts";
import { groupBy } from "../memo.ts";
import { keyOf } from "../values.ts";
import {
  both,
  type Both,
  type Edit,
  type Evidence,
  opposite,
  placeOf,
  seek,
  type Shapes,
  type Tools,
} from "./edit.ts";
import { code, list, literal } from "./words.ts";

/** Undefined for what is compared elsewhere. */
function facetOf(constraint: Constraint): string | undefined {
  switch (constraint.is) {
    case "bound":
      return `${constraint.end} ${constraint.measure}`;
    case "enum":
    case "multipleOf":
    case "pattern":
    case "format":
    case "unique":
    case "names":
    case "unknown":
      return constraint.is;
    default:
      return undefined;
  }
}

export function compareFacets(tools: Tools, shapes: Shapes, kinds: number): Edit[] {
  const facets = both((side) => groupBy(shapes[side], facetOf));
  return [...new Set([...facets.old.keys(), ...facets.new.keys()])].flatMap((facet) =>
    facet === undefined
      ? []
      : compareFacet(
          tools,
          shapes,
          kinds,
          both((side) => facets[side].get(facet) ?? []),
        ),
  );
}

/** Each version's constraints that the other does not have too. */
export function unshared<Each extends Constraint>(
  tools: Tools,
  constraints: Both<readonly Each[]>,
): Both<Each[]> {
  return both((side) =>
    constraints[side].filter(
      (ours) => !constraints[opposite(side)].some((theirs) => tools.congruence.constraints(ours, theirs)),
    ),
  );
}

export function compareFacet(tools: Tools, shapes: Shapes, kinds: number, facet: Shapes): Edit[] {
  const edited = unshared(tools, facet);
  const evidence = both((side): Evidence | undefined => {
    const theirs = edited[opposite(side)];
    if (theirs.length === 0) return undefined;
    const found = seek(
      tools,
      not(schemaOf(ofKinds(kinds), ...theirs)),
      schemaOf(ofKinds(kinds), ...shapes[side]),
    );
    // A bound that moved matters even where the value beyond it is too large to build.
    const plain =
      theirs.every(({ is }) => is === "bound") &&
      !shapes[side].some(({ is }) => is === "pattern" || is === "format");
    return found && plain ? { goal: found.goal } : found;
  });
  return evidence.old || evidence.new
    ? [{ kind: "constraint", evidence, ...placeOf(edited), ...wording(edited) }]
    : [];
}

function wording(edited: Shapes): Pick<Edit, "describe" | "before" | "after"> {
  const stated = both((side) => statements(edited[side]));
  const words = (side: Side): string =>
    list(
      stated[side].map(({ keyword, value }) =>
        value === undefined ? code(keyword) : code(`${keyword}: ${show(value)}`),
      ),
    );
  const [before, after] = [stated.old[0], stated.new[0]];
  const describe = (subject: string): string => {
    if (!before) return `${subject} now has ${words("new")}`;
    if (!after) return `${subject} no longer has ${words("old")}`;
    if (words("old") === words("new")) return `${words("new")} of ${subject} changed`;
    const simple = stated.old.length + stated.new.length === 2 && before.keyword === after.keyword;
    if (!simple || before.value === undefined || after.value === undefined)
      return `${subject} has ${words("new")} instead of ${words("old")}`;
    return `${code(after.keyword)} of ${subject} changed from ${code(show(before.value))} to ${code(show(after.value))}`;
  };
  const recorded = both((side) =>
    stated[side].length > 0
      ? Object.fromEntries(stated[side].map(({ keyword, value }) => [keyword, value ?? true]))
      : undefined,
  );
  return { describe, before: recorded.old, after: recorded.new };
}

const show = (value: unknown): string => (typeof value === "string" ? value : literal(value).slice(1, -1));

/** Constraints as their author wrote them. A subschema is left out: it is long, and holds documentation. */
function statements(constraints: readonly Constraint[]): { keyword: string; value?: unknown }[] {
  const stated = constraints.flatMap((constraint): { keyword: string; value?: unknown }[] => {
    const { keyword = constraint.is, owner } = constraint.origin ?? {};
    const value = isObject(owner?.value) ? owner.value[keyword] : undefined;
    if (constraint.is === "bound" && constraint.exclusive) {
      return [
        {
          keyword: constraint.end === "min" ? "exclusiveMinimum" : "exclusiveMaximum",
          value: constraint.limit,
        },
      ];
    }
    if (constraint.is === "enum")
      return [{ keyword, value: keyword === "const" ? value : [...constraint.values.values()] }];
    if (constraint.is === "others" && constraint.matching !== undefined)
      return [{ keyword, value: constraint.matching }];
    if (constraint.is === "contains") {
      const counts = ["minContains", "maxContains"].map((name) => ({
        keyword: name,
        value: (owner?.value as JsonObject | undefined)?.[name],
      }));
      return [{ keyword }, ...counts.filter((count) => count.value !== undefined)];
    }
    if (constraint.is === "condition" && keyword.startsWith("dependen")) {
      const [trigger, needed] = [constraint.when, constraint.then].map((part) =>
        select(flatten(part), "required").map(({ name }) => name),
      );
      return [
        { keyword, value: constraint.then.written ? trigger?.[0] : { [String(trigger?.[0])]: needed } },
      ];
    }
    return [
      { keyword, value: subschemas(constraint).length > 0 && typeof value !== "boolean" ? undefined : value },
    ];
  });
  return [...new Map(stated.map((each) => [keyOf(each), each])).values()];
}
