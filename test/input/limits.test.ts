import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parseDocument } from "../../src/workspace/document.ts";
import { Folder, Repo } from "../support/repo.ts";
import { check } from "../support/run.ts";

const read = (file: string) => fs.readFileSync(path.join(import.meta.dirname, "../..", file), "utf8");

/** The start of a row in the page, and the constants behind its figures, in their order. */
const rows = {
  "A file": ["src/workspace/file-size.ts maxFileMegabytes"],
  "A protobuf": ["src/workspace/file-size.ts maxSourceMegabytes"],
  "A JSON or YAML file that is edited": ["src/consumer/draft/yaml-text.ts maxMegabytes"],
  "Values in": ["src/workspace/document/bulk.ts maxValues"],
  "Nesting in JSON": ["src/workspace/document/parsed.ts maxDepth"],
  "Nesting in Parquet": ["src/formats/parquet/column.ts maxDepth", "src/idl/typemux/scanner.ts maxDepth"],
  "What YAML aliases": ["maxAliasedValues", "maxAliasedCharacters"].map(
    (name) => `src/workspace/document/yaml-outline.ts ${name}`,
  ),
  "A chain": ["src/formats/documents/composition.ts maxSteps"],
  Alternatives: ["src/formats/documents/composition.ts maxAlternatives"],
  "Values with every": ["src/formats/documents/lint/fan-out.ts maxExpandedValues"],
  "Remote files": ["src/formats/documents/open.ts maxRemoteFiles"],
  "A remote `$ref`": [
    "src/workspace/file-size.ts maxFileMegabytes",
    "src/formats/documents/remote.ts timeoutSeconds",
    "src/formats/documents/remote.ts maxRedirects",
  ],
  "A downloaded catalog": [
    "src/catalog/remote/http.ts maxBytes /1e6",
    "src/catalog/remote/http.ts maxRedirects",
  ],
  Wildcards: ["src/catalog/generate/codeowners.ts maxWildcards"],
};

test("the table in docs/security.md gives the code's constants", () => {
  const table = read("docs/security.md")
    .split("\n## Limits")[1]
    .match(/^\| .*/gm)
    .slice(2);
  const stated = table.map((row) => {
    const [, what, most] = row.split("|").map((cell) => cell.trim());
    const figures = [...most.matchAll(/(\d[\d,]*)( million)?/g)];
    return [
      Object.keys(rows).find((start) => what.startsWith(start)),
      figures.map(([, digits, million]) => Number(digits.replaceAll(",", "")) * (million ? 1e6 : 1)),
    ];
  });
  const valueOf = (constant: string) => {
    const [file, name, unit = "/1"] = constant.split(" ");
    const [, digits] = new RegExp(`const ${name} = ([\\d_e]+);`).exec(read(file));
    return Number(digits.replaceAll("_", "")) / Number(unit.slice(1));
  };
  expect(stated).toEqual(Object.entries(rows).map(([start, constants]) => [start, constants.map(valueOf)]));
});

const opening = 'openapi: 3.0.3\ninfo: { title: A, version: "1" }\npaths: {}\n';
const messagesOf = ({ apis }) =>
  apis.flatMap((api) => [...api.findings.map(({ message }) => message), ...(api.errors ?? [])]);

test("a spec that is too large fails, and other large files are left alone", async () => {
  const folder = new Folder({ "api.yaml": opening, "data.json": "[" });
  for (const file of ["api.yaml", "data.json"]) fs.truncateSync(folder.path(file), 3e9);
  expect(messagesOf(await check(folder, { command: "lint" }))).toEqual([
    expect.stringContaining("larger than 200 MB"),
  ]);
});

test("a Parquet data file may have any size", async () => {
  // The footer of `message m { required int32 a; }`, in Thrift's compact form, and its length.
  const footer = Buffer.from("1502192c48016d15020015022500180161001600190c00" + "17000000", "hex");
  const folder = new Folder({ "big.parquet": "PAR1", "old.parquet": "message m { required boolean a; }" });
  fs.truncateSync(folder.path("big.parquet"), 3e9);
  fs.appendFileSync(folder.path("big.parquet"), Buffer.concat([footer, Buffer.from("PAR1")]));
  const { apis } = await check(folder, {
    command: "breaking",
    targets: ["big.parquet"],
    against: "old.parquet",
  });
  expect(apis[0].changes).toMatchObject([{ message: expect.stringMatching(/boolean.*int32/) }]);
});

test("a commit's file that is too large is not read, and the files after it are", async () => {
  const schema = (type: string) => `type Query { a: ${type} }\n`;
  const padded = (type: string) => schema(type).padEnd(25e6 + 1);
  const repo = new Repo({ "graphql/a/v1/s.graphql": padded("Int"), "graphql/b/v1/s.graphql": schema("Int") });
  repo.write({ "graphql/a/v1/s.graphql": padded("ID"), "graphql/b/v1/s.graphql": schema("ID") });
  const report = await check(repo, { against: "HEAD" });
  expect(messagesOf(report)).toEqual([expect.stringContaining("larger than 25 MB")]);
  expect(report.apis.map(({ changes }) => changes.length)).toEqual([0, 1]);

  const repaired = await check(repo.write({ "graphql/a/v1/s.graphql": schema("Int") }), { against: "HEAD" });
  expect(repaired.apis[0].skipped[0].reason).toMatch(/baseline's schema cannot be read.*larger than 25 MB/);
});

test.each(
  [
    ["a.json", `[${"1,".repeat(5e6)}1]`, "more than 5 million values"],
    ["a.yaml", "- a\n".repeat(3e6), "more than 5 million values"],
    ["b.yaml", `a: &a ${"x".repeat(1e5)}\nb: [${"*a, ".repeat(501)}]\n`, "more than 50 million characters"],
  ].map(([file, text, cause]) => ({ file, text, cause })),
)("$file is refused for $cause", async ({ file, text, cause }) => {
  await expect(parseDocument(file, text)).rejects.toThrow(cause);
});

test("one value of millions of words is read", async () => {
  expect((await parseDocument("a.yaml", `a: ${"b ".repeat(1e7)}c\n`)).value.a).toHaveLength(2e7 + 1);
});

/** Schemas that each refer only to the next. */
function ladder(levels: number, rung: (next: object) => object) {
  const next = (level: number) => ({ $ref: `#/components/schemas/S${level}` });
  const rungs = Array.from({ length: levels }, (_, level) => [`S${level}`, rung(next(level + 1))]);
  const schemas = { ...Object.fromEntries(rungs), [`S${levels}`]: { type: "string" } };
  return { openapi: "3.0.3", info: { title: "A", version: "1" }, paths: {}, components: { schemas } };
}

const tenProperties = (next: object) => ({
  properties: Object.fromEntries([..."abcdefghij"].map((name) => [name, next])),
});

test.each([
  ["More than 256 references", { "a.json": ladder(600, (next) => next) }],
  ["More than 256 references", { "a.json": ladder(200, (next) => ({ allOf: [next] })) }],
  ["more than 50,000 alternatives", { "a.json": ladder(9, (next) => ({ oneOf: Array(10).fill(next) })) }],
  [
    "too many for Spectral",
    { "a.json": ladder(30, tenProperties), ".spectral.yaml": "extends: spectral:oas\n" },
  ],
])("references that fan out are refused: %s", async (cause, files) => {
  expect(JSON.stringify(await check(new Folder(files), { command: "lint" }))).toContain(cause);
});

test("what only looks vast is checked", async () => {
  const files = {
    "a.json": ladder(30, tenProperties),
    "b.json": ladder(30, (next) => ({ allOf: Array(10).fill(next) })),
  };
  const { apis } = await check(new Folder(files), { command: "lint" });
  expect(apis.map(({ status }) => status)).toEqual(["passed", "passed"]);
});
