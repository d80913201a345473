import { isObject } from "../../model/json.ts";
import { innermost, spell } from "../lookup.ts";
import type { Constraints, Declaration, Field, TypeRef } from "../model.ts";
import { numberFrom } from "./annotation-syntax.ts";

type Declarations = ReadonlyMap<string, Declaration>;
type Wrong = (expected: string) => never;

/** A value as JSON has it for a type. The language lets any scalar be written in quotes. */
export function valueOfType(
  value: unknown,
  type: TypeRef,
  declarations: Declarations,
  wrong: Wrong,
): unknown {
  const mismatch = (): never => wrong(`a value of the type \`${spell(type)}\``);
  const inner = (item: unknown, as: TypeRef): unknown => valueOfType(item, as, declarations, wrong);
  if (value === null) return null;
  if (type.kind === "list") {
    const items = value === "[]" ? [] : value;
    return Array.isArray(items) ? items.map((item) => inner(item, type.item)) : mismatch();
  }
  const entries = value === "{}" ? [] : isObject(value) ? Object.entries(value) : undefined;
  if (type.kind === "map")
    return Object.fromEntries((entries ?? mismatch()).map(([key, item]) => [key, inner(item, type.value)]));
  if (type.kind === "named") {
    const declaration = declarations.get(type.id);
    if (declaration?.kind === "enum") {
      const names = declaration.values.map(({ name }) => name);
      return (
        names.find((name) => typeof value !== "object" && name === String(value)) ??
        wrong(`one of ${names.join(", ")}`)
      );
    }
    if (declaration?.kind !== "type") return value;
    const typeOf = (key: string): TypeRef =>
      declaration.fields.find(({ name }) => name === key)?.type ?? mismatch();
    return Object.fromEntries((entries ?? mismatch()).map(([key, item]) => [key, inner(item, typeOf(key))]));
  }
  if (type.name === "any") return value;
  const text = typeof value === "object" ? mismatch() : String(value);
  if (type.name === "bool") return /^(true|false)$/.test(text) ? text === "true" : mismatch();
  if (type.name.startsWith("float")) return isNumeric(text) ? Number(text) : mismatch();
  const [, unsigned, bits] = /^(u?)int(\d+)$/.exec(type.name) ?? [];
  if (bits === undefined) return text;
  const fits =
    /^-?\d+$/.test(text) &&
    (unsigned ? BigInt.asUintN : BigInt.asIntN)(Number(bits), BigInt(text)) === BigInt(text);
  return fits ? numberFrom(text) : mismatch();
}

const bounds = new Map<string, "minimum" | "maximum" | "exclusiveMinimum" | "exclusiveMaximum">([
  ["min", "minimum"],
  ["max", "maximum"],
  ["exclusiveMin", "exclusiveMinimum"],
  ["exclusiveMax", "exclusiveMaximum"],
]);
const formats = new Map([
  ["url", "uri"],
  ["datetime", "date-time"],
]);

/** The field's constraints, with those of one `@validate` over them. */
export function constraintsFrom(
  given: ReadonlyMap<string, unknown>,
  field: Field,
  declarations: Declarations,
  wrong: Wrong,
): Constraints {
  const constraints = { ...field.constraints };
  for (const [key, value] of given) {
    const bound = bounds.get(key);
    const text = typeof value === "object" ? "" : String(value);
    if (bound) {
      if (typeof value !== "boolean" || !key.startsWith("exclusive")) {
        constraints[bound] = isNumeric(text) ? numberFrom(text) : wrong(`a number for \`${key}\``);
      }
    } else if (key === "minLength" || key === "maxLength" || key === "minItems" || key === "maxItems") {
      constraints[key] = /^\d{1,15}$/.test(text) ? Number(text) : wrong(`a count for \`${key}\``);
    } else if (key === "multipleOf") {
      constraints[key] =
        isNumeric(text) && Number(text) > 0 ? Number(text) : wrong("a positive number for `multipleOf`");
    } else if (key === "uniqueItems") {
      constraints[key] = typeof value === "boolean" ? value : wrong("true or false for `uniqueItems`");
    } else if (key === "format" || key === "pattern") {
      if (typeof value !== "string") wrong(`text for \`${key}\``);
      constraints[key] = (key === "format" && formats.get(text)) || text;
    } else if (key === "enum") {
      const items = Array.isArray(value) && value.length > 0 ? value : wrong("a list for `enum`");
      constraints.enum = [
        ...new Set(items.map((item) => valueOfType(item, innermost(field.type), declarations, wrong))),
      ];
    } else {
      wrong(
        `one of format, pattern, minLength, maxLength, ${[...bounds.keys()].join(", ")}, multipleOf, minItems, maxItems, uniqueItems and enum, not \`${key}\`,`,
      );
    }
  }
  // `exclusiveMin=true` makes `min` exclusive.
  if (given.get("exclusiveMin") === true)
    [constraints.exclusiveMinimum, constraints.minimum] = [
      constraints.minimum ?? wrong("`min` with `exclusiveMin=true`"),
      undefined,
    ];
  if (given.get("exclusiveMax") === true)
    [constraints.exclusiveMaximum, constraints.maximum] = [
      constraints.maximum ?? wrong("`max` with `exclusiveMax=true`"),
      undefined,
    ];
  return constraints;
}

function isNumeric(text: string): boolean {
  return /^-?\d+(\.\d+)?([eE][-+]?\d+)?$/.test(text) && Number.isFinite(Number(text));
}
