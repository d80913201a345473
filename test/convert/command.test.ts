import fs from "node:fs";
import { expect, test } from "vitest";
import { convert } from "../../src/index.ts";
import { Folder, Repo } from "../support/repo.ts";
import { cli } from "../support/run.ts";
import { library } from "./schemas.ts";

const statuses = ({ files }) => files.map(({ file, status }) => `${status} ${file}`);

test("writes all five files, and --check then fails with a diff and writes nothing", async () => {
  const folder = new Folder({ "api.typemux": library });
  const args = ["convert", "api.typemux", "--to", "all", "--output", "out"];
  const written = await cli(folder, args);
  expect(fs.readdirSync(folder.path("out"))).toEqual([
    "openapi.yaml",
    "schema.graphql",
    "schema.md",
    "schema.proto",
    "types.go",
  ]);
  expect(written.stderr).toContain(
    "warning (proto): proto3 has no default values, so this one is left out.\n  api.typemux:23\n",
  );

  const proto = fs.readFileSync(folder.path("out/schema.proto"), "utf8");
  folder.write({ "out/schema.proto": `\uFEFF${proto.replaceAll("\n", "\r\n")}` });
  expect(await cli(folder, [...args, "--check", "--quiet"])).toMatchObject({
    code: 0,
    stdout: "",
    stderr: "",
  });

  folder.write({ "out/schema.proto": proto.replace("days", "weeks"), "out/types.go": null });
  const drifted = await cli(folder, [...args, "--check"]);
  expect(drifted.code).toBe(1);
  expect(drifted.stdout).toContain("-  int32 weeks = 1;\n+  int32 days = 1;");
  expect(drifted.stdout).toContain("--- /dev/null\n+++ b/out/types.go");
  expect(fs.existsSync(folder.path("out/types.go"))).toBe(false);
});

test("follows typemux.config.yaml, and deletes only its own stale files", async () => {
  const repo = new Repo({
    "typemux.config.yaml":
      "input: api/a.typemux\noutput: { directory: gen, formats: [protobuf], clean: true }\nannotations: [more.yaml]",
    "api/a.typemux": "namespace a\ntype A {}",
    "more.yaml": "types: { A: { proto: { name: Renamed } } }",
    "gen/mine.proto": 'syntax = "proto3";',
  });
  expect(statuses((await cli(repo, ["convert", "--json"])).json())).toEqual(["created gen/schema.proto"]);
  repo.write({ "api/a.typemux": "namespace a\ntype A {}\nnamespace b\ntype B {}" });
  expect(statuses((await cli(repo, ["convert", "--json"])).json())).toEqual([
    "created gen/a.proto",
    "created gen/b.proto",
    "deleted gen/schema.proto",
  ]);
  expect(fs.readdirSync(repo.path("gen"))).toEqual(["a.proto", "b.proto", "mine.proto"]);
  expect(fs.readFileSync(repo.path("gen/a.proto"), "utf8")).toContain("message Renamed");
});

test("fails with the place and writes nothing, and never overwrites a source", async () => {
  const folder = new Folder({
    "bad.typemux": "type A {\n  id string\n}",
    "schema.typemux": "// mine\ntype A {}",
    "typemux.config.yaml": "inpt: a",
  });
  const [syntax, overwrite, config] = await Promise.all([
    cli(folder, ["convert", "bad.typemux", "--json"]),
    cli(folder, ["convert", "schema.typemux", "--to", "go,typemux", "--output", "."]),
    cli(folder, ["convert"]),
  ]);
  expect([syntax.code, syntax.json().error]).toMatchObject([2, { file: "bad.typemux", line: 2, column: 6 }]);
  expect([overwrite.code, overwrite.stderr]).toEqual([2, expect.stringContaining("would be overwritten")]);
  expect([config.code, config.stderr]).toEqual([6, expect.stringContaining('Did you mean "input"?')]);
  expect(fs.readdirSync(folder.dir)).toHaveLength(3);
});

test.each([
  ["a.proto", "\n", "is empty"],
  ["a.yaml", "", "is empty"],
  ["a.json", "version https://git-lfs.github.com/spec/v1\n", "LFS pointer"],
  ["docs/a.txt", "", "language cannot be told"],
])("says why %s is no source", async (file, text, cause) => {
  const folder = new Folder({ [file]: text });
  await expect(convert({ cwd: folder.dir, source: file.replace(/\/.*/, "") })).rejects.toThrow(cause);
});

test("a configuration cannot lead the output out of its folder or its repository", async () => {
  const repo = new Repo({ "a.typemux": "type A {}" });
  const run = (config: string) =>
    convert({ cwd: repo.write({ "typemux.config.yaml": `input: a.typemux\n${config}` }).dir, source: "." });
  await expect(run("output: { directory: ../out }")).rejects.toThrow("outside the repository");
  await expect(run("generators: { graphql: { filename: ../a.graphql } }")).rejects.toThrow(
    "not a file in the output folder",
  );
  await expect(run("output: { directory: .git, formats: [go] }")).rejects.toThrow("git's own");
  await expect(run("output: { formats: [opnapi] }")).rejects.toThrow(
    'typemux.config.yaml:2: There is no target `opnapi`. Did you mean "openapi"?',
  );
});

test("the library takes an importer and a generator of the user's", async () => {
  const folder = new Folder({ "types.txt": "Cat\nDog" });
  const { files, warnings } = await convert({
    cwd: folder.dir,
    source: "types.txt",
    from: { name: "list", import: (text) => text.replace(/.+/g, "type $& { name: string }") },
    to: [
      "go",
      {
        name: "names",
        generate({ declarations }, { warn }) {
          warn(declarations[1].at, "Fields are left out.");
          return [{ path: "names.txt", content: declarations.map(({ name }) => name).join() }];
        },
      },
    ],
  });
  expect(files).toEqual([
    { path: "types.go", content: expect.stringContaining("type Dog struct") },
    { path: "names.txt", content: "Cat,Dog" },
  ]);
  expect(warnings).toMatchObject([{ file: "types.txt", line: 2, target: "names" }]);
  expect(fs.readdirSync(folder.dir)).toEqual(["types.txt"]);
});
