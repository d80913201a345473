// Undeclared properties are presumed absent in a union too: a value has those of the branches that it matches.
// Without this, any relaxed branch would "break" the values of another that carry its property, with a wrong value.
import { groupBy, memoised } from "../../model/memo.ts";
import { all, anyOf, type Constraint, kindsIn, nothing, Schema, schemaOf, select } from "../constraints.ts";
import { covers, isMap, propertiesIn } from "../members.ts";
import { byKey, Kind } from "../values.ts";
import { type Evidence, seek, type Tools } from "./edit.ts";
import { type Variant, variantsOf } from "./variants.ts";

/** What one branch of a union says of the value, or of a part of it. */
interface Claim {
  branch: Schema;
  constraints: readonly Constraint[];
}

interface Knowledge {
  hasMap: boolean;
  /** Whether it expects names that it does not list: it is a map, or it lists none. */
  isOpen: boolean;
  knows(name: string): boolean;
}

type Member = Extract<Constraint, { is: "property" | "tail" }>;

/** How far below a union its branches' properties are told apart. */
const maxDepth = 3;

/** As `seek`, among the values of `source` that have no stray property. */
export function seekLikely(
  tools: Tools,
  goal: Schema,
  source: Schema,
  rejected: Schema,
): Evidence | undefined {
  // The wider search is much the cheaper, and usually settles it.
  const first = tools.solver.solve([source, rejected, goal]);
  if (first.is === "none") return undefined;
  const likely = schemaOf(all(goal, withoutStrays(source)));
  if (first.is === "found") {
    const itself = schemaOf({ is: "enum", values: byKey([first.value]) });
    if (tools.solver.solve([itself, withoutStrays(source)]).is === "found") return { goal };
  }
  return seek(tools, likely, source, rejected);
}

/** Accepts the values of `schema` whose properties are all declared by a branch that they match, at any depth. */
const withoutStrays: (schema: Schema) => Schema = memoised(
  (schema: Schema) =>
    new Schema(() => {
      const variants = variantsOf(schema);
      const below = ({ constraints }: Variant): Constraint[] =>
        membersIn(constraints).map((member) => holding(member, withoutStrays(member.schema)));
      const [first, second] = variants;
      if (!first || !second) return first ? below(first) : [];
      const claims = variants.map((variant) => ({
        branch: schemaOf(all(...variant.route.map(({ branch }) => branch)), ...below(variant)),
        constraints: variant.constraints,
      }));
      return [anyOf(claims.map(({ branch }) => branch)), ...demands(claims, (inner) => inner, maxDepth)];
    }),
);

/** For each property that only some branches declare: it is absent, or the value is of one of those. */
function demands(claims: Claim[], at: (inner: Constraint) => Constraint, depth: number): Constraint[] {
  const objects = claims
    .filter(({ constraints }) => kindsIn(constraints) & Kind.object)
    .map(({ branch, constraints }) => ({ branch, ...knowledgeOf(constraints) }));
  const names = new Set(
    claims.flatMap(({ constraints }) => select(constraints, "property").map(({ name }) => name)),
  );
  const here = [...names].flatMap((name) => {
    const knowing = objects.filter(({ knows }) => knows(name)).map(({ branch }) => branch);
    if (knowing.length === objects.length) return [];
    return [anyOf([schemaOf(at({ is: "property", name, schema: nothing })), ...new Set(knowing)])];
  });
  // Beside a map, a name that no branch declares is a stray too.
  if (objects.some(({ hasMap }) => hasMap) && objects.some(({ isOpen }) => !isOpen)) {
    const required = claims.flatMap(({ constraints }) => select(constraints, "required"));
    const known = new Set([...names, ...required.map(({ name }) => name)]);
    const open = objects.filter(({ isOpen }) => isOpen).map(({ branch }) => branch);
    here.push(anyOf([schemaOf(at({ is: "others", names: known, patterns: [], schema: nothing })), ...open]));
  }
  if (depth === 0) return here;
  const members = claims.flatMap(({ branch, constraints }) =>
    membersIn(constraints).map((member) => ({ branch, member })),
  );
  const shared = groupBy(members, ({ member }) => (member.is === "tail" ? undefined : member.name));
  return here.concat(
    [...shared.values()].flatMap((group) => {
      const [first] = group;
      const byBranch = [...groupBy(group, ({ branch }) => branch)];
      if (!first || byBranch.length < 2 || group.every(({ member }) => member.schema === first.member.schema))
        return [];
      const inner = byBranch.flatMap(([branch, parts]) =>
        variantsOf(schemaOf(all(...parts.map(({ member }) => member.schema)))).map(({ constraints }) => ({
          branch,
          constraints,
        })),
      );
      return demands(inner, (constraint) => at(holding(first.member, schemaOf(constraint))), depth - 1);
    }),
  );
}

function knowledgeOf(constraints: readonly Constraint[]): Knowledge {
  const { declared, required, others } = propertiesIn(constraints);
  const maps = others.filter(isMap);
  const isFree = declared.size === 0;
  return {
    hasMap: maps.length > 0,
    isOpen: isFree || maps.length > 0,
    knows: (name) =>
      isFree || declared.has(name) || required.has(name) || maps.some((map) => covers(map, name)),
  };
}

const membersIn = (constraints: readonly Constraint[]): Member[] => [
  ...select(constraints, "property"),
  ...select(constraints, "tail").filter(({ from }) => from === 0),
];

const holding = (member: Member, schema: Schema): Constraint =>
  member.is === "tail" ? { is: "tail", from: 0, schema } : { is: "property", name: member.name, schema };
