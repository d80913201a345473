import { expect, test } from "vitest";
import { Folder, Repo } from "../../support/repo.ts";
import { check } from "../../support/run.ts";
import { brief, checkEdit, crate, field, record } from "./support.ts";

const money = (type = "int") => record("depot.Money", [field("cents", type)]);
const user = (name: string, type: unknown = "Money") => record(`depot.${name}`, [field("price", type)]);
const rows = ({ apis }: Awaited<ReturnType<typeof check>>) =>
  apis.map((api) => [api.id, ...brief(api.changes)]);
const line = "avro/depot/orders/v1";

test("an edit to a file that only supplies a type checks each user", async () => {
  const files = { "common/money.avsc": money(), "order.avsc": user("Order"), "bill.avsc": user("Bill") };
  const report = await checkEdit(files, { "common/money.avsc": money("string") });
  expect(rows(report)).toEqual([
    ["bill.avsc", "breaking type-changed"],
    ["order.avsc", "breaking type-changed"],
  ]);
  expect(report.apis[0]!.changes[0]).toMatchObject({ file: "common/money.avsc", line: 7 });
});

test("two lines keep their own versions of one name", async () => {
  const files = {
    "v1/types/money.avsc": money(),
    "v1/order.avsc": user("Order"),
    "v2/types/money.avsc": money("string"),
    "v2/order.avsc": user("Order"),
  };
  expect(rows(await checkEdit(files, { "v2/types/money.avsc": money("bytes") }))).toEqual([
    ["v2/order.avsc", "safe type-promoted"],
  ]);
});

test("a new line of a shared API does not reach the users of the old one", async () => {
  const files = { "avro/common/money/v1/money.avsc": money(), [`${line}/order.avsc`]: user("Order") };
  expect(rows(await checkEdit(files, { "avro/common/money/v2/money.avsc": money("string") }))).toEqual([
    ["avro/common/money/v2"],
  ]);
});

test.each(["schemas", line])("in %s, a type may move into a file of its own, and back", async (folder) => {
  const [order, own] = [`${folder}/order.avsc`, `${folder}/money.avsc`];
  const [inline, apart] = [{ [order]: user("Order", money()) }, { [order]: user("Order"), [own]: money() }];
  for (const report of [await checkEdit(inline, apart), await checkEdit(apart, { ...inline, [own]: null })]) {
    expect(report.apis).toMatchObject([{ status: "passed", changes: [], bump: "patch" }]);
  }
});

test.each(["schemas", line])("in %s, a schema that gains its first user is not deleted", async (folder) => {
  const report = await checkEdit(
    { [`${folder}/money.avsc`]: money() },
    { [`${folder}/order.avsc`]: user("Order") },
  );
  expect(report.ok).toBe(true);
});

test("a break in a schema that gains its first user is named, against a commit or a folder", async () => {
  const [before, after] = [
    { "money.avsc": money() },
    { "money.avsc": money("string"), "order.avsc": user("Order") },
  ];
  const onDisk = await check(new Folder(after), { command: "breaking", against: new Folder(before).dir });
  for (const report of [await checkEdit(before, after), onDisk]) {
    expect(rows(report)).toEqual([["money.avsc", "breaking type-changed"], ["order.avsc"]]);
  }
});

test("a line's folder lists a shared type's break once, and sees schemas come and go", async () => {
  const at = (name: string) => `${line}/${name}.avsc`;
  const files = {
    [at("money")]: money(),
    [at("order")]: user("Order"),
    [at("bill")]: user("Bill"),
    [at("crate")]: crate(),
  };
  const report = await checkEdit(files, {
    [at("money")]: money("string"),
    [at("crate")]: null,
    [at("tax")]: user("Tax"),
  });
  expect(rows(report)).toEqual([
    [line, "breaking schema-removed", "breaking type-changed", "safe schema-added"],
  ]);
});

test("files that each hold their own copy of a name are linted each by its own", async () => {
  const priced = (name: string, type: string, cents: unknown) =>
    record(name, [field("price", money(type), { default: { cents } })]);
  const repo = new Repo({
    [`${line}/a.avsc`]: priced("A", "int", 1),
    [`${line}/b.avsc`]: priced("B", "string", "1"),
  });
  expect((await check(repo, { command: "lint" })).apis).toMatchObject([{ findings: [] }]);
});

test("wrapping a file's record in another breaks its data", async () => {
  const report = await checkEdit({ "a.avsc": money() }, { "a.avsc": user("Order", money()) });
  expect(brief(report.apis[0]!.changes)).toContain("breaking type-renamed");
});

test("files that need each other both stay", async () => {
  const repo = new Repo({ "a.avsc": user("A", ["null", "B"]), "b.avsc": user("B", ["null", "A"]) });
  expect((await check(repo, { command: "lint" })).apis).toMatchObject([
    { status: "passed" },
    { status: "passed" },
  ]);
});

test.each([
  ["deleted", null, "order.avsc", "`depot.Money` is defined neither here nor"],
  ["broken", '{"name": "depot.Money",,}', "money.avsc", ""],
])("a %s supplier fails its user", async (_, content, file, words) => {
  const report = await checkEdit(
    { "money.avsc": money(), "order.avsc": user("Order") },
    { "money.avsc": content },
  );
  expect(report.apis).toMatchObject([
    {
      id: "order.avsc",
      findings: [{ rule: "schema-unreadable", file, message: expect.stringContaining(words) }],
    },
  ]);
});
