import { isObject } from "../model/json.ts";

export type Numeric = number | bigint;

/** Every JSON value is of exactly one kind. A set of kinds is the sum of its bits. */
export const Kind = {
  string: 1,
  integer: 2,
  fraction: 4,
  boolean: 8,
  object: 16,
  array: 32,
  null: 64,
} as const;
export const numberKinds = Kind.integer | Kind.fraction;
export const allKinds = 127;

/** JSON Schema's type names. `number` precedes `integer`, which it includes. */
export const kindsByType: ReadonlyMap<string, number> = new Map([
  ["string", Kind.string],
  ["number", numberKinds],
  ["integer", Kind.integer],
  ["boolean", Kind.boolean],
  ["object", Kind.object],
  ["array", Kind.array],
  ["null", Kind.null],
]);

export function isNumeric(value: unknown): value is Numeric {
  return typeof value === "bigint" || (typeof value === "number" && Number.isFinite(value));
}

export function kindOf(value: unknown): number {
  if (typeof value === "string") return Kind.string;
  if (typeof value === "boolean") return Kind.boolean;
  if (typeof value === "bigint" || Number.isInteger(value)) return Kind.integer;
  if (typeof value === "number") return Kind.fraction;
  if (Array.isArray(value)) return Kind.array;
  return isObject(value) ? Kind.object : Kind.null;
}

/** Equal for values that JSON Schema calls equal. */
export function keyOf(value: unknown): string {
  if (typeof value === "bigint") return String(value);
  if (Number.isInteger(value)) return String(BigInt(value as number));
  if (Array.isArray(value)) return `[${value.map(keyOf).join()}]`;
  if (!isObject(value)) return JSON.stringify(value) ?? "null";
  const members = Object.keys(value).sort();
  return `{${members.map((name) => `${JSON.stringify(name)}:${keyOf(value[name])}`).join()}}`;
}

/** The names in a keyword's list. YAML reads `404` or `null` there as a value; a list or object is no name. */
export function namesIn(list: readonly unknown[]): string[] {
  return list.filter((item) => typeof item !== "object" || item === null).map(String);
}

/** The types that `type` names, with Swagger's `file` as the string that it is. Undefined if any is no type. */
export function declaredTypes(type: unknown): string[] | undefined {
  const written = [type].flat();
  const names = namesIn(written).map((name) => (name === "file" ? "string" : name));
  const isSound = type !== null && names.length === written.length;
  return isSound && names.every((name) => kindsByType.has(name)) ? names : undefined;
}

export function byKey(values: readonly unknown[]): Map<string, unknown> {
  return new Map(values.map((value) => [keyOf(value), value]));
}

/** A number as its decimal digits, so that 0.3 is a multiple of 0.1. */
export function toDecimal(value: Numeric): { digits: bigint; scale: number } {
  if (typeof value === "bigint" || Number.isInteger(value)) return { digits: BigInt(value), scale: 0 };
  const [mantissa = "", exponent = "0"] = String(value).split("e");
  const [whole = "", fraction = ""] = mantissa.split(".");
  return { digits: BigInt(whole + fraction), scale: fraction.length - Number(exponent) };
}

export function scaled(value: Numeric, scale: number): bigint {
  const decimal = toDecimal(value);
  return decimal.digits * 10n ** BigInt(scale - decimal.scale);
}

export function isMultiple(value: Numeric, factor: Numeric): boolean {
  const scale = Math.max(toDecimal(value).scale, toDecimal(factor).scale);
  return scaled(value, scale) % scaled(factor, scale) === 0n;
}

/** The values that a scalar's text can be read as, itself first. */
export function textReadings(value: unknown): unknown[] {
  if (typeof value === "boolean" || isNumeric(value)) return [value, String(value)];
  if (value === "true" || value === "false") return [value, value === "true"];
  if (typeof value === "string" && /^-?\d+(\.\d+)?$/.test(value)) return [value, Number(value)];
  return [value];
}
