import type { EnumValueDefinitionNode, NamedTypeNode } from "graphql";
import type { Schema, SchemaType } from "../read/schema.ts";
import type { Comparison, Spot } from "./comparison.ts";
import { diffDirectiveUses } from "./directive-uses.ts";
import { diffFields, diffInputs } from "./fields.ts";

export function spotOfType({ kind, name }: SchemaType): Spot {
  return { noun: kind, type: name };
}

export function diffType(comparison: Comparison, old: SchemaType, current: SchemaType): void {
  const spot = spotOfType(old);
  if (old.kind !== current.kind) {
    const says = `is now ${/^[aeio]/.test(current.kind) ? "an" : "a"} ${current.kind}`;
    const change = { says, at: current.node, before: old.kind, after: current.kind };
    return comparison.add(spot, { ...change, rule: "graphql-type-kind-changed" });
  }
  diffFields(comparison, old, current);
  diffInputs(comparison, old.inputFields, current.inputFields, (member) => ({
    ...spot,
    noun: "input field",
    member,
  }));
  diffValues(comparison, old, current);
  diffMembers(comparison, old, current);
  diffInterfaces(comparison, old, current);
  diffDirectiveUses(comparison, spot, old, current, current.node);
}

function diffValues(comparison: Comparison, old: SchemaType, current: SchemaType): void {
  const spotOf = ({ name }: EnumValueDefinitionNode): Spot => ({
    noun: "enum value",
    type: old.name,
    member: name.value,
  });
  const { removed, added, kept } = comparison.pair(old.values, current.values);
  for (const [value, hidden] of removed)
    comparison.addRemoval(spotOf(value), "graphql-enum-value-removed", value, hidden);
  for (const at of added) {
    const isOnlySent = comparison.reach.old.isOnlySent(old.name);
    comparison.add(spotOf(at), {
      rule: "graphql-enum-value-added",
      impact: isOnlySent ? "safe" : "dangerous",
      says: isOnlySent ? "was added" : "was added, which clients may not expect",
      at,
      addition: true,
    });
  }
  for (const [before, after] of kept) diffDirectiveUses(comparison, spotOf(before), before, after, after);
}

function diffMembers(comparison: Comparison, old: SchemaType, current: SchemaType): void {
  const { lost, gained } = pairNames(comparison, old.members, current.members);
  for (const at of lost) {
    const before = at.name.value;
    const says = `no longer includes \`${before}\``;
    comparison.add(spotOfType(old), { rule: "graphql-union-member-removed", says, at, side: "old", before });
  }
  for (const at of gained) {
    const after = at.name.value;
    const says = `now includes \`${after}\`, which clients may not expect`;
    comparison.add(spotOfType(old), { rule: "graphql-union-member-added", says, at, after });
  }
}

/** An interface that is itself new or gone is the one change, not each type that implements it. */
function diffInterfaces(comparison: Comparison, old: SchemaType, current: SchemaType): void {
  const { lost, gained } = pairNames(comparison, old.interfaces, current.interfaces);
  for (const at of lost) {
    const before = at.name.value;
    if (!isVisible(comparison.after, comparison.newName(before))) continue;
    const says = `no longer implements \`${before}\``;
    comparison.add(spotOfType(old), {
      rule: "graphql-implementation-removed",
      says,
      at,
      side: "old",
      before,
    });
  }
  for (const at of gained) {
    const after = at.name.value;
    if (!isVisible(comparison.before, after) && ![...comparison.renames.values()].includes(after)) continue;
    const says = `now implements \`${after}\`, where clients may not expect it`;
    comparison.add(spotOfType(old), { rule: "graphql-implementation-added", says, at, after });
  }
}

function isVisible(schema: Schema, name: string): boolean {
  return schema.types.has(name) && !schema.isHidden(schema.types.get(name));
}

function pairNames(
  comparison: Comparison,
  before: readonly NamedTypeNode[],
  after: readonly NamedTypeNode[],
): { lost: NamedTypeNode[]; gained: NamedTypeNode[] } {
  const olds = before.filter(({ name }) => isVisible(comparison.before, name.value));
  const news = after.filter(({ name }) => isVisible(comparison.after, name.value));
  const oldNames = new Set(olds.map(({ name }) => comparison.newName(name.value)));
  const newNames = new Set(news.map(({ name }) => name.value));
  return {
    lost: olds.filter(({ name }) => !newNames.has(comparison.newName(name.value))),
    gained: news.filter(({ name }) => !oldNames.has(name.value)),
  };
}
