import { isObject, type Located } from "../../../model/json.ts";
import type { Serialization } from "../contract.ts";
import { text } from "./spec.ts";

const parameterFields = new Set([
  "name",
  "in",
  "required",
  "allowEmptyValue",
  "collectionFormat",
  "deprecated",
]);

const delimitedStyles = new Map([
  ["ssv", "spaceDelimited"],
  ["tsv", "tabDelimited"],
  ["pipes", "pipeDelimited"],
]);

/** Swagger writes a parameter's schema keywords on the parameter itself. */
export function swaggerSchema(parameter: Located): Located {
  const fields = isObject(parameter.value) ? Object.entries(parameter.value) : [];
  const schema = Object.fromEntries(fields.filter(([key]) => !parameterFields.has(key)));
  if (schema.type === "file") Object.assign(schema, { type: "string", format: "binary" });
  return { ...parameter, value: schema };
}

export function swaggerSerialization(parameter: Located, location: string): Serialization {
  const format = text(parameter, "collectionFormat") ?? "csv";
  const commaStyle = location === "path" || location === "header" ? "simple" : "form";
  return { style: delimitedStyles.get(format) ?? commaStyle, explode: format === "multi" };
}
