import type { Field } from "../../model.ts";
import type { Warn } from "../../target.ts";
import { dropLooserBounds } from "../bounds.ts";
import { quoted } from "./options.ts";

type RuleNames = Partial<Record<string, string>>;

const ofLists: RuleNames = { minItems: "min_items", maxItems: "max_items", uniqueItems: "unique" };
const ofStrings: RuleNames = { minLength: "min_len", maxLength: "max_len", pattern: "pattern", enum: "in" };
const ofNumbers: RuleNames = {
  minimum: "gte",
  maximum: "lte",
  exclusiveMinimum: "gt",
  exclusiveMaximum: "lt",
  enum: "in",
};
const formats = /^(email|uuid|uri|hostname|ipv4|ipv6)$/;
/** Look-arounds and back-references. An escape is skipped whole. */
const beyondRe2 = /^(?:[^\\]|\\.)*?(?:\(\?<?[=!]|\\[1-9])/s;

/** A field's constraints as protovalidate's options. `scalar` is the protobuf type of the field or its items. */
export function validateOptions(field: Field, scalar: string, warn: Warn): string[] {
  const isList = field.type.kind === "list";
  const constraints = new Map(Object.entries(field.constraints ?? {}).filter(([, it]) => it !== undefined));
  dropLooserBounds(constraints);
  const options = [...constraints].flatMap(([key, value]: [string, unknown]) => {
    // Messages cannot be told to be unique.
    if (isList && ofLists[key] && !(key === "uniqueItems" && scalar === "message"))
      return [`repeated.${ofLists[key]} = ${value}`];
    const rules = rulesFor(scalar, key, value);
    if (rules.length === 0)
      warn(field.at, `buf.validate has no rule for this \`${key}\`, so it is left out.`);
    return rules.map((rule) => `${isList ? "repeated.items." : ""}${scalar}.${rule}`);
  });
  if (field.presence === "required") {
    // On a field that cannot be told from its zero, `required` would reject the zero.
    if (scalar === "message" && !isList) options.unshift("required = true");
    else
      warn(
        field.at,
        "proto3 cannot tell an absent field from its zero value, so `@required` is not enforced.",
      );
  }
  return options.map((option) => `(buf.validate.field).${option}`);
}

function rulesFor(scalar: string, key: string, value: unknown): string[] {
  const values: unknown[] = [value].flat();
  if (scalar === "string") {
    if (key === "format" && formats.test(String(value))) return [`${value} = true`];
    if (!ofStrings[key] || (key === "pattern" && beyondRe2.test(String(value)))) return [];
    return values.map((item) => `${ofStrings[key]} = ${typeof item === "string" ? quoted(item) : item}`);
  }
  if (!ofNumbers[key] || !values.every((item) => holds(scalar, String(item)))) return [];
  return values.map((item) => `${ofNumbers[key]} = ${item}`);
}

/** A rule's value has the type of its field. */
function holds(scalar: string, number: string): boolean {
  const [, unsigned, bits] = /^(u?)int(32|64)$/.exec(scalar) ?? [];
  if (!bits) return scalar === "float" || scalar === "double";
  const wrap = unsigned ? BigInt.asUintN : BigInt.asIntN;
  return /^-?\d+$/.test(number) && wrap(Number(bits), BigInt(number)) === BigInt(number);
}
