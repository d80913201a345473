import fc from "fast-check";
import { expect, test } from "vitest";
import { diffSchemas } from "../../../src/formats/parquet/diff.ts";
import { lintSchema } from "../../../src/formats/parquet/lint.ts";
import { parseNotation } from "../../../src/formats/parquet/notation.ts";
import { shapeOf } from "../../../src/formats/parquet/shape.ts";
import { SchemaError } from "../../../src/model/errors.ts";

const parse = (columns: string) => parseNotation("m.parquet", `message m {\n${columns}\n}`);
const version = (columns: string) => ({ file: "m.parquet", shape: shapeOf(parse(columns)) });
const diff = (before: string, after: string) =>
  diffSchemas(version(before), version(after), undefined).map(
    ({ impact, rule, place }) => `${impact} ${rule.replace("parquet-", "")} ${place}`,
  );
const lint = (columns: string) => lintSchema("m.parquet", parse(columns), true).map(({ rule }) => rule);
const list = (element: string) => `required group a (LIST) { repeated group list { ${element} } }`;
const map = (value: string) =>
  `optional group a (MAP) { repeated group key_value { required int32 key; ${value} } }`;
const pair = "{ required int32 x; optional int32 y; }";

test.each([
  ["optional binary a (UTF8);", "OPTIONAL BYTE_ARRAY a (String);"],
  ["optional int32 a (UINT_16);", "optional int32 a (INTEGER(16, false));"],
  ["optional int32 a (INT_8);", "optional int32 field_id=-1 a (Int(bitWidth=8, isSigned=true));"],
  ["optional int64 a (INT_64);", "optional int64 a;"],
  ["optional int64 a (TIMESTAMP_MILLIS);", "optional int64 a (TIMESTAMP(MILLIS,true));"],
  ["optional int64 a (TIME_MICROS);", "optional int64 a (TIME(isAdjustedToUTC=true, unit=MICROS));"],
  ["optional int32 a (DECIMAL(9));", "optional int32 a (Decimal(scale=0, precision=9));"],
  [
    "optional int32 a; required int96 b;",
    "# b first\nrequired int96 b; // then\n/* a */ optional int32 a = 1;",
  ],
  ["optional int32 field_id=3;", "optional int32 field_id = 3;"],
  [list("required int32 element;"), "repeated int32 a;"],
  [list("required int32 element;"), "required group a (LIST) { repeated int32 array; }"],
  [
    list("optional int32 element;"),
    "required group a (LIST) { repeated group bag { optional int32 item; } }",
  ],
  [list(`required group element ${pair}`), `required group a (LIST) { repeated group item ${pair} }`],
  [
    list("required group element { required int32 x; }"),
    "required group a (LIST) { repeated group a_tuple { required int32 x; } }",
  ],
  [
    list("required group element (LIST) { repeated int32 e; }"),
    "required group a (LIST) { repeated group array (LIST) { repeated int32 array; } }",
  ],
  [
    map("optional int32 value;"),
    "optional group a (MAP_KEY_VALUE) { repeated group map { required int32 k; optional int32 v; } }",
  ],
])("%s is %s", (before, after) => {
  expect(diff(before, after)).toEqual([]);
  expect([...lint(before), ...lint(after)]).toEqual([]);
});

test.each([
  ["", "required int32 a;", "breaking required-column-added a"],
  ["", `optional group a ${pair}`, "safe column-added a"],
  ["", "repeated int32 a;", "safe column-added a"],
  [`optional group a ${pair}`, "", "breaking column-removed a"],
  [`optional group a ${pair}`, "optional group a { required int32 x; }", "breaking column-removed a.y"],
  ["optional int32 a (DATE);", "optional int64 a (TIMESTAMP_MILLIS);", "breaking type-changed a"],
  ["optional fixed_len_byte_array(4) a;", "optional fixed_len_byte_array(8) a;", "breaking type-changed a"],
  ["optional int32 a;", "repeated int32 a;", "breaking type-changed a"],
  ["optional binary a;", "optional binary a (STRING);", "breaking annotation-changed a"],
  [
    "optional int64 a (TIMESTAMP_MILLIS);",
    "optional int64 a (TIMESTAMP(MILLIS,false));",
    "breaking annotation-changed a",
  ],
  ["optional int32 a (DECIMAL(9,2));", "optional int32 a (DECIMAL(9,3));", "breaking annotation-changed a"],
  [list("optional int32 element;"), "repeated int32 a;", "breaking column-became-required a.element"],
  [map("optional int32 value;"), map("optional int64 value;"), "breaking type-changed a.value"],
  ["required int32 a;", "optional int32 a;", "dangerous column-became-optional a"],
  ["required int32 a = 1;", "required int32 a = 2;", "dangerous field-id-changed a"],
])("%s to %s is %s", (before, after, change) => {
  expect(diff(before, after)).toEqual([change]);
});

test.each([
  ["optional int32 a; optional int64 a;", "duplicate-column"],
  ["optional int32 a = 1; optional int64 b = 1;", "duplicate-column"],
  ["", "group-empty"],
  ["optional int32 a (STRING);", "annotation-invalid"],
  ["optional binary a (STRNG);", "annotation-invalid"],
  ["optional int64 a (TIMESTAMP);", "annotation-invalid"],
  ["optional int32 a (DECIMAL(10,2));", "annotation-invalid"],
  [`optional group a (LIST) ${pair}`, "nesting-invalid"],
  ["optional group a (MAP) { repeated group e { optional int32 key; } }", "nesting-invalid"],
  ["optional binary a (DECIMAL);", "type-incomplete"],
  ["optional fixed_len_byte_array a (UUID);", "type-incomplete"],
  ["optional int32 Unit price;", "column-name"],
])("lint of %s is %s", (columns, rule) => {
  expect(lint(columns)).toEqual([`parquet-${rule}`]);
});

test.each([
  [
    "  requird int32 a;",
    '2: Expected `required`, `optional`, `repeated` or `}` at column 3, but found `requird`. Did you mean "required"?',
  ],
  ["optional string a;", "at column 10, but found `string`. Write `binary name (STRING)`."],
  ["optional int32 a\noptional int32 b;", "2: Expected `;` at column 17, after `a`."],
  ["optional int32 a optional int32 b;", "2: Expected `;` at column 18, but found `optional`."],
  [
    "optional group a {",
    "3: Expected `required`, `optional`, `repeated` or `}` at column 2, but found the end",
  ],
  ["} message n {", "Expected the end of the file"],
  ["optional group a {".repeat(10_000), "at most 100 deep"],
])("fault %#", (columns, message) => {
  expect(() => parse(columns)).toThrow(message);
});

test("damaged text gives a schema or a positioned error, and nothing else", () => {
  const text = `message m { ${map("optional int32 value (DECIMAL(9,2)) = 4;")}\n${list("optional binary e;")} }`;
  const piece = fc.oneof(
    fc.constantFrom(...'{}();,="`#\n', "/*", "group", "repeated", "(LIST)", "field_id=", "9".repeat(400), ""),
    fc.string({ unit: "binary", maxLength: 4 }),
  );
  const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(8), piece), { minLength: 1, maxLength: 4 });
  const outcomes = new Set<string>();
  const property = fc.property(edits, (all) => {
    const damaged = all.reduce(
      (now, [at, cut, added]) => now.slice(0, at) + added + now.slice(at + cut),
      text,
    );
    try {
      const root = parseNotation("m.parquet", damaged);
      lintSchema("m.parquet", root, true);
      const side = { file: "m.parquet", shape: shapeOf(root) };
      expect(diffSchemas(side, side, true)).toEqual([]);
      outcomes.add("read");
    } catch (error) {
      if (!(error instanceof SchemaError)) throw error;
      expect(error.message).toMatch(/^m\.parquet:\d+: Expected .* at column \d+/);
      outcomes.add("refused");
    }
  });
  fc.assert(property, { seed: 4, numRuns: 5000 });
  expect(outcomes.size).toBe(2);
});
