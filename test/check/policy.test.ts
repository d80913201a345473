import { describe, expect, test } from "vitest";
import type { Report } from "../../src/model/report.ts";
import { renderText } from "../../src/report/text.ts";
import { crate, field } from "../formats/avro/support.ts";
import { type Files, Folder, Repo } from "../support/repo.ts";
import { check } from "../support/run.ts";
import { invoicesFile, invoicesId, original, reworded, settingsFile, spec } from "../support/specs.ts";

const policyCheck = { command: "policy check", judgedBy: "new" } as const;
const policy = (values: object) => ({ "apx.yaml": { policy: values } });
const findings = ({ apis }: Report) => apis.flatMap((api) => api.findings);
const brief = (report: Report) =>
  findings(report).map(
    ({ check, rule, file, blocked }) => `${check} ${rule} ${file}${blocked ? " blocks" : ""}`,
  );

describe("policy.openapi.spectral_ruleset", () => {
  const named = (file: string) => policy({ openapi: { spectral_ruleset: file } });
  const rule = (given: string, then: object) => ({ severity: "error", given, then });
  const ruleset = {
    ...named("./rules/org.yaml"),
    "rules/org.yaml": {
      extends: ["./base.yaml"],
      overrides: [{ files: ["../legacy.yaml"], rules: { short: "off" } }],
    },
    "rules/base.yaml": {
      functions: ["short"],
      rules: { short: rule("$.info.title", { function: "short" }) },
    },
    "rules/functions/short.js": `import { most } from "./limit";
      export default (title) => (title.length > most ? [{ message: "Too long." }] : []);`,
    "rules/functions/limit.js": "export const most = 8;",
  };
  const long = spec({ title: "Invoices and bills" });

  test("is run with what it extends, its overrides and its functions, and is named", async () => {
    const report = await check(new Repo({ ...ruleset, "a.yaml": long, "legacy.yaml": long }), policyCheck);

    expect(brief(report)).toEqual(["policy short a.yaml blocks"]);
    expect(findings(report)).toMatchObject([
      {
        line: 3,
        setting: "policy.openapi.spectral_ruleset: rules/org.yaml",
        message: "Too long (`policy.openapi.spectral_ruleset: rules/org.yaml`).",
      },
    ]);
  });

  test("in check, a violation is listed once, and a change cannot name a kinder ruleset", async () => {
    const repo = new Repo({ ...ruleset, "a.yaml": original });
    repo.write({ "a.yaml": long, ...named("kind.yaml"), "kind.yaml": { rules: {} } });

    expect(brief(await check(repo))).toEqual(["policy short a.yaml blocks"]);
  });

  test("an edit to any of its files checks the OpenAPI documents, and no others", async () => {
    const events = { asyncapi: "3.0.0", info: { title: "Events", version: "1" } };
    const repo = new Repo({ ...ruleset, "a.yaml": original, "events.json": events });
    const after = async (files: Files) => {
      const { apis } = await check(repo.write(files));
      repo.git("checkout", ".");
      return apis.map(({ id, status, findings }) => `${id} ${status} ${findings.length}`);
    };

    expect(await after({ "rules/notes.yaml": "a: 1" })).toEqual([]);
    expect(await after({ "rules/functions/limit.js": "export const most = 2;" })).toEqual([
      "a.yaml passed 1",
    ]);
    expect(await after({ "rules/base.yaml": "rules: [" })).toEqual(["a.yaml error 0"]);
    expect(await after({ "rules/org.yaml": null })).toEqual(["a.yaml error 0"]);
  });

  test.each([
    ["missing.yaml", /there is no file missing.yaml/],
    ["../outside.yaml", /outside the repository/],
  ])("%s is an error for OpenAPI alone", async (file, message) => {
    const repo = new Repo({ ...named(file), "a.yaml": original, "crate.avsc": crate() });

    expect((await check(repo, policyCheck)).apis).toMatchObject([
      { status: "error", error: { message: expect.stringMatching(message) } },
      { status: "passed" },
    ]);
  });

  test("is listed as skipped where its code may not run", async () => {
    const report = await check(new Repo({ ...ruleset, "a.yaml": long }), policyCheck, {
      runsRepositoryCode: false,
    });

    expect(report.apis).toMatchObject([{ status: "partial", skipped: [{ check: "policy" }] }]);
  });

  test("a ruleset that no setting names is lint, and no policy", async () => {
    const repo = new Repo({ ...ruleset, "apx.yaml": {}, ".spectral.yaml": { extends: "./rules/base.yaml" } });

    expect(brief(await check(repo.write({ "a.yaml": long }), policyCheck))).toEqual([]);
    expect(brief(await check(repo))).toEqual(["lint short a.yaml blocks"]);
  });
});

describe("the compatibility modes", () => {
  const avro = (type: string) => ({ "a.avsc": crate(field("id", type)) });
  const json = (properties: object) => ({
    "a.json": { $schema: "http://json-schema.org/draft-07/schema#", type: "object", properties },
  });
  const parquet = (more = "") => ({ "a.parquet": `message crate { required int64 id; ${more} }` });
  const [text, number] = [{ id: { type: "string" } }, { id: { type: "number" } }];
  const required = parquet("required int32 weight;");
  const lenient = policy({ jsonschema: { breaking_mode: "lenient" } });

  test.each<[string | undefined, Files, Files]>([
    ["policy.avro.compatibility: BACKWARD", avro("long"), avro("int")],
    [undefined, avro("int"), avro("long")],
    [
      "policy.avro.compatibility: FORWARD",
      { ...avro("int"), ...policy({ avro: { compatibility: "FORWARD" } }) },
      avro("long"),
    ],
    [undefined, { ...avro("long"), ...policy({ avro: { compatibility: "NONE" } }) }, avro("int")],
    ["policy.jsonschema.breaking_mode: strict", json(text), json({})],
    [undefined, { ...json(text), ...lenient }, json({})],
    ["policy.jsonschema.breaking_mode: lenient", { ...json(text), ...lenient }, json(number)],
    [
      "fail-on: dangerous",
      { ...json(text), ...lenient, [settingsFile]: { "fail-on": "dangerous" } },
      json({}),
    ],
    ["policy.parquet.allow_additive_nullable_only: true", parquet(), required],
    [undefined, parquet(), parquet("optional int32 weight;")],
    [undefined, { ...parquet(), ...policy({ parquet: { allow_additive_nullable_only: false } }) }, required],
    [
      "rules.parquet-column-added: breaking",
      { ...parquet(), [settingsFile]: { rules: { "parquet-column-added": "breaking" } } },
      parquet("optional int32 weight;"),
    ],
  ])("case %#: the setting broken is %s", async (setting, before, after) => {
    const report = await check(new Repo(before).write(after), policyCheck);

    expect(report.apis).toMatchObject([{ status: setting ? "failed" : "passed", changes: [] }]);
    expect(findings(report)).toMatchObject(
      setting ? [{ check: "policy", setting, message: expect.stringContaining(setting) }] : [],
    );
  });

  test("in check, a break carries a default setting without speaking of it, and one entry accepts it in both", async () => {
    const repo = new Repo(json(text)).write(json(number));
    const [change] = (await check(repo)).apis[0]!.changes;
    expect(change).toMatchObject({ setting: "policy.jsonschema.breaking_mode: strict" });
    expect(change!.message).not.toContain("policy");

    repo.write({ [settingsFile]: { accept: [{ fingerprint: change!.fingerprint, reason: "unused" }] } });
    expect(await check(repo, policyCheck)).toMatchObject({
      ok: true,
      apis: [{ findings: [{ accepted: {} }] }],
    });
  });

  test("a violation about something removed points into the baseline", async () => {
    const report = await check(new Repo(json(text)).write(json({})), policyCheck);

    expect(renderText(report, { color: false, quiet: false, verbose: false })).toContain(
      "a.json:5 (in the baseline)",
    );
  });

  test("on a line that promises nothing, a violation warns", async () => {
    const at = (type: string) => ({ "avro/depot/crates/v0/a.avsc": crate(field("id", type)) });
    const report = await check(new Repo(at("long")).write(at("int")), policyCheck);

    expect(report).toMatchObject({ ok: true, apis: [{ findings: [{ severity: "warning" }] }] });
  });

  test("with no baseline, they are listed as skipped", async () => {
    const { apis } = await check(new Folder({ ...avro("int"), ...json(text), ...parquet() }), policyCheck);

    expect(apis).toMatchObject(Array(3).fill({ status: "partial", skipped: [{ check: "policy" }] }));
  });

  test("a JSON Schema that gains its first user is still compared", async () => {
    const repo = new Repo(json(text)).write({ "b.json": json({ a: { $ref: "a.json" } })["a.json"] });
    expect((await check(repo)).ok).toBe(true);
    expect(brief(await check(repo.write(json(number)), policyCheck))).toEqual([
      "policy data-type-changed a.json blocks",
    ]);
  });
});

test.each([
  ["lifecycle: stable", "lifecycle: beta", "apis[].lifecycle: stable"],
  ["lifecycle: sunset", "lifecycle: sunset", "apis[].lifecycle: sunset"],
  ["lifecycle: stable", "successor: openapi/a/b/v2", "apis[].successor: openapi/a/b/v2"],
])("from {%s} to {%s}, a lifecycle violation names %s", async (before, after, setting) => {
  const entry = (facts: string) => ({ [settingsFile]: `apis: [{ id: ${invoicesId}, ${facts} }]` });
  const repo = new Repo({ [invoicesFile]: original, ...entry(before) });

  expect(
    findings(await check(repo.write({ [invoicesFile]: reworded, ...entry(after) }), policyCheck)),
  ).toMatchObject([{ setting, message: expect.stringContaining(setting) }]);
});
