import { describe, expect, test } from "vitest";
import { Repo } from "../../support/repo.ts";
import { check } from "../../support/run.ts";
import {
  brief,
  changesOf,
  changesOfEach,
  checkEdit,
  crate,
  field,
  type Pair,
  record,
  withMode,
} from "./support.ts";

const id = field("id", "int");
const of = (type: unknown, rest = {}) => crate(field("a", type, rest));
const size = (symbols: string[], rest = {}) => of({ type: "enum", name: "Size", symbols, ...rest });
const decimal = (precision: number, scale?: number) =>
  of({ type: "bytes", logicalType: "decimal", precision, scale });
const stamp = (logicalType: string) => of({ type: "long", logicalType });
const hash = (bytes: number) => of({ type: "fixed", name: "Hash", size: bytes });
const chain = (type: string) => crate(field("next", ["null", "Crate"]), field("a", type));
const parts = (a: string) => of([record("Box", [field("n", a)]), record("Bag", [])]);

describe("one edit is one change, judged by the mode", () => {
  const cases: [string, object, object, string, string][] = [
    ["required-field-added", crate(), crate(id), "breaking", "safe"],
    ["field-added", crate(), of("int", { default: 0 }), "safe", "safe"],
    ["required-field-removed", crate(id), crate(), "dangerous", "breaking"],
    ["field-removed", of("null", { default: null }), crate(), "dangerous", "dangerous"],
    ["field-renamed", crate(id), of("int", { aliases: ["id"] }), "safe", "breaking"],
    ["type-promoted", of("int"), of("long"), "safe", "breaking"],
    ["type-promoted", of(["int", "string"]), of(["string", "double"]), "safe", "breaking"],
    ["type-promoted", of("string"), of("bytes"), "safe", "safe"],
    ["type-promoted", chain("int"), chain("long"), "safe", "breaking"],
    ["type-changed", of("long"), of("int"), "breaking", "dangerous"],
    ["type-changed", of(["null", "int"]), of(["null", "string"]), "breaking", "breaking"],
    ["type-changed", of("int", { default: 0 }), of("string", { default: "" }), "breaking", "breaking"],
    ["type-changed", parts("int"), parts("string"), "breaking", "breaking"],
    ["type-renamed", record("A", []), record("B", []), "breaking", "breaking"],
    ["type-renamed", record("x.A", []), record("x.B", [], { aliases: ["A"] }), "safe", "breaking"],
    ["namespace-changed", record("x.A", []), record("y.A", []), "dangerous", "dangerous"],
    ["enum-symbol-added", size(["S"]), size(["L", "S"]), "safe", "breaking"],
    ["enum-symbol-added", size(["S"], { default: "S" }), size(["S", "L"], { default: "S" }), "safe", "safe"],
    ["enum-symbol-removed", size(["S", "L"]), size(["S"]), "breaking", "dangerous"],
    ["union-branch-added", of("int"), of(["null", "int"]), "safe", "breaking"],
    ["union-branch-added", of(["long"]), of(["int", "long"]), "safe", "safe"],
    ["union-branch-removed", of(["null", "int"]), of("int"), "breaking", "dangerous"],
    ["fixed-size-changed", hash(2), hash(4), "breaking", "breaking"],
    ["logical-type-changed", decimal(9, 2), decimal(9, 4), "breaking", "breaking"],
    ["logical-type-changed", stamp("timestamp-millis"), stamp("timestamp-micros"), "breaking", "breaking"],
    ["logical-type-changed", of("long"), stamp("timestamp-millis"), "dangerous", "dangerous"],
    ["default-added", of("int"), of("int", { default: 1 }), "safe", "safe"],
    ["default-changed", of("int", { default: 0 }), of("int", { default: 1 }), "dangerous", "dangerous"],
  ];
  test.each([
    ["the default", undefined],
    ["FORWARD", "FORWARD"],
  ])("%s", async (_, mode) => {
    const changes = await changesOfEach(
      cases.map(([, before, after]) => [before, after]),
      mode,
    );
    expect(changes.map(brief)).toEqual(
      cases.map(([rule, , , backward, forward]) => [`${mode ? forward : backward} ${rule}`]),
    );
  });
});

test("an order, a spelling or a doc is no change", async () => {
  const pairs: Pair[] = [
    [crate(id, field("b", "string")), crate(field("b", "string"), id)],
    [of(["null", "int"]), of(["int", "null"])],
    [of("string"), of({ type: "string", "avro.java.string": "String" })],
    [crate(id), record("depot.Crate", [id], { doc: "A crate." })],
    [decimal(9), decimal(9, 0)],
  ];
  expect(await changesOfEach(pairs, "FULL")).toEqual(pairs.map(() => []));
});

test("every break is listed, with its line, its direction, the setting and a whole record", async () => {
  const items = (type: string) =>
    field("items", { type: "array", items: ["null", record("Item", [field("n", type)])] });
  const changes = await changesOf(crate(items("int"), id), crate(items("string")), "FULL");
  expect(changes).toMatchObject([
    {
      rule: "avro-type-changed",
      line: 18,
      side: "new",
      setting: "avro.compatibility: FULL",
      message: expect.stringMatching(/`Item.n` changes from `int` to `string`.*\(backward\).*\(forward\)/),
      example: {
        direction: "data",
        rejectedBy: "new",
        value: { items: [{ "depot.Item": { n: 1 } }], id: 1 },
      },
    },
    { rule: "avro-required-field-removed", line: 25, side: "old", example: { value: { items: [] } } },
  ]);
});

test("NONE shows what would break, and blocks nothing", async () => {
  const report = await checkEdit({ "a.avsc": crate(), ...withMode("NONE") }, { "a.avsc": crate(id) });
  expect(report.ok).toBe(true);
  expect(brief(report.apis[0]!.changes)).toEqual(["dangerous required-field-added"]);
});

test("long defaults are told apart beyond 2^53", async () => {
  const text = (digits: string) => JSON.stringify(of("long", { default: 0 })).replace(":0", `:${digits}`);
  const [change] = await changesOf(text("9007199254740992"), text("9007199254740993"));
  expect(change!.message).toContain("from `9007199254740992` to `9007199254740993`");
});

test.each([
  ["minor", crate(id, field("b", "int", { default: 0 }))],
  ["patch", crate({ ...id, doc: "Its number." })],
  ["major", crate(id, field("b", "int"))],
])("the bump is %s", async (bump, after) => {
  expect((await checkEdit({ "a.avsc": crate(id) }, { "a.avsc": after })).apis[0]!.bump).toBe(bump);
});

test.each([
  ["BACKWARD", []],
  ["BACKWARD_TRANSITIVE", [expect.stringMatching(/`Crate.b`.* since v1\.1\.0: new readers cannot read/)]],
])("%s over a line's releases", async (mode, breaks) => {
  const file = "avro/depot/crates/v1/crate.avsc";
  const repo = new Repo({ [file]: crate(id), ...withMode(mode) }).tag("avro/depot/crates/v1/v1.0.0");
  repo.commit({ [file]: crate({ ...id, doc: "Its number." }) });
  repo.tag("avro/depot/crates/v1/v1.1.0").commit({ [file]: crate(id, field("b", "int", { default: 0 })) });
  repo.tag("avro/depot/crates/v1/v1.2.0").write({ [file]: crate(id, field("b", "int")) });
  const { changes } = (await check(repo)).apis[0]!;
  expect(changes.filter(({ impact }) => impact === "breaking").map(({ message }) => message)).toEqual(breaks);
});

describe("protocols", () => {
  const ship = { request: [field("crate", "Crate")], response: "int" };
  const protocol = (messages: object, ...fields: unknown[]) => ({
    protocol: "Depot",
    namespace: "depot",
    types: [crate(id, ...fields), { type: "error", name: "Full", fields: [] }],
    messages,
  });
  const oneWay = { request: [], response: "null" };
  const cases: [string, object, object][] = [
    ["breaking message-removed", { ship, oneWay }, { ship }],
    ["safe message-added", { ship }, { ship, oneWay }],
    ["breaking one-way-changed", { oneWay }, { oneWay: { ...oneWay, "one-way": true } }],
    ["breaking required-field-added", { ship }, { ship: { ...ship, request: [...ship.request, id] } }],
    ["breaking type-promoted", { ship }, { ship: { ...ship, response: "long" } }],
    ["breaking union-branch-added", { ship }, { ship: { ...ship, errors: ["Full"] } }],
  ];
  test("an edit to a message is one change", async () => {
    const pairs = cases.map(([, before, after]): Pair => [protocol(before), protocol(after)]);
    const changes = await changesOfEach(pairs, undefined, "depot.avpr");
    expect(changes.map(brief)).toEqual(cases.map(([expected]) => [expected]));
  });

  test("an edit to a type is one change, with the messages that it reaches", async () => {
    const messages = { ship, weigh: ship, oneWay };
    const changes = await changesOf(
      protocol(messages),
      protocol(messages, field("b", "int")),
      undefined,
      "d.avpr",
    );
    expect(changes).toMatchObject([{ impact: "breaking", operations: ["ship", "weigh"] }]);
  });
});
