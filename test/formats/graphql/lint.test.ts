import { expect, test } from "vitest";
import { findingsOf } from "./support.ts";

const query = "type Query { a: Int }\n";

test.each([
  [`${query}type Query { b: Int }`, "error graphql-invalid", "only one type named `Query`"],
  ["type Query { a: Int\n a: Int }", "error graphql-invalid", "`Query.a` can only be defined once"],
  [`${query}type A implements I { y: Int } interface I { x: Int }`, "error graphql-invalid", "I.x expected"],
  [`${query}input F { q: Query }`, "error graphql-invalid", "must be Input Type"],
  [`${query}extend type Usr { x: Int }`, "error graphql-invalid", "Cannot extend type `Usr`"],
  [`${query}type A @deprecated { x: Int }`, "error graphql-invalid", "may not be used on OBJECT"],
  [`${query}input F { x: Int = "one" }`, "error graphql-invalid", "The default of `F.x` is no `Int`"],
  [
    `${query}input F { x: Query = 1 }`,
    "error graphql-invalid",
    "`F.x` has a default, and `Query` is no input type",
  ],
  [`${query}type A @key(fields: "id") { x: Int }`, "error graphql-invalid-key", "names `A.id`"],
  [`${query}type A @key(fields: "x {") { x: Int }`, "error graphql-invalid-key", "no selection"],
  [
    `${query}type A { x: Int @depracated y: Int @depracated }`,
    "warning graphql-unknown-directive",
    '"deprecated"?',
  ],
  [`${query}type A { x: Int @deprecated }`, "warning graphql-deprecation-reason", "`A.x`"],
  [`${query}type A { "Doc" created_at: Int }`, "warning graphql-naming", "camelCase"],
  ["\ntype A { x: Int }", "warning graphql-no-query-type", "no query type"],
])("%s", (text, kind, words) => {
  const found = findingsOf(text).map(({ severity, rule, line, message }) => [
    `${severity} ${rule}`,
    line,
    message,
  ]);
  expect(found).toEqual([[kind, 2, expect.stringContaining(words)]]);
});

test.each([
  [
    "Federation 1",
    'extend type User @key(fields: "id") { id: ID! @external n: Int @requires(fields: "id") } extend type Query { a: User }',
  ],
  [
    "Federation 2",
    'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: [{ name: "@key", as: "@id" }, "FieldSet"]) type A @id(fields: "b { x }") @federation__shareable { b: B } type B { x: ID @inaccessible }',
  ],
  ["AppSync", "type Query { at: AWSDateTime @aws_iam }"],
  ["another naming convention", "type Query { by_id: Int, by_name: Int, all: Int }"],
  ["modules", "scalar Date type Query { a: Date }", "scalar Date type Query { b: Date }"],
])("%s is clean", (_, ...texts) => {
  expect(findingsOf(...texts)).toEqual([]);
});
