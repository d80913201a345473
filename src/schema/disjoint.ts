import { memoised } from "../model/memo.ts";
import { flatten, kindsIn, type Only, type Schema, select } from "./constraints.ts";
import { Kind } from "./values.ts";

const listedKeys = (schema: Schema): string[] | undefined => {
  const values = select(flatten(schema), "enum")[0]?.values;
  return values && [...values.keys()];
};

/** Whether types, listed values or a required tag show at a glance that no value matches two branches. */
export const isPlainlyDisjoint = memoised(({ branches }: Only<"union">): boolean =>
  Object.values(Kind).every((kind) => {
    const rivals = branches.filter((branch) => kindsIn(flatten(branch)) & kind);
    const [first, second] = rivals;
    if (!first || !second || areDistinct(rivals.map(listedKeys))) return true;
    const names = kind === Kind.object ? select(flatten(first), "required").map(({ name }) => name) : [];
    return names.some((name) => areDistinct(rivals.map((branch) => tagsOf(branch, name))));
  }),
);

function tagsOf(branch: Schema, property: string): string[] | undefined {
  const constraints = flatten(branch);
  if (!select(constraints, "required").some(({ name }) => name === property)) return undefined;
  const lists = select(constraints, "property").map(({ name, schema }) =>
    name === property ? listedKeys(schema) : undefined,
  );
  return lists.filter((list) => list !== undefined).sort((a, b) => a.length - b.length)[0];
}

function areDistinct(lists: (string[] | undefined)[]): boolean {
  const keys = lists.flat();
  return !keys.includes(undefined) && new Set(keys).size === keys.length;
}

/** Whether "exactly one branch" says more than "some branch". */
export const mayOverlap = (union: Only<"union">): boolean => union.exclusive && !isPlainlyDisjoint(union);
