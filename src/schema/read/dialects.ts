import { isObject, type JsonObject, type Located } from "../../model/json.ts";
import type { Dialect, SchemaSource } from "../types.ts";

const dialectsByUri: [RegExp, Dialect][] = [
  [/json-schema\.org\/draft-0[34]\//, "draft-04"],
  [/json-schema\.org\/draft-06\//, "draft-06"],
  [/json-schema\.org\/draft-07\//, "draft-07"],
  [/json-schema\.org\/draft\/2019-09\//, "2019-09"],
  [/json-schema\.org\/draft\/2020-12\//, "2020-12"],
  [/spec\.openapis\.org\/oas\/3\.[12]\/dialect\//, "openapi-3.1"],
];

/** The dialect that a schema's own `$schema` names. */
export function declaredDialect(schema: unknown): Dialect | undefined {
  const uri = isObject(schema) ? schema.$schema : undefined;
  return typeof uri === "string" ? dialectsByUri.find(([pattern]) => pattern.test(uri))?.[1] : undefined;
}

/** From 2019-09 on, a `$ref` is one keyword among others. Before, its siblings are ignored. */
export function isModern(dialect: Dialect): boolean {
  return dialect === "2019-09" || dialect === "2020-12" || dialect === "openapi-3.1";
}

export function isNullable(schema: JsonObject, dialect: Dialect): boolean {
  if (dialect !== "openapi-3.0" && dialect !== "swagger-2.0") return false;
  return schema.nullable === true || schema["x-nullable"] === true;
}

/** Dynamic references are followed to where they lead in their own file. */
export const referenceKeywords = ["$ref", "$dynamicRef", "$recursiveRef"] as const;

/** Keywords whose value is a schema or a list of schemas. */
export const schemaKeywords: ReadonlySet<string> = new Set([
  ...["allOf", "anyOf", "oneOf", "not", "if", "then", "else", "contentSchema"],
  ...["items", "prefixItems", "additionalItems", "unevaluatedItems", "contains"],
  ...["additionalProperties", "unevaluatedProperties", "propertyNames"],
]);

/** Keywords whose value maps names to schemas. */
export const schemaMapKeywords: ReadonlySet<string> = new Set([
  "properties",
  "patternProperties",
  "dependentSchemas",
  "dependencies",
]);

/** The other keywords that bear on the contract. */
export const valueKeywords: ReadonlySet<string> = new Set([
  ...[
    "$schema",
    "type",
    "nullable",
    "x-nullable",
    "enum",
    "x-extensible-enum",
    "const",
    "format",
    "pattern",
    "multipleOf",
  ],
  ...["minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum", "minLength", "maxLength"],
  ...["minItems", "maxItems", "uniqueItems", "minContains", "maxContains"],
  ...["required", "dependentRequired", "minProperties", "maxProperties"],
  ...[
    "contentMediaType",
    "contentEncoding",
    "discriminator",
    "x-discriminator-value",
    "x-ms-discriminator-value",
    "default",
    "deprecated",
    "readOnly",
    "writeOnly",
  ],
]);

/** Where a value of a discriminator's mapping leads: it is a reference, or a component's name. */
export function mappingTarget(source: SchemaSource, target: unknown, from: Located): Located | undefined {
  if (typeof target !== "string") return undefined;
  const component = /^[\w.-]+$/.test(target)
    ? source.resolve(`#/components/schemas/${target}`, from)
    : undefined;
  return component ?? source.resolve(target, from);
}
