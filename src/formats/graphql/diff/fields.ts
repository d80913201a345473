import { type FieldDefinitionNode, type InputValueDefinitionNode, Kind, print, type TypeNode } from "graphql";
import { namedType, type SchemaType } from "../read/schema.ts";
import type { Comparison, Spot } from "./comparison.ts";
import { diffDirectiveUses } from "./directive-uses.ts";
import { fitsIn, spellValue } from "./values.ts";

type Input = InputValueDefinitionNode;

export function diffFields(comparison: Comparison, old: SchemaType, current: SchemaType): void {
  const spotOf = ({ name }: FieldDefinitionNode): Spot => ({
    noun: "field",
    type: old.name,
    member: name.value,
  });
  const { removed, added, kept } = comparison.pair(old.fields, current.fields);
  for (const [field, hidden] of removed) {
    comparison.addRemoval(spotOf(field), "graphql-field-removed", field, hidden, lostType(comparison, field));
  }
  for (const field of added) {
    comparison.add(spotOf(field), {
      rule: "graphql-field-added",
      says: "was added",
      at: field,
      addition: true,
    });
  }
  for (const [before, after] of kept) {
    const spot = spotOf(before);
    diffType(comparison, spot, before, after);
    diffInputs(comparison, before.arguments, after.arguments, (argument) => ({
      ...spot,
      noun: "argument",
      argument,
    }));
    diffDirectiveUses(comparison, spot, before, after, after);
  }
}

/** Arguments, or the fields of an input type. */
export function diffInputs(
  comparison: Comparison,
  olds: readonly Input[] | undefined,
  news: readonly Input[] | undefined,
  spotOf: (name: string) => Spot,
): void {
  const { removed, added, kept } = comparison.pair(olds, news);
  for (const [input, hidden] of removed) {
    comparison.addRemoval(
      spotOf(input.name.value),
      "graphql-input-removed",
      input,
      hidden,
      lostType(comparison, input),
    );
  }
  for (const input of added) {
    const spot = spotOf(input.name.value);
    if (isRequired(input)) {
      comparison.add(spot, {
        rule: "graphql-required-input-added",
        says: "was added, and is required",
        at: input,
      });
    } else {
      comparison.add(spot, {
        rule: "graphql-optional-input-added",
        says: "was added",
        at: input,
        addition: true,
      });
    }
  }
  for (const [before, after] of kept) {
    const spot = spotOf(before.name.value);
    if (diffType(comparison, spot, before, after) !== "breaking")
      diffDefault(comparison, spot, before, after);
    diffDirectiveUses(comparison, spot, before, after, after);
  }
}

function isRequired({ type, defaultValue }: Input): boolean {
  return type.kind === Kind.NON_NULL_TYPE && defaultValue === undefined;
}

/** A type that went with the field is no change of its own, so the field's message names it. */
function lostType(comparison: Comparison, { type }: { type: TypeNode }): string {
  const name = namedType(type).name.value;
  const isLost = comparison.before.types.has(name) && !comparison.after.types.has(comparison.newName(name));
  return isLost ? `, and its type \`${name}\` with it` : "";
}

/** What a client receives may narrow, and what it sends may widen. */
function diffType<Field extends FieldDefinitionNode | Input>(
  comparison: Comparison,
  spot: Spot,
  old: Field,
  current: Field,
): "breaking" | "safe" {
  const narrows = fitsIn(current.type, old.type, (now, was) => comparison.newName(was) === now);
  const widens = fitsIn(old.type, current.type, (was, now) => comparison.newName(was) === now);
  if (narrows && widens) return "safe";
  const isOutput = old.kind === Kind.FIELD_DEFINITION;
  const impact = (isOutput ? narrows : widens) ? "safe" : "breaking";
  const [before, after] = [print(old.type), print(current.type)];
  const loss = isOutput
    ? widens && ", so clients can now get null"
    : narrows && ", so it no longer takes null";
  comparison.add(spot, {
    rule: isOutput ? "graphql-field-type-changed" : "graphql-input-type-changed",
    impact,
    says: `changed from \`${before}\` to \`${after}\`${loss || ""}`,
    at: current,
    addition: true,
    before,
    after,
  });
  return impact;
}

function diffDefault(comparison: Comparison, spot: Spot, old: Input, current: Input): void {
  const before = old.defaultValue && spellValue(old.defaultValue, comparison.before, old.type);
  const after = current.defaultValue && spellValue(current.defaultValue, comparison.after, current.type);
  if (before === after) return;
  const change = { at: current, before, after };
  if (isRequired(current)) {
    const says = `lost its default \`${before}\`, and is now required`;
    return comparison.add(spot, { ...change, rule: "graphql-input-became-required", says });
  }
  const says =
    before === undefined
      ? `now defaults to \`${after}\``
      : after === undefined
        ? `lost its default \`${before}\``
        : `now defaults to \`${after}\`, not \`${before}\``;
  // No client can have left out what was required.
  const impact = isRequired(old) ? "safe" : "dangerous";
  comparison.add(spot, { ...change, rule: "graphql-default-changed", impact, says, addition: true });
}
