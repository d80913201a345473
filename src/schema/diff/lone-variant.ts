import { flatten, ofKinds, schemaOf, select, type Side } from "../constraints.ts";
import { nameOf } from "../read/places.ts";
import { Kind } from "../values.ts";
import type { Edit } from "./edit.ts";
import { constantsOf, type Variant, variantName, variantTag } from "./variants.ts";
import { code, list, literal, typeNames } from "./words.ts";

/** A variant that only one version has. If the other accepts its values all the same, its properties are news. */
export function loneVariant(
  variant: Variant,
  side: Side,
  kinds: number,
  declaredByOther: ReadonlySet<string>,
): Edit {
  const turn = variant.route.at(-1);
  const label = labelOf(variant, kinds);
  const removed = side === "old";
  const otherwise = select(variant.constraints, "property")
    .filter(({ name }) => kinds === Kind.object && !declaredByOther.has(name))
    .map(({ name, origin }): Edit => ({
      kind: removed ? "property-removed" : "property-added",
      describe: (subject) => `${subject} was ${removed ? "removed" : "added"}`,
      property: name,
      origin,
      key: name,
      side,
    }));
  return {
    kind: removed ? "variant-removed" : "variant-added",
    describe: (subject) => `${subject} can ${removed ? "no longer" : "now"} be ${label}`,
    [removed ? "before" : "after"]: label.replaceAll("`", ""),
    origin: turn?.union.origin ?? variant.constraints[0]?.origin,
    key: turn?.union.branches.indexOf(turn.branch),
    side,
    evidence: { [side]: { goal: schemaOf(ofKinds(kinds), ...variant.constraints) } },
    otherwise,
  };
}

function labelOf(variant: Variant, kinds: number): string {
  const name = variantName(variant) ?? variantTag(variant);
  const own = variant.route.at(-1)?.branch;
  // An unnamed branch inside a named one is only a part of what the name stands for.
  const isPart = variantName(variant) !== undefined && nameOf(own?.written?.at) === undefined;
  if (name !== undefined && !isPart) return code(name);
  const values = select(variant.constraints, "enum")[0]?.values.values();
  if (values) return list([...values].map(literal), "or");
  const constraints = own ? flatten(own) : variant.constraints;
  const traits = [
    [...constantsOf(variant)].map(([property, value]) => `${property}: ${value}`),
    [...select(constraints, "required"), ...select(constraints, "property")].map((each) => each.name),
    constraints.flatMap(({ is, origin }) => {
      const value = origin && (origin.owner.value as Record<string, unknown>)[origin.keyword];
      return origin && is !== "type" && is !== "note"
        ? [typeof value === "object" ? origin.keyword : `${origin.keyword}: ${String(value)}`]
        : [];
    }),
  ].find((found) => found.length > 0);
  const type = typeNames(kinds & variant.kinds)[0] ?? "value";
  const noun = name === undefined ? `${/^[aio]/.test(type) ? "an" : "a"} ${type}` : code(name);
  return `${noun}${traits ? ` with ${list([...new Set(traits)].sort().slice(0, 3).map(code))}` : ""}`;
}
