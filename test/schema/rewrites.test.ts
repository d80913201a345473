import { expect, it } from "vitest";
import type { Dialect } from "../../src/schema/types.ts";
import { closed, integer, kinds, object, ref, request, response, string } from "./support.ts";

const pet = object({ name: string }, ["name"]);
const $defs = { Pet: pet };
const tagged = (kind: unknown) => object({ kind, n: integer }, ["kind"]);
const list = (name: string, next: object) => ({ [name]: object({ value: integer, next }) });

const rewrites: [string, unknown, unknown, Dialect?, Dialect?][] = [
  ["documentation", { ...string, description: "a", examples: ["a"] }, { ...string, title: "b", "x-note": 1 }],
  ["inlining", { ...ref("Pet"), $defs }, pet],
  [
    "splitting into allOf",
    object({ a: string, b: integer }, ["a"]),
    { allOf: [object({ a: string }), object({ b: integer }, ["a"])] },
  ],
  [
    "unrolling recursion",
    { ...ref("A"), $defs: list("A", ref("A")) },
    { ...ref("B"), $defs: { ...list("B", ref("C")), ...list("C", ref("B")) } },
  ],
  [
    "a type list as a union",
    { type: ["string", "integer"], minimum: 1 },
    { oneOf: [{ ...integer, minimum: 1 }, string] },
  ],
  [
    "an enum as constants",
    { enum: ["a", "b", null] },
    { oneOf: [{ const: "b" }, { type: "null" }, { const: "a" }] },
  ],
  ["a boolean as an enum", { type: "boolean" }, { enum: [true, false] }],
  ["a range as an enum", { ...integer, minimum: 1, maximum: 3 }, { enum: [1, 2, 3] }],
  [
    "a range in two halves",
    { ...integer, minimum: 0, maximum: 9 },
    {
      ...integer,
      anyOf: [
        { minimum: 0, maximum: 4 },
        { minimum: 5, maximum: 9 },
      ],
    },
  ],
  [
    "an object split by its tag",
    tagged({ enum: ["a", "b"] }),
    { oneOf: [tagged({ const: "a" }), tagged({ const: "b" })] },
  ],
  ["an exclusive integer bound", { ...integer, exclusiveMinimum: 0 }, { ...integer, minimum: 1 }],
  ["multipleOf 1", { type: "number", multipleOf: 1 }, integer],
  [
    "stating defaults",
    { type: "array", items: string },
    { type: "array", items: { ...string, minLength: 0, pattern: ".*" }, minItems: 0, uniqueItems: false },
  ],
  ["stating that an object is open", pet, { ...pet, additionalProperties: {} }],
  ["a bound that an enum implies", { enum: ["ab", "c"] }, { enum: ["c", "ab"], maxLength: 2 }],
  [
    "a bound that a pattern implies",
    { ...string, pattern: "^\\d{3}$" },
    { ...string, pattern: "^\\d{3}$", maxLength: 3 },
  ],
  [
    "a bound that a format implies",
    { ...string, format: "uuid" },
    { ...string, format: "uuid", minLength: 36, maxLength: 36 },
  ],
  ["double negation", pet, { ...object({ name: string }), not: { not: { required: ["name"] } } }],
  [
    "a dependency as a condition",
    { ...pet, dependentRequired: { a: ["b"] } },
    { ...pet, if: { required: ["a"] }, then: { required: ["b"] } },
  ],
  [
    "closing through allOf",
    { ...pet, ...closed },
    { allOf: [ref("Pet")], unevaluatedProperties: false, $defs },
  ],
  [
    "unevaluatedItems",
    { prefixItems: [string], items: integer },
    { allOf: [{ prefixItems: [string] }], unevaluatedItems: integer },
  ],
  [
    "a tuple in a later draft",
    { items: [string], additionalItems: false },
    { prefixItems: [string], maxItems: 1 },
    "draft-07",
    "2020-12",
  ],
  [
    "dependencies in a later draft",
    { dependencies: { a: ["b"], c: pet } },
    { dependentRequired: { a: ["b"] }, dependentSchemas: { c: pet } },
    "draft-07",
    "2020-12",
  ],
  [
    "a bound in a later draft",
    { minimum: 1, exclusiveMinimum: true },
    { exclusiveMinimum: 1 },
    "draft-04",
    "draft-06",
  ],
  ["siblings of $ref, which draft 7 ignores", { ...ref("Pet"), maxProperties: 1, $defs }, pet, "draft-07"],
  [
    "nullable",
    { ...string, nullable: true, default: "a" },
    { anyOf: [string, { type: "null" }], default: "a" },
    "openapi-3.0",
    "openapi-3.1",
  ],
  [
    "x-nullable",
    { ...string, "x-nullable": true },
    { ...string, nullable: true },
    "swagger-2.0",
    "openapi-3.0",
  ],
  [
    "a nullable reference",
    { allOf: [ref("Pet")], nullable: true, $defs },
    { oneOf: [ref("Pet"), { type: "null" }], $defs },
    "openapi-3.0",
    "openapi-3.1",
  ],
  [
    "base64",
    { ...string, format: "byte" },
    { ...string, contentEncoding: "base64" },
    "openapi-3.0",
    "openapi-3.1",
  ],
];

it.each(rewrites)("%s is no change", (_, one, other, first = "2020-12", second = first) => {
  for (const usage of [request, response]) {
    expect(kinds(one, other, usage, first, second)).toEqual([]);
    expect(kinds(other, one, usage, second, first)).toEqual([]);
  }
});

it("sees what the same text means in another dialect", () => {
  const nullable = { ...string, nullable: true };
  expect(kinds(nullable, nullable, request, "openapi-3.0", "openapi-3.1")).toEqual(["type-narrowed"]);
  const sibling = { ...ref("Pet"), maxProperties: 1, $defs };
  expect(kinds(sibling, sibling, request, "draft-07", "2019-09")).toEqual(["constraint-tightened"]);
});
