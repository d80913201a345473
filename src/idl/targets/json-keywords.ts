// Scalars and constraints as the keywords of JSON Schema.
import type { JsonObject } from "../../model/json.ts";
import type { Scalar, ScalarRef } from "../model.ts";
import { dropLooserBounds } from "./bounds.ts";

export type Dialect = "openapi-3.0" | "openapi-3.1" | "json-schema";

const integer = (format: string, more?: object): JsonObject => ({ type: "integer", format, ...more });
const scalars: Record<Scalar, JsonObject> = {
  string: { type: "string" },
  bool: { type: "boolean" },
  bytes: { type: "string", format: "byte" },
  timestamp: { type: "string", format: "date-time" },
  float32: { type: "number", format: "float" },
  float64: { type: "number", format: "double" },
  int32: integer("int32"),
  int64: integer("int64"),
  uint8: integer("int32", { minimum: 0, maximum: 255 }),
  uint16: integer("int32", { minimum: 0, maximum: 65_535 }),
  uint32: integer("int64", { minimum: 0, maximum: 4_294_967_295 }),
  uint64: integer("int64", { minimum: 0 }),
  any: {},
};

const keywordsOf: Record<string, RegExp> = {
  string: /^(format|pattern|minLength|maxLength|enum)$/,
  integer: /^(format|(exclusiveM|m)(in|ax)imum|multipleOf|enum)$/,
  number: /^(format|(exclusiveM|m)(in|ax)imum|multipleOf|enum)$/,
  boolean: /^enum$/,
  array: /Items$/,
};

export function scalarSchema({ name, native }: ScalarRef, dialect: Dialect): JsonObject {
  const { format, ...schema } = native?.openapi ?? scalars[name];
  if (dialect !== "json-schema" || format === "date-time") return { type: schema.type, format, ...schema };
  // These formats are OpenAPI's own.
  const range = format === "int32" && { minimum: -(2 ** 31), maximum: 2 ** 31 - 1 };
  const kept = /^(u?int\d+|float|double|byte)$/.test(String(format)) ? undefined : format;
  return {
    type: schema.type,
    format: kept,
    ...range,
    ...schema,
    ...(format === "byte" && { contentEncoding: "base64" }),
  };
}

/** Takes out of `constraints` those that apply to the schema's type. */
export function constrained(
  bare: JsonObject,
  constraints: Map<string, unknown>,
  dialect: Dialect,
): JsonObject {
  const schema = { ...bare };
  const isOld = dialect === "openapi-3.0";
  if (isOld) dropLooserBounds(constraints);
  for (const [key, value] of constraints) {
    if (!keywordsOf[String(schema.type)]?.test(key)) continue;
    constraints.delete(key);
    const bound = isOld && /^exclusive(.*)/.exec(key)?.[1]?.toLowerCase();
    Object.assign(schema, bound ? { [bound]: value, [key]: true } : { [key]: value });
  }
  return schema;
}
