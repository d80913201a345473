import { didYouMean } from "../../model/suggest.ts";
import { type Annotation, type Column, typeOf } from "./column.ts";

const synonyms = new Map([
  ["UTF8", "STRING"],
  ["INT", "INTEGER"],
  ["NULL", "UNKNOWN"],
]);
const units = new Map([
  ["milliseconds", "MILLIS"],
  ["microseconds", "MICROS"],
  ["nanoseconds", "NANOS"],
]);
/** The order of the parameters that may also be given by name. */
const parameterNames = new Map([
  ["DECIMAL", [/^precision=/i, /^scale=/i]],
  ["INTEGER", [/^bitWidth=/i, /^(is)?signed=/i]],
  ["TIME", [/^(time)?unit=/i, /^isAdjustedToUTC=/i]],
  ["TIMESTAMP", [/^(time)?unit=/i, /^isAdjustedToUTC=/i]],
]);

/** Gives each logical type one spelling: the old converted types become what the format says that they are. */
export function annotationOf(written: string, given: readonly string[]): Annotation {
  const upper = written.toUpperCase();
  const [, unsigned, bits] = /^(U?)INT_(8|16|32|64)$/.exec(upper) ?? [];
  if (bits) return { name: "INTEGER", parameters: [bits, String(!unsigned)] };
  const [, clock, unit] = /^(TIME|TIMESTAMP)_(MILLIS|MICROS)$/.exec(upper) ?? [];
  if (clock && unit) return { name: clock, parameters: [unit, "true"] };

  const name = synonyms.get(upper) ?? upper;
  const keys = given.some((text) => text.includes("=")) && parameterNames.get(name);
  const ordered = keys ? keys.flatMap((key) => given.find((text) => key.test(text)) ?? []) : given;
  const parameters = ordered.map((text) => plainParameter(text.slice(text.indexOf("=") + 1))).filter(Boolean);
  if (name === "DECIMAL" && parameters.length === 1) parameters.push("0");
  if (name.startsWith("TIME") && /^(true|false)$/.test(parameters[0] ?? "")) parameters.reverse();
  return { name, parameters: withoutDefaults(name, parameters) };
}

function plainParameter(text: string): string {
  if (/^(true|false)$/i.test(text)) return text.toLowerCase();
  return /^\d{1,9}$/.test(text)
    ? String(Number(text))
    : (units.get(text.toLowerCase()) ?? text.toUpperCase());
}

function withoutDefaults(name: string, parameters: string[]): string[] {
  const defaults = name === "VARIANT" ? ["1"] : name.startsWith("GEO") ? ["OGC:CRS84", "SPHERICAL"] : [];
  return parameters.filter((parameter) => !defaults.includes(parameter));
}

function spell({ name, parameters }: Annotation): string {
  return parameters.length === 0 ? name : `${name}(${parameters.join(",")})`;
}

/** What a column's annotation adds to its type: nothing, where it calls an `int32` a signed 32-bit integer. */
export function meaningOf({ type, annotation }: Column): string | undefined {
  const spelt = annotation && spell(annotation);
  return spelt === `INTEGER(${type.replace("int", "")},true)` ? undefined : spelt;
}

const decimalDigits = (bytes: number): number => Math.floor((8 * bytes - 1) * Math.log10(2));

/** Each annotation's spellings, with the types that it fits. */
const fits: [RegExp, string[]][] = [
  [/^(STRING|ENUM|JSON|BSON|GEO(METRY|GRAPHY)(\(.*\))?)$/, ["binary"]],
  [/^(DATE|INTEGER\((8|16|32),(true|false)\)|TIME\(MILLIS,(true|false)\))$/, ["int32"]],
  [/^(INTEGER\(64|TIME\((MICROS|NANOS)|TIMESTAMP\((MILLIS|MICROS|NANOS)),(true|false)\)$/, ["int64"]],
  [/^DECIMAL(\(\d+,\d+\))?$/, ["int32", "int64", "binary", "fixed_len_byte_array"]],
  [/^UUID$/, ["fixed_len_byte_array(16)"]],
  [/^FLOAT16$/, ["fixed_len_byte_array(2)"]],
  [/^INTERVAL$/, ["fixed_len_byte_array(12)"]],
  [/^(LIST|MAP|MAP_KEY_VALUE|FILE|VARIANT(\(\d+\))?)$/, ["group"]],
];
const usage = new Map([
  ["DECIMAL", "DECIMAL(9,2)"],
  ["INTEGER", "INTEGER(16,true)"],
  ["TIME", "TIME(MILLIS,true)"],
  ["TIMESTAMP", "TIMESTAMP(MICROS,true)"],
]);
const commonNames = [
  "STRING",
  "ENUM",
  "JSON",
  "BSON",
  "DATE",
  "UUID",
  "LIST",
  "MAP",
  "UTF8",
  "TIMESTAMP_MILLIS",
  "TIMESTAMP_MICROS",
  ...usage.keys(),
];

/** Why a column's annotation is invalid, as a sentence. */
export function annotationFault(column: Column): string | undefined {
  const { annotation, type, length } = column;
  if (!annotation || annotation.name === "UNKNOWN") return undefined;
  const spelt = spell(annotation);
  const types = fits.find(([pattern]) => pattern.test(spelt))?.[1];
  if (!types) {
    const example = usage.get(annotation.name);
    return example
      ? `\`${spelt}\` needs parameters as in \`${example}\`.`
      : `\`${spelt}\` is no annotation.${didYouMean(annotation.name.slice(0, 40), commonNames)}`;
  }
  // A missing length is reported by itself.
  const isFit = (fit: string): boolean =>
    fit === type || fit === typeOf(column) || (length === undefined && fit.startsWith(`${type}(`));
  if (!types.some(isFit)) return `\`${spelt}\` belongs on ${types.map((fit) => `\`${fit}\``).join(" or ")}.`;
  const [precision, scale] = annotation.name === "DECIMAL" ? annotation.parameters.map(Number) : [];
  if (precision === undefined || scale === undefined) return undefined;
  if (precision < 1 || scale > precision)
    return `\`${spelt}\` needs a precision of at least 1, and no less than its scale.`;
  const bytes = type === "int32" ? 4 : type === "int64" ? 8 : (length ?? Infinity);
  return precision > decimalDigits(bytes)
    ? `\`${typeOf(column)}\` holds at most ${decimalDigits(bytes)} digits.`
    : undefined;
}
