import { type Constraint, schemaOf, select, type Side, Undecided } from "../constraints.ts";
import { byKey, kindOf } from "../values.ts";
import { both, type Both, type Edit, opposite, placeOf, type Shapes, type Tools } from "./edit.ts";
import { unshared } from "./facets.ts";
import { list, literal } from "./words.ts";

/** All the values of some kinds that the constraints allow, where they list them. */
export function listedValues(
  tools: Tools,
  constraints: readonly Constraint[],
  kinds: number,
): unknown[] | undefined {
  const listed = select(constraints, "enum")[0];
  if (!listed) return undefined;
  return [...listed.values.values()].filter(
    (value) => kindOf(value) & kinds && verdictOn(tools, constraints, value) !== false,
  );
}

function verdictOn(tools: Tools, constraints: readonly Constraint[], value: unknown): boolean | Undecided {
  try {
    return tools.validator.check(constraints, value);
  } catch (error) {
    if (error instanceof Undecided) return error;
    throw error;
  }
}

/** A listed value that cannot be checked counts as valid. This says why, where what it hangs on was edited. */
export function doubtAboutListed(tools: Tools, variants: Both<readonly Shapes["old"][]>): string | undefined {
  const listing = both((side) => variants[side].filter((each) => each.some(({ is }) => is === "enum")));
  if (listing.old.length === 0 || listing.new.length === 0) return undefined;
  const mayBeUndecided = ({ is }: Constraint): boolean => !["enum", "type", "note", "bound"].includes(is);
  const risky = both((side) => [...new Set(listing[side].flat().filter(mayBeUndecided))]);
  const edited = unshared(tools, risky);
  if (edited.old.length + edited.new.length === 0) return undefined;
  for (const constraints of [...listing.old, ...listing.new]) {
    for (const value of select(constraints, "enum")[0]?.values.values() ?? []) {
      const verdict = verdictOn(tools, constraints, value);
      if (verdict instanceof Undecided) return verdict.message;
    }
  }
  return undefined;
}

export function compareEnums(shapes: Shapes, values: Both<unknown[]>): Edit[] {
  const keyed = both((side) => byKey(values[side]));
  const only = both((side) =>
    [...keyed[side].keys()]
      .filter((key) => !keyed[opposite(side)].has(key))
      .sort()
      .map((key) => keyed[side].get(key)),
  );
  const evidence = (side: Side): Edit["evidence"] => ({
    [side]: { goal: schemaOf({ is: "enum", values: byKey(only[side]) }) },
  });
  const place = placeOf(both((side) => select(shapes[side], "enum")));
  if (values.old.length === 1 && values.new.length === 1 && only.old.length === 1) {
    const [before, after] = [values.old[0], values.new[0]];
    const describe = (subject: string): string =>
      `${subject} must be ${literal(after)} instead of ${literal(before)}`;
    return [
      {
        kind: "constraint",
        describe,
        before,
        after,
        ...place,
        evidence: { ...evidence("old"), ...evidence("new") },
      },
    ];
  }
  const words = (side: Side): string => list(only[side].map(literal), "or");
  const edits: Edit[] = [];
  if (only.old.length > 0) {
    const describe = (subject: string): string => `${subject} can no longer be ${words("old")}`;
    edits.push({
      kind: "enum-value-removed",
      describe,
      before: only.old,
      ...place,
      evidence: evidence("old"),
    });
  }
  if (only.new.length > 0) {
    const describe = (subject: string): string => `${subject} can now be ${words("new")}`;
    edits.push({ kind: "enum-value-added", describe, after: only.new, ...place, evidence: evidence("new") });
  }
  return edits;
}
