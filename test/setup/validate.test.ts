import { expect, test } from "vitest";
import { Site } from "../../src/setup/site.ts";
import { validateConfiguration } from "../../src/setup/validation.ts";
import { loadConfig } from "../../src/workspace/config/config.ts";
import { compileOptionPattern } from "../../src/workspace/config/option-pattern.ts";
import { FolderTree } from "../../src/workspace/folder-tree.ts";
import { type Files, Folder, Repo } from "../support/repo.ts";
import { cli, testHost } from "../support/run.ts";
import { fullApxYaml, header } from "./support.ts";

const validate = (files: Files) =>
  validateConfiguration(new Site({ cwd: new Folder(files).dir }, testHost()));
const load = (text: string) =>
  loadConfig(new FolderTree(new Folder({ "apx.yaml": text }).dir), { folder: "" });

test("every field is valid, and each one without effect is named once", async () => {
  const { errors, warnings } = await validate({ "apx.yaml": fullApxYaml, ".spectral.yaml": "rules: {}" });
  expect(errors).toEqual([]);
  expect(warnings.map(({ field }) => field).sort()).toEqual([
    "clients",
    "languages",
    "release.verify_clients",
    "source.path",
    "tools.avrotool.version",
    "tools.oasdiff.version",
    "tools.spectral.version",
  ]);
});

test("a language for which no code is generated has no effect", async () => {
  const text = "version: 1\norg: acme\nrepo: apis\nlanguage_targets: { rust: { enabled: true } }";
  const { warnings } = await validate({ "apx.yaml": text });
  expect(warnings).toMatchObject([{ field: "language_targets.rust", kind: "no_effect" }]);
});

test.each([
  ["policy: { forbiden_proto_options: [a] }", 'Did you mean "forbidden_proto_options"?'],
  ["policy: { avro: { compatability: FULL } }", 'Did you mean "compatibility"?'],
  ["polcy: { avro: { compatibility: FULL } }", 'Did you mean "policy"?'],
  ["allowed_proto_plugins: [a]", "It belongs under `policy`."],
  ["policy: { avro: { compatibility: backward } }", 'Did you mean "BACKWARD"?'],
  ["policy: { avro: { compatibility: FULL_TRANSITIVE } }", ".github/api-steward.yml"],
  ['policy: { forbidden_proto_options: ["(gorm"] }', "is no regular expression (unterminated group)"],
  ["execution: { mode: container }", "needs an image"],
  ["release: { tag_format: v1 }", "must contain {version}"],
  ["release: { ci_only: maybe }", "must be true or false"],
  ["tools: { buf: { version: latest } }", "must be a whole version"],
  ["module_roots: proto", "must be a list"],
  ["api: { id: proto/pay/ledger/v1, line: v2 }", '`api.id` says "v1"'],
  ["api_sources: [{ repo: a, path_map: { ledger: b } }]", "is a key that must be <format>"],
  ["catalog_registries: [{ org: acme }]", "`catalog_registries[0].repo` is missing"],
  ["dependencies: [ledger]", "must be an API id"],
  ["org: again", "org"],
])("%s is refused by every command", async (line, words) => {
  const text = `${header}${line}\n`;
  expect((await validate({ "apx.yaml": text })).errors).toMatchObject([
    { line: 4, message: expect.stringContaining(words) },
  ]);
  await expect(load(text)).rejects.toMatchObject({
    position: { line: 4 },
    reason: expect.stringContaining(words),
  });
});

test.each([
  ["org: acme\nrepo: ''", ["version", "repo"], "missing"],
  [
    `${header}modul_roots:\ntools: { buf: { verson: 1 } }`,
    ["modul_roots", "tools.buf.verson"],
    "unknown_key",
  ],
  [`${header}api: { id: proto/a/v0, lifecycle: stable }`, ["api.lifecycle"], "invalid_value"],
])("%j is refused only by config validate", async (text, fields, kind) => {
  expect((await validate({ "apx.yaml": text })).errors).toMatchObject(
    fields.map((field) => ({ field, kind })),
  );
  expect((await load(text)).apx.values.org).toBe("acme");
});

test("a file in an unknown code page is an error at its line", async () => {
  const text = Buffer.from(`${header}# \xcf\xf0\xe8\xe2\xe5\xf2`, "latin1");
  expect((await validate({ "apx.yaml": text })).errors).toMatchObject([{ line: 4, kind: "syntax" }]);
});

test("paths that lead nowhere are warnings", async () => {
  const text = `${header}module_roots: [prtoo, parquet]\npolicy: { openapi: { spectral_ruleset: rules.yaml } }`;
  expect(await validate({ "apx.yaml": text, "proto/a/v1/a.proto": "" })).toMatchObject({
    valid: true,
    warnings: [
      { message: expect.stringContaining('"proto"?') },
      { field: "policy.openapi.spectral_ruleset" },
    ],
  });
});

test("our settings are validated too, every wrong rule included", async () => {
  const text = "fail-on: always\nrules:\n  graphql-feild-removed: safe\n  graphql-naming: breaking\n";
  const { errors } = await validate({ ".github/api-steward.yaml": text });
  expect(errors.map(({ line }) => line)).toEqual([1, 3, 4]);
});

test("an entry of `generated` that `check` would refuse is an error", async () => {
  const entries = [
    "{ source: a.graphql, to: [openapi], output: out }",
    "{ source: gone.graphql, to: [openapi], output: out }",
    "{ source: a.graphql, to: [opnapi], output: out }",
    "{ source: a.graphql, to: [openapi], output: ../out }",
  ];
  const text = ["generated:", ...entries].join("\n  - ");
  const { errors } = await validate({ ".github/api-steward.yml": text, "a.graphql": "type Query { a: ID }" });
  expect(errors.map(({ line, field }) => `${line} ${field}`)).toEqual([
    "3 generated[1].source",
    "4 generated[2].to",
    "5 generated[3].output",
  ]);
});

test("patterns mean what they mean to Go", () => {
  const cases = [
    ["(?i)^GORM", "gorm.x"],
    ["\\Agorm\\z", "gorm"],
    ["^[[:alpha:]]+$", "abc"],
    ["^\\Qa.(\\E", "a.("],
    ["(?P<n>a)", "a"],
  ];
  expect(cases.filter(([pattern, name]) => !compileOptionPattern(pattern!).test(name!))).toEqual([]);
  expect(compileOptionPattern("^\\Qa.b\\E").test("axb")).toBe(false);
});

test("the command finds the nearest file or the named one, and exits 6 where it is wrong or absent", async () => {
  const repo = new Repo().write({ "apx.yaml": header, "sub/other.yaml": `${header}orgs: x` });
  const sub = { dir: repo.path("sub") };
  expect((await cli(sub, ["--json", "config", "validate"])).json()).toEqual({
    valid: true,
    errors: [],
    warnings: [],
  });
  expect(await cli(sub, ["config", "validate", "--quiet", "--config", "other.yaml"])).toMatchObject({
    code: 6,
    stdout: 'other.yaml:4: error: Unknown key `orgs`. Did you mean "org"?\n',
  });
  expect((await cli(new Folder(), ["config", "validate"])).code).toBe(6);
});
