import { memoised } from "../../model/memo.ts";
import { type Constraint, flatten, kindsIn, type Only, type Schema, select } from "../constraints.ts";
import { nameOf } from "../read/places.ts";
import type { Tools } from "./edit.ts";
import { listedValues } from "./enums.ts";
import { byKey } from "../values.ts";

/** One way through a schema's unions. */
export interface Variant {
  constraints: readonly Constraint[];
  kinds: number;
  /** The branches taken, outermost first. */
  route: readonly { union: Only<"union">; branch: Schema }[];
}

/** Past this many variants, only the unions inside a branch are still taken apart. */
const maxCombinations = 64;
const maxVariants = 2000;

export function variantsOf(schema: Schema): Variant[] {
  const variants: Variant[] = [];
  let planned = 1;
  const expand = (
    constraints: readonly Constraint[],
    latest: readonly Constraint[],
    route: Variant["route"],
  ): void => {
    const kinds = kindsIn(constraints);
    if (kinds === 0) return;
    const fits = (limit: number) => (union: Only<"union">) => planned + union.branches.length <= limit;
    const union =
      select(latest, "union").find(fits(maxVariants)) ??
      select(constraints, "union").find(fits(maxCombinations));
    if (!union) return void variants.push({ constraints, kinds, route });
    planned += union.branches.length - 1;
    const taken = new Set<Constraint>([union, ...route.map((turn) => turn.union)]);
    for (const branch of union.branches) {
      const added = flatten(branch).filter((each) => !taken.has(each));
      expand([...new Set([...constraints.filter((each) => each !== union), ...added])], added, [
        ...route,
        { union, branch },
      ]);
    }
  };
  expand(flatten(schema), flatten(schema), []);
  return variants;
}

/** The variants that have values of some kinds. Those that list their values count as one enum. */
export function variantsFor(tools: Tools, variants: readonly Variant[], kinds: number): Variant[] {
  const relevant = variants.filter((variant) => variant.kinds & kinds);
  const listing = relevant.filter(({ constraints }) => constraints.some(({ is }) => is === "enum"));
  const [first, second] = listing;
  if (!first || !second) return relevant;
  const values = byKey(listing.flatMap(({ constraints }) => listedValues(tools, constraints, kinds) ?? []));
  const notes = select(first.constraints, "note").filter((note) => second.constraints.includes(note));
  const merged: Constraint = { is: "enum", values, origin: first.route[0]?.union.origin };
  return [
    { constraints: [merged, ...notes], kinds, route: [] },
    ...relevant.filter((variant) => !listing.includes(variant)),
  ];
}

/** Remembered, since pairing asks for it once for every two variants. */
export const variantName = memoised(({ route }: Variant): string | undefined =>
  route.map(({ branch }) => nameOf(branch.written?.at)).findLast((name) => name !== undefined),
);

export function variantTag({ route }: Variant): string | undefined {
  const tags = route.flatMap(({ union, branch }) =>
    [...(union.tagged?.tags ?? [])].filter(([, tagged]) => tagged === branch),
  );
  return tags.at(-1)?.[0];
}

/** The properties that can have one value only, by which a union's objects are usually told apart. */
export const constantsOf = memoised(({ constraints }: Variant): Map<string, string> => {
  return new Map(
    select(constraints, "property").flatMap(({ name, schema }): [string, string][] => {
      const keys = [...(select(flatten(schema), "enum")[0]?.values.keys() ?? [])];
      return keys.length === 1 ? [[name, keys[0] as string]] : [];
    }),
  );
});
