import { expect, test } from "vitest";
import type { Report } from "../../../src/model/report.ts";
import { type Files, Repo } from "../../support/repo.ts";
import { check, cli } from "../../support/run.ts";
import { edit, proto } from "./support.ts";

const policyCheck = { command: "policy check", judgedBy: "new" } as const;
const forbid = (...patterns: string[]) => ({ "apx.yaml": { policy: { forbidden_proto_options: patterns } } });
const levels = "File Message Field Oneof Enum EnumValue Service Method ExtensionRange".split(" ");
const gorm = {
  "third_party/gorm.proto": proto(
    "gorm",
    'import "google/protobuf/descriptor.proto";',
    "message Opts { bool on = 1; string table = 2; }",
    ...levels.map(
      (level) => `extend google.protobuf.${level}Options { Opts on_${level.toLowerCase()} = 52119; }`,
    ),
  ),
};

function violations({ apis, findings }: Report) {
  return [...findings, ...apis.flatMap((api) => api.findings)]
    .filter(({ check }) => check === "policy")
    .map(({ file, line, message, blocked }) => {
      const name = /(?:option|plugin) `(.+?)`/.exec(message)?.[1] ?? message;
      return `${file}:${line} ${name}${blocked ? "" : " (passes)"}`;
    });
}

test("a forbidden option is found at every level, on its own line, and never in a comment or a string", async () => {
  const lines = [
    'syntax = "proto2"; package shop.v1; import "gorm.proto";',
    "option (gorm.on_file).on = true;",
    'option java_package = "option (gorm.on_file)"; // option (gorm.on_file).on = true;',
    "message Crate { /* option (gorm.on_message).on = true; */",
    "  message Lid {",
    "    option (.gorm.on_message) = { on: true };",
    "    map<string, string> tags = 1 [",
    '      (gorm.on_field).on = true, (gorm.on_field).table = "t"];',
    "    enum Size { option (gorm.on_enum).on = true;",
    "      SMALL = 0 [(gorm.on_enumvalue) = {}]; } }",
    "  oneof kind { option (gorm.on_oneof).on = true; string name = 1; }",
    "  extensions 100 to 199, 300 [(gorm.on_extensionrange).on = true]; }",
    "extend Crate { optional string note = 100 [(gorm.on_field).on = true]; }",
    "service Depot { option (gorm.on_service).on = true;",
    "  rpc Get(Crate) returns (Crate) { option (gorm.on_method).on = true; } }",
  ];
  const repo = new Repo({ ...forbid("^gorm\\."), ...gorm, "a/a.proto": lines.join("\n") });

  const report = await check(repo, policyCheck);

  const at = { 2: "file", 6: "message", 8: "field", 9: "enum", 10: "enumvalue", 11: "oneof" };
  const further = { 12: "extensionrange", 13: "field", 14: "service", 15: "method" };
  expect(violations(report)).toEqual(
    Object.entries({ ...at, ...further }).map(([line, level]) => `a/a.proto:${line} gorm.on_${level}`),
  );
  expect(report.apis[0]?.findings[0]?.setting).toBe("policy.forbidden_proto_options: ^gorm\\.");
});

test("a built-in goes by its bare name, an extension by its full one, and what the compiler adds is no option", async () => {
  const text = proto(
    "gorm.shop.v1",
    'import "gorm.proto";',
    "option java_multiple_files = false;",
    "option (on_file).on = true;",
    'message Crate { map<string, string> tags = 1; string id = 2 [json_name = "ID"]; }',
  );
  const patterns = forbid("(?i)^JAVA_", "^gorm\\.on_file$", "map_entry", "^json_name$");

  const report = await check(new Repo({ ...patterns, ...gorm, "a/a.proto": text }), policyCheck);

  expect(violations(report)).toEqual([
    "a/a.proto:4 java_multiple_files",
    "a/a.proto:5 gorm.on_file",
    "a/a.proto:6 json_name",
  ]);
});

test("in check, the baseline's patterns judge, and only a new option blocks", async () => {
  const file = proto("shop.v1", 'option java_package = "x";');

  const report = await edit(
    { ...forbid("^java_"), "a/b.proto": file },
    { ...forbid("^none$"), "a/a.proto": file },
    { command: "check" },
  );

  expect(violations(report)).toEqual(["a/a.proto:3 java_package", "a/b.proto:3 java_package (passes)"]);
  expect(report.notices).toEqual([expect.stringContaining("`policy` applies once merged")]);
});

test("a pattern that would never end is an error", async () => {
  const files = { "a/a.proto": proto("shop.v1", "option java_string_check_utf8 = true;") };

  const report = await check(new Repo({ ...forbid("^((\\w*)*)*!"), ...files }), policyCheck);

  expect(report.apis[0]?.error?.message).toMatch(/forbidden_proto_options` takes too long to match/);
});

const allowed = ["protoc-gen-go", "go-grpc", "buf.build/acme/docs", "buf.build/acme/pinned:v1.0.0"];
const policy = { allowed_proto_plugins: allowed };
const template = (version: string, ...entries: string[]) =>
  [`version: ${version}`, "plugins:", ...entries.map((entry) => `  - { ${entry}, out: gen }`)].join("\n");
const withApis = (files: Files) =>
  new Repo({
    "apx.yaml": { policy },
    "a/a.proto": proto("a.v1"),
    "b/b.proto": proto("b.v1"),
    ...files,
  });

test("every way to name a plugin is understood, in every template", async () => {
  const repo = withApis({
    "buf.gen.yaml": template(
      "v1",
      "name: go",
      "plugin: protoc-gen-go-grpc",
      "plugin: 'buf.build/protocolbuffers/go:v1.31.0'",
      "remote: 'buf.build/acme/plugins/docs:v1.0.0-1'",
      "name: mine, path: [go, run, google.golang.org/protobuf/cmd/protoc-gen-go@v1.36.0]",
    ),
    "buf.gen.v2.yaml": template(
      "v2",
      "local: bin/protoc-gen-go.exe",
      "remote: buf.build/grpc/go",
      "remote: 'buf.build/acme/pinned:v1.0.0'",
    ),
    "tools/buf.old.gen.yaml": template("v1", "name: go, path: bin/protoc-gen-gorm", "plugin: gorm"),
    "tools/buf.gen.yml": template(
      "v2",
      "protoc_builtin: java",
      "remote: buf.build/stranger/go",
      "remote: 'buf.build/acme/pinned:v2.0.0'",
      "local: [npx, -y, '@bufbuild/protoc-gen-es@2']",
      "local: [go, run, ./cmd/generate]",
    ),
    "empty/buf.gen.yaml": "# plugin: gorm\n",
    "vendor/x/buf.gen.yaml": template("v1", "name: gorm"),
  });

  expect(violations(await check(repo, policyCheck))).toEqual([
    "tools/buf.gen.yml:3 protoc-gen-java",
    "tools/buf.gen.yml:4 buf.build/stranger/go",
    "tools/buf.gen.yml:5 buf.build/acme/pinned",
    "tools/buf.gen.yml:6 protoc-gen-es",
    "tools/buf.gen.yml:7 go run ./cmd/generate",
    "tools/buf.old.gen.yaml:3 protoc-gen-gorm",
    "tools/buf.old.gen.yaml:4 protoc-gen-gorm",
  ]);
  expect(violations(await check(repo, { ...policyCheck, targets: ["a"] }))).toEqual([]);
});

test("an edit to a template alone is checked, once, and what was there before does not block", async () => {
  const old = template("v2", "local: protoc-gen-old");
  const repo = withApis({ "buf.gen.yaml": old, "a/buf.gen.yaml": old });
  expect(await check(repo)).toMatchObject({ ok: true, findings: [], apis: [] });

  const report = await check(repo.write({ "buf.gen.yaml": `${old}\n  - local: protoc-gen-new` }));

  expect(report).toMatchObject({ ok: false, apis: [] });
  expect(violations(report)).toEqual([
    "buf.gen.yaml:3 protoc-gen-old (passes)",
    "buf.gen.yaml:4 protoc-gen-new",
  ]);
  const accept = [{ fingerprint: report.findings[1]?.fingerprint, reason: "On trial" }];
  expect((await check(repo.write({ ".github/api-steward.yml": { accept } }))).ok).toBe(true);
});

test("language_targets is held against the baseline's list, unless a target is switched off", async () => {
  const repo = withApis({}).write({
    "apx.yaml": [
      "policy: { allowed_proto_plugins: [go, gorm] }",
      "language_targets:",
      "  java: { enabled: false, plugins: [{ name: protoc-gen-java }] }",
      "  go:",
      "    enabled: true",
      "    plugins:",
      "      - { name: protoc-gen-go, version: v1.64.0 }",
      "      - { name: protoc-gen-gorm, version: v1.0.0 }",
    ].join("\n"),
  });

  expect(violations(await check(repo))).toEqual(["apx.yaml:8 protoc-gen-gorm"]);
  expect(violations(await check(repo, policyCheck))).toEqual([]);
});

test.each([
  ["plugins: [", /^buf.gen.yaml:1 This template cannot be held/],
  ["version: v2\nplugins: go", /^buf.gen.yaml:2 .*must be a list/],
  ["version: v2\nplugins:\n  - out: gen", /^buf.gen.yaml:3 .*names no plugin/],
])("an unreadable template is no pass: %j", async (text, message) => {
  const report = await check(withApis({}).write({ "buf.gen.yaml": text }));

  expect(report.ok).toBe(false);
  expect(violations(report)).toEqual([expect.stringMatching(message)]);
});

test.each(["text", "json", "markdown", "sarif", "github"])(
  "the %s reporter shows it once",
  async (reporter) => {
    const repo = withApis({}).write({ "buf.gen.yaml": template("v2", "local: protoc-gen-gorm") });

    const { code, stdout } = await cli(repo, ["check", "--reporter", reporter]);

    expect(code).toBe(1);
    expect(stdout.match(/added to that list/g)).toHaveLength(1);
    expect(stdout).toContain("buf.gen.yaml");
    if (!["json", "sarif"].includes(reporter))
      expect(stdout).toContain("Failed: 1 policy violation in the repository's configuration");
  },
);
