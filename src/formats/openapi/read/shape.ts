// A glance at a schema, enough to tell how its values are written. Which values it accepts is the engine's.
import { child, type Located } from "../../../model/json.ts";
import { type Spec, text, valueOf } from "./spec.ts";

export type Kind = "scalar" | "array" | "object";

/** A schema, and all that it takes in through `$ref` and the given keywords. */
function partsOf(spec: Spec, schema: Located | undefined, keywords: readonly string[]): Located[] {
  const combines = (keyword: string): boolean => valueOf(schema, keyword) !== undefined;
  if (!combines("$ref") && !keywords.some(combines)) return schema ? [schema] : [];
  const parts = new Map<unknown, Located>(schema && [[schema.value, schema]]);
  for (const part of parts.values()) {
    const ref = text(part, "$ref");
    const target = ref === undefined ? undefined : spec.resolve(ref, part);
    const branches = keywords.flatMap((keyword) => spec.items(child(part, keyword)));
    for (const next of target ? [target, ...branches] : branches) {
      if (!parts.has(next.value)) parts.set(next.value, next);
    }
  }
  return [...parts.values()];
}

/** A keyword that holds for every value of the schema. */
export function keywordOf(spec: Spec, schema: Located | undefined, keyword: string): Located | undefined {
  return partsOf(spec, schema, ["allOf"])
    .map((part) => child(part, keyword))
    .find((found) => found !== undefined);
}

/** The kinds of value that a schema speaks of. One that speaks of none is taken for a scalar. */
export function kindsOf(spec: Spec, schema: Located | undefined): Kind[] {
  const kinds = new Set<Kind>();
  for (const part of partsOf(spec, schema, ["allOf", "anyOf", "oneOf"])) {
    const implied = valueOf(part, "items") ? "array" : valueOf(part, "properties") ? "object" : [];
    for (const type of [valueOf(part, "type") ?? implied].flat()) {
      if (type !== "null") kinds.add(type === "array" || type === "object" ? type : "scalar");
    }
  }
  return kinds.size > 0 ? [...kinds] : ["scalar"];
}

/** The schema of a list's items, also where the list is one branch of a union, as a nullable one is. */
export function itemsOf(spec: Spec, schema: Located | undefined): Located | undefined {
  const found = partsOf(spec, schema, ["allOf", "anyOf", "oneOf"]).flatMap(
    (part) => child(part, "items") ?? [],
  );
  return found.length === 1 ? found[0] : undefined;
}

interface Property {
  schema: Located;
  required: boolean;
}

export function propertiesOf(spec: Spec, schema: Located | undefined): Map<string, Property> {
  const parts = partsOf(spec, schema, ["allOf"]);
  const required = new Set(parts.flatMap((part) => valueOf(part, "required")));
  return new Map(
    parts
      .flatMap((part) => [...spec.members(child(part, "properties"))])
      .map(([name, property]) => [name, { schema: property, required: required.has(name) }]),
  );
}

const rawKeywords = /^(type|format|contentMediaType|title|description|examples?|x-.*)$/;

/** 3.0 spells "any bytes" as a binary string, and 3.1 as no schema or a `contentMediaType`. */
export function isAnyBytes(spec: Spec, written: Located | undefined): boolean {
  const schema = spec.follow(written);
  const keywords = [written, schema].flatMap((node) => Object.keys(node?.value ?? {}));
  return (
    schema?.value !== false &&
    keywords.every((keyword) => keyword === "$ref" || rawKeywords.test(keyword)) &&
    (valueOf(schema, "type") ?? "string") === "string" &&
    (valueOf(schema, "format") ?? "binary") === "binary"
  );
}

/** A part of a multipart body that is a file, not a text field. */
export function isFile(spec: Spec, written: Located): boolean {
  const schema = spec.follow(written);
  const isText = text(schema, "type") && !text(schema, "format") && !text(schema, "contentMediaType");
  return !isText && isAnyBytes(spec, written);
}
