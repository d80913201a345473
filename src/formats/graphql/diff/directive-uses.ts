import { type ASTNode, type ConstDirectiveNode, Kind } from "graphql";
import { isPlumbing } from "../names.ts";
import { argumentOf } from "../read/federation.ts";
import type { Directed, Schema } from "../read/schema.ts";
import type { Comparison, Spot } from "./comparison.ts";
import { spellValue } from "./values.ts";

/** One directive's uses on one element, in each version, by their spelling. */
interface Uses {
  name: string;
  old: Map<string, ConstDirectiveNode>;
  new: Map<string, ConstDirectiveNode>;
}

const guards = new Set(["authenticated", "requiresScopes", "policy"]);
const routing = new Set(["external", "requires", "provides", "override", "shareable", "interfaceObject"]);

/** `at` is the element in the new version. */
export function diffDirectiveUses(
  comparison: Comparison,
  spot: Spot,
  old: Directed,
  current: Directed,
  at: ASTNode,
): void {
  const { before, after } = comparison;
  const names = new Set([
    ...(old.directives ?? []).map((use) => before.links.nameOf(use)),
    ...(current.directives ?? []).map((use) => after.links.nameOf(use)),
  ]);
  for (const name of names) {
    if (name === "extends" || isPlumbing(name)) continue;
    const uses = { name, old: spellUses(before, old, name), new: spellUses(after, current, name) };
    if (uses.old.size === uses.new.size && [...uses.old.keys()].every((text) => uses.new.has(text))) continue;
    if (name === "deprecated") diffDeprecation(comparison, spot, uses, at);
    else if (name === "key") diffKeys(comparison, spot, uses);
    else diffOther(comparison, spot, uses);
  }
}

function spellUses(schema: Schema, element: Directed, name: string): Map<string, ConstDirectiveNode> {
  const spell = (use: ConstDirectiveNode): string => {
    const values = (use.arguments ?? []).flatMap(({ name: { value: key }, value }) => {
      if (name === "key" && key === "resolvable" && value.kind === Kind.BOOLEAN && value.value) return [];
      const isFieldSet = key === "fields" && value.kind === Kind.STRING;
      return `${key}: ${isFieldSet ? JSON.stringify(spellFieldSet(value.value)) : spellValue(value, schema)}`;
    });
    return values.length === 0 ? `@${name}` : `@${name}(${values.sort().join(", ")})`;
  };
  return new Map(schema.uses(element, name).map((use) => [spell(use), use]));
}

/** Spacing means nothing in a selection, and nor does order, which is left alone where it has levels. */
function spellFieldSet(fields: string): string {
  const words = fields.match(/\w+|[^\s,]/g) ?? [];
  return (words.every((word) => /^\w/.test(word)) ? words.sort() : words).join(" ");
}

function diffDeprecation(comparison: Comparison, spot: Spot, uses: Uses, element: ASTNode): void {
  const [[before], [after], [use]] = [uses.old.keys(), uses.new.keys(), uses.new.values()];
  const reason = argumentOf(use, "reason");
  const why = typeof reason === "string" ? `: ${JSON.stringify(reason.replace(/\s+/g, " ").trim())}` : "";
  const says = !use
    ? "is no longer deprecated"
    : before
      ? `is deprecated for another reason${why}`
      : `is now deprecated${why}`;
  // As in Semantic Versioning, a deprecation asks for a minor version.
  const addition = before === undefined;
  comparison.add(spot, {
    rule: "graphql-deprecation-changed",
    says,
    at: use ?? element,
    addition,
    before,
    after,
  });
}

/** Other subgraphs find an entity by its keys. A key that is not resolvable only refers to another's entity. */
function diffKeys(comparison: Comparison, spot: Spot, uses: Uses): void {
  const gained = [...uses.new].filter(([text]) => !uses.old.has(text));
  const lost = [...uses.old].filter(([text]) => !uses.new.has(text));
  for (const [before, use] of lost) {
    const [after, heir] = gained.shift() ?? [];
    comparison.add(spot, {
      rule: "graphql-key-removed",
      impact: argumentOf(use, "resolvable") === false ? "safe" : "breaking",
      says: after ? `has \`${after}\` in place of \`${before}\`` : `lost \`${before}\``,
      ...(heir ? { at: heir } : { at: use, side: "old" }),
      before,
      after,
    });
  }
  for (const [after, at] of gained) {
    comparison.add(spot, {
      rule: "graphql-key-added",
      says: `gained \`${after}\``,
      at,
      addition: true,
      after,
    });
  }
}

function diffOther(comparison: Comparison, spot: Spot, uses: Uses): void {
  const [before, after] = [uses.old, uses.new].map((side) => [...side.keys()].sort().join(" ") || undefined);
  const [at] = [...uses.new.values(), ...uses.old.values()];
  if (!at) return;
  const says = !before
    ? `gained \`${after}\``
    : after
      ? `has \`${after}\` in place of \`${before}\``
      : `lost \`${before}\``;
  const change = { says, at, before, after, ...(!after && { side: "old" as const }) };
  const { name } = uses;
  if (name === "oneOf") {
    comparison.add(spot, {
      ...change,
      rule: "graphql-one-of-changed",
      impact: after ? "breaking" : "safe",
      addition: true,
    });
  } else if (name === "specifiedBy") {
    comparison.add(spot, {
      ...change,
      rule: "graphql-scalar-specification-changed",
      impact: before ? "dangerous" : "safe",
    });
  } else if (guards.has(name) || routing.has(name)) {
    const isSafe = guards.has(name) ? !after : name === "shareable" && !before;
    comparison.add(spot, {
      ...change,
      rule: "graphql-federation-changed",
      impact: isSafe ? "safe" : "dangerous",
    });
  } else {
    comparison.add(spot, { ...change, rule: "graphql-directive-use-changed" });
  }
}
