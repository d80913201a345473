import { expect, test } from "vitest";
import { Repo } from "../../support/repo.ts";
import { check } from "../../support/run.ts";

const line = "parquet/depot/crates/v1";
const schema = (more = "") => `message crate {\n  required int64 id;\n${more}}\n`;
const data = Buffer.from("PAR1\0\0\0\0PAR1");
const pointer = (digit: string) =>
  `version https://git-lfs.github.com/spec/v1\noid sha256:${digit.repeat(64)}\nsize 9\n`;

test("written schemas are APIs anywhere, and stray data is none", async () => {
  const repo = new Repo({
    "a/001-crate.PARQUET": `// Licence\n${schema()}`,
    "b/crate.parquet.schema": Buffer.from(`\ufeff${schema()}`, "utf16le"),
    "c/crate.schema": schema(),
    [`${line}/crate.txt`]: schema(),
    [`${line}/notes.txt`]: "message to the reader: hello",
    [`${line}/sample.parquet`]: data,
    "parquet/depot/parts/v1/day=2027-01-15/a.parquet": data,
    "parquet/depot/parts/v1/part-00000-c000.snappy.parquet": data,
    "parquet/depot/parts/v1/rows_2027-01-15.parquet": data,
    "data/rows.parquet": data,
    "data/large.parquet": pointer("a"),
    "data/empty.parquet": "",
    "db/proto.schema": "message Crate { required int32 id = 1; }",
  });
  const { apis, ok } = await check(repo, { command: "lint" });
  expect(apis.map(({ id }) => id)).toEqual([
    "a/001-crate.PARQUET",
    "b/crate.parquet.schema",
    "c/crate.schema",
    line,
  ]);
  expect(ok).toBe(true);
});

test("a data file that is named is read as Parquet", async () => {
  const repo = new Repo({ "data/rows.parquet": data });
  expect((await check(repo, { command: "lint", targets: ["data/rows.parquet"] })).apis).toMatchObject([
    {
      format: "parquet",
      findings: [{ rule: "schema-unreadable", message: expect.stringMatching(/footer/) }],
    },
  ]);
});

test("a schema that is broken beyond recognition fails", async () => {
  const repo = new Repo({ "crate.parquet": schema() }).write({ "crate.parquet": "mesage crate {}" });
  expect((await check(repo)).apis).toMatchObject([{ findings: [{ rule: "schema-unreadable", line: 1 }] }]);
});

test("an LFS pointer in the layout is skipped, not passed", async () => {
  const repo = new Repo({ [`${line}/a.parquet`]: pointer("a") }).write({
    [`${line}/a.parquet`]: pointer("b"),
  });
  expect((await check(repo)).apis).toMatchObject([{ status: "partial", findings: [], changes: [] }]);
});

test("a removal is shown in the old file, and an optional column is a minor version", async () => {
  const [short, long] = [schema(), schema("  optional int32 weight;\n")];
  const edit = async (before: string, after: string) =>
    (await check(new Repo({ "a.parquet": before }).write({ "a.parquet": after }))).apis;
  expect(await edit(long, short)).toMatchObject([{ bump: "major", changes: [{ line: 3, side: "old" }] }]);
  expect(await edit(short, long)).toMatchObject([{ bump: "minor", status: "passed" }]);
});

test.each([
  [true, { impact: "breaking", setting: "policy.parquet.allow_additive_nullable_only: true" }],
  [false, { impact: "dangerous", setting: undefined }],
])("a new required column where allow_additive_nullable_only is %s", async (value, change) => {
  const apx = `version: 1\norg: acme\nrepo: apis\npolicy:\n  parquet:\n    allow_additive_nullable_only: ${value}\n`;
  const repo = new Repo({ "apx.yaml": apx, [`${line}/a.parquet`]: schema() });
  repo.write({ [`${line}/a.parquet`]: schema("  required int32 weight;\n") });
  expect((await check(repo)).apis[0]!.changes).toMatchObject([change]);
});
