import { describe, expect, test } from "vitest";
import { ConfigError } from "../../src/model/errors.ts";
import { plan, survey } from "../consumer/support.ts";
import { Folder, Repo } from "../support/repo.ts";
import { check } from "../support/run.ts";

const conflicted = (line: string) => `<<<<<<< HEAD\n${line}\n=======\n${line}\n>>>>>>> theirs\n`;
const pointer = `version https://git-lfs.github.com/spec/v1\noid sha256:${"a".repeat(64)}\nsize 12\n`;
const page = "<!DOCTYPE html>\n<title>502: Bad gateway</title>\n";
const spec = 'openapi: 3.0.3\ninfo: { title: A, version: "1" }\npaths: {}\n';

describe.each([
  ["a Git LFS pointer", pointer],
  ["an HTML page", page],
])("%s", (cause, text) => {
  test("fails where the path says that a schema was meant, with no baseline to tell so", async () => {
    const schemas = [
      "a.avsc",
      "a.graphql",
      "a.typemux",
      "jsonschema/a/b/v1/c.json",
      "openapi/a/b/v1/c.yaml",
      "p/a.proto",
      "swagger.json",
    ];
    const others = ["data.json", "openapi/a/b/v1/samples/large.json"];
    const folder = new Folder(Object.fromEntries([...schemas, ...others].map((file) => [file, text])));
    const { apis } = await check(folder, { command: "lint" });
    const told = apis.flatMap(({ findings }) => findings).filter(({ message }) => message.includes(cause));
    expect(told.map(({ file }) => file).sort()).toEqual(schemas);
    expect(apis).toHaveLength(schemas.length);
  });

  test.each([".github/api-steward.yml", "apx.yaml", "catalog/catalog.yaml"])(
    "is invalid as %s",
    async (file) => {
      const error = await check(new Folder({ "a.yaml": spec, [file]: text }), { command: "lint" }).catch(
        (it) => it,
      );
      expect(error).toBeInstanceOf(ConfigError);
      expect(error.message).toContain(`${file}:1: The file is ${cause}`);
    },
  );
});

test.each([
  ["a.proto", 'syntax = "proto3";\n', "message A {}"],
  ["a.typemux", "namespace a\n", "type A { b: string }"],
  ["a.parquet", "message m {\n", "required int32 a;"],
  ["a.graphql", 'type Query { """\n', 'Text """ a: Int }'],
])("a conflict in %s is told with its line", async (file, first, line) => {
  const { apis } = await check(new Folder({ [file]: first + conflicted(line) }), { command: "lint" });
  expect(apis[0].findings).toMatchObject([{ line: 2, message: expect.stringContaining("merge conflict") }]);
});

test("a description may show a conflict", async () => {
  const api = `${spec}tags:\n  - name: a\n    description: |\n${conflicted("b").replace(/^(?=.)/gm, "      ")}x-a: { $ref: a.md }\n`;
  const report = await check(new Folder({ "a.yaml": api, "a.md": conflicted("b") }), { command: "lint" });
  expect(report.ok).toBe(true);
});

test("settings that are lost at the baseline can be repaired", async () => {
  const repo = new Repo({ "a.yaml": spec, ".github/api-steward.yml": pointer });
  repo.write({ ".github/api-steward.yml": "fail-on: breaking\n" });
  expect((await check(repo, { against: "HEAD" })).ok).toBe(true);
});

test("a manifest that names the package is not edited with a conflict in it, nor nested without end", async () => {
  const required = "require github.com/acme/apis/proto/payments/ledger v1.2.3";
  await expect(plan({ "go.mod": `module a\n${conflicted(required)}` })).rejects.toThrow(
    /go\.mod:2: .*merge conflict/,
  );
  expect((await plan({ "go.mod": `module a\n${conflicted("go 1.22")}` })).edits).toEqual([]);
  const pom = `<project>${"<a>".repeat(50_000)}payments-ledger-v1-proto`;
  await expect(plan({ "pom.xml": pom })).rejects.toThrow("pom.xml: It nests or refers too deeply");
});

test("an empty catalog is told as such", async () => {
  const files = {
    "catalog/catalog.yaml": "",
    "apx.lock": "dependencies:\n  proto/a/b/v1: { ref: v1.0.0 }\n",
  };
  await expect(survey(files)).rejects.toThrow("catalog/catalog.yaml:1: The file is empty");
});
