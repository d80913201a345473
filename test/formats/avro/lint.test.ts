import { expect, test } from "vitest";
import { type Files, Folder } from "../../support/repo.ts";
import { check } from "../../support/run.ts";
import { crate, field, record } from "./support.ts";

const lint = async (files: Files) =>
  (await check(new Folder(files), { command: "lint" })).apis.flatMap(({ findings }) => findings);
const of = (type: unknown, rest = {}) => crate(field("a", type, rest));
const withDefault = (type: string, json: string) =>
  JSON.stringify(of(type, { default: 0 })).replace(":0", `:${json}`);
const point = record("Point", [field("x", "int"), field("y", "long", { default: 0 })]);

test.each([
  withDefault("long", "9223372036854775807"),
  withDefault("long", "-9223372036854775808"),
  withDefault("long", "9007199254740991"),
  withDefault("double", "100000000000000000000"),
  of("float", { default: "NaN" }),
  of(point, { default: { x: 1 } }),
  of({ type: "array", items: "Crate" }, { default: [] }),
  of(["null", "Crate"], { default: null }),
  of({ type: "fixed", name: "Two", size: 2 }, { default: "\u00ff\u0000" }),
  of({ type: "string", logicalType: "our-own" }),
  crate(field("a", record("Bare", [], { namespace: "" })), field("b", "Bare")),
  crate(field("constructor", "int"), field("toString", point), field("c", { type: "Point" })),
  `/* Licence: "see" */\n// more\n${JSON.stringify(of("string", { default: "http://a/*b*/" }))}`,
  '"string"',
  [point, of("Point")],
])("valid schema %#", async (schema) => {
  expect(await lint({ "Crate.AVSC": schema })).toEqual([]);
});

test.each([
  ["default-invalid", withDefault("long", "9223372036854775808")],
  ["default-invalid", withDefault("int", "2147483648")],
  ["default-invalid", of("string", { default: null })],
  ["default-invalid", of(point, { default: { y: 1 } })],
  ["default-invalid", of({ type: "map", values: "int" }, { default: { k: "1" } })],
  ["default-invalid", of({ type: "enum", name: "E", symbols: ["A"], default: "B" })],
  ["default-invalid", of({ type: "enum", name: "E", symbols: ["A"] }, { default: "B" })],
  ["default-not-first-branch", of(["string", "null"], { default: null })],
  ["name-invalid", crate(field("unit-price", "int"))],
  ["name-invalid", record("Crate", [], { namespace: "acme-corp" })],
  ["duplicate", crate(field("a", "int"), field("a", "int"))],
  ["duplicate", of(["int", { type: "int", logicalType: "date" }])],
  ["schema-invalid", of({ type: "enum", name: "E", symbols: [] })],
  ["schema-invalid", of("int", { order: "up" })],
  ["type-used-early", crate(field("a", "Point"), field("b", point))],
  ["logical-type-ignored", of({ type: "string", logicalType: "date" })],
  ["logical-type-ignored", of("long", { logicalType: "timestamp-millis" })],
  ["logical-type-ignored", of({ type: "fixed", name: "D", size: 2, logicalType: "decimal", precision: 5 })],
])("%s (%#)", async (rule, schema) => {
  expect((await lint({ "crate.avsc": schema })).map((finding) => finding.rule)).toEqual([`avro-${rule}`]);
});

test("each bad default is found, on its line", async () => {
  const schema = crate(field("a", "int", { default: "1" }), field("b", "boolean", { default: 0 }));
  expect(await lint({ "crate.avsc": schema })).toMatchObject([{ line: 9 }, { line: 14 }]);
});

test("two equally near suppliers are pointed out", async () => {
  const findings = await lint({ "a/p.avsc": point, "b/p.avsc": point, "crate.avsc": of("Point") });
  expect(findings).toMatchObject([{ rule: "avro-type-ambiguous", file: "crate.avsc", severity: "warning" }]);
});

test.each([
  [of("strng"), 8, 'Did you mean "string"?'],
  [of(["null", null]), 10, "in quotes"],
  [of("array", { items: "int" }), 8, "Write an object here"],
  [of({ type: "array" }), 8, "`items`"],
  [{ type: "record", name: "A" }, 1, "`fields`"],
  [crate(field("a", record("Crate", []))), 8, "defined twice"],
  ['{\n"protocol": "P",\n}', expect.any(Number), "comma"],
])("unreadable schema %#", async (schema, line, words) => {
  expect(await lint({ "crate.avpr": schema })).toMatchObject([
    { rule: "schema-unreadable", file: "crate.avpr", line, message: expect.stringContaining(words) },
  ]);
});
