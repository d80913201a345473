import { child, isObject } from "../../model/json.ts";
import type { Constraint, Measure } from "../constraints.ts";
import { isAnnotationFormat } from "../strings/formats.ts";
import { matchesEverything } from "../strings/syntax.ts";
import { byKey, isNumeric, Kind, kindsByType, declaredTypes } from "../values.ts";
import type { Site } from "./site.ts";

const bounds: [keyword: string, Measure, "min" | "max", exclusiveKeyword?: string][] = [
  ["minimum", "number", "min", "exclusiveMinimum"],
  ["maximum", "number", "max", "exclusiveMaximum"],
  ["exclusiveMinimum", "number", "min"],
  ["exclusiveMaximum", "number", "max"],
  ["minLength", "length", "min"],
  ["maxLength", "length", "max"],
  ["minItems", "items", "min"],
  ["maxItems", "items", "max"],
  ["minProperties", "properties", "min"],
  ["maxProperties", "properties", "max"],
];

/** What Java's generators write for a size that has only a lower bound. */
const noLimit = 2 ** 31 - 1;

/** The keywords that hold no subschema for the value or its members. */
export function* readScalars(site: Site): Generator<Constraint> {
  const { raw, origin } = site;
  yield* readType(site);
  if (Array.isArray(raw.enum)) yield { is: "enum", values: byKey(raw.enum), origin: origin("enum") };
  if (raw.const !== undefined) yield { is: "enum", values: byKey([raw.const]), origin: origin("const") };
  for (const [keyword, measure, end, exclusiveKeyword] of bounds) {
    const limit = raw[keyword];
    if (!isNumeric(limit) || (end === "max" && measure !== "number" && limit === noLimit)) continue;
    const exclusive = exclusiveKeyword ? raw[exclusiveKeyword] === true : measure === "number";
    yield { is: "bound", measure, end, limit, exclusive, origin: origin(keyword) };
  }
  if (isNumeric(raw.multipleOf) && raw.multipleOf > 0) {
    yield { is: "multipleOf", factor: raw.multipleOf, origin: origin("multipleOf") };
  }
  if (typeof raw.pattern === "string" && !matchesEverything(raw.pattern)) {
    yield { is: "pattern", source: raw.pattern, origin: origin("pattern") };
  }
  yield* readContent(site);
  if (raw.default !== undefined)
    yield { is: "note", topic: "default", value: raw.default, origin: origin("default") };
  const known = raw["x-extensible-enum"];
  if (Array.isArray(known)) {
    // An entry is a value, or an object that describes one.
    const value = known.map((entry: unknown) => (isObject(entry) && "value" in entry ? entry.value : entry));
    yield { is: "note", topic: "knownValues", value, origin: origin("x-extensible-enum") };
  }
  if (raw.deprecated === true)
    yield { is: "note", topic: "deprecated", value: true, origin: origin("deprecated") };
  const examples = Array.isArray(raw.examples)
    ? raw.examples
    : raw.example === undefined
      ? []
      : [raw.example];
  if (examples.length > 0) yield { is: "note", topic: "examples", value: examples };
}

function* readType({ raw, nullable, origin }: Site): Generator<Constraint> {
  const names = declaredTypes(raw.type);
  if (!names) return;
  const kinds = names.reduce((sum, name) => sum | (kindsByType.get(name) ?? 0), nullable ? Kind.null : 0);
  yield { is: "type", kinds, origin: origin("type") };
}

/** OpenAPI 3.1 spells the formats `byte` and `binary` with content keywords. */
function* readContent({ at, raw, origin, member }: Site): Generator<Constraint> {
  const format = raw.type === "file" ? "binary" : raw.format === "base64" ? "byte" : raw.format;
  if (typeof format === "string" && !isAnnotationFormat(format)) {
    yield { is: "format", name: format, origin: origin("format") };
  }
  for (const topic of ["contentEncoding", "contentMediaType"] as const) {
    const value = raw[topic];
    if (typeof value !== "string") continue;
    if (value === "base64") yield { is: "format", name: "byte", origin: origin(topic) };
    else if (value !== "application/octet-stream") yield { is: "note", topic, value, origin: origin(topic) };
    else if (!raw.contentEncoding) yield { is: "format", name: "binary", origin: origin(topic) };
  }
  const content = child(at, "contentSchema");
  if (content) yield { is: "content", schema: member(content), origin: origin("contentSchema") };
}
