import { isDeepStrictEqual } from "node:util";
import type { Impact } from "../../../model/change.ts";
import { stringifyJson } from "../../../model/json.ts";
import { type AvroType, below, describeType, type NamedType, shortName, type Spot } from "../model.ts";
import type { ChangeRule } from "../rules.ts";
import { promotes } from "./matching.ts";

/** One difference from the old schema to the new, worded alike whichever direction came upon it. */
export interface Edit {
  rule: ChangeRule;
  place: string;
  text: string;
  before?: unknown;
  after?: unknown;
  /** In the new schema. For a removal, what held it. */
  at: Spot;
  removedAt?: Spot;
  /** Its impact where the mode allows it. */
  allowed: Exclude<Impact, "breaking">;
  /** It widens the schema, which asks for a minor version. */
  addition?: boolean;
}

/** A place in the new schema that holds a type, with its old self. */
export interface Site {
  place: string;
  /** `place`, with no namespace. */
  label: string;
  at: Spot;
  oldAt: Spot;
}

export type OldAndNew<Item> = readonly [old: Item, current: Item];

export function siteOf([old, current]: OldAndNew<NamedType>, member?: string): Site {
  const suffix = member === undefined ? "" : `.${member}`;
  const label = current.name.endsWith(".request") ? current.name : shortName(current.name);
  return { place: current.name + suffix, label: label + suffix, at: current.at, oldAt: old.at };
}

export function typeEdit(types: OldAndNew<AvroType>, { place, label, at }: Site): Edit {
  const [old, current] = types;
  const isAlike = describeType(old) === describeType(current);
  const [before, after] = types.map((type) => (isAlike ? `${type.kind} ` : "") + describeType(type));
  const addition = promotes(old, current);
  const rule = addition ? "avro-type-promoted" : "avro-type-changed";
  const text = `\`${label}\` changes from \`${before}\` to \`${after}\``;
  return { rule, place, text, before, after, at, allowed: addition ? "safe" : "dangerous", addition };
}

export function nameEdit([old, current]: OldAndNew<NamedType>, site: Site): Edit {
  const [before, after] = [old.name, current.name];
  const isMoved = shortName(before) === shortName(after);
  const hasAlias = current.aliases.includes(before);
  // Two references may swap while both types stay, and then the edit is at the reference.
  const at =
    current.at.document === site.at.document && !current.at.pointer.startsWith(site.at.pointer)
      ? site.at
      : below(current.at, isMoved ? "namespace" : "name");
  return {
    rule: isMoved ? "avro-namespace-changed" : "avro-type-renamed",
    place: after,
    text: `The ${old.kind} \`${before}\` becomes \`${after}\`, with ${hasAlias ? "an" : "no"} alias`,
    before,
    after,
    at,
    allowed: hasAlias ? "safe" : "dangerous",
    addition: hasAlias,
  };
}

export function logicalEdit(
  [before, after]: OldAndNew<string | undefined>,
  { place, label, at }: Site,
): Edit {
  const [from, to] = [before, after].map((logical) => (logical ? `\`${logical}\`` : "none"));
  const text = `The logical type of \`${label}\` changes from ${from} to ${to}`;
  return { rule: "avro-logical-type-changed", place, text, before, after, at, allowed: "dangerous" };
}

export function defaultEdit(
  [before, after]: OldAndNew<unknown>,
  { place, label, at }: Site,
): Edit | undefined {
  if (isDeepStrictEqual(before, after)) return undefined;
  const [from, to] = [before, after].map((value) =>
    value === undefined ? "" : `\`${stringifyJson(value).slice(0, 60)}\``,
  );
  const edit = { place, before, after, at: below(at, "default") };
  if (before === undefined) {
    const text = `\`${label}\` gains the default ${to}`;
    return { ...edit, rule: "avro-default-added", text, allowed: "safe", addition: true };
  }
  const text = to
    ? `The default of \`${label}\` changes from ${from} to ${to}`
    : `\`${label}\` loses its default ${from}`;
  return { ...edit, rule: "avro-default-changed", text, allowed: "dangerous" };
}

/** A field, symbol, branch, schema or message that only one side has. */
export function presenceEdit(
  side: "old" | "new",
  kind: "field" | "required-field" | "enum-symbol" | "union-branch" | "schema" | "message",
  subject: string,
  { place, at, oldAt }: Omit<Site, "label">,
): Edit {
  return side === "new"
    ? { rule: `avro-${kind}-added`, place, text: `${subject} is added`, at, allowed: "safe", addition: true }
    : {
        rule: `avro-${kind}-removed`,
        place,
        text: `${subject} is removed`,
        at,
        removedAt: oldAt,
        allowed: "dangerous",
      };
}
