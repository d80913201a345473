import fs from "node:fs";
import { expect, test } from "vitest";
import { Repo } from "../support/repo.ts";
import { check } from "../support/run.ts";
import {
  broken,
  extended,
  invoicesFile,
  invoicesId,
  original,
  settingsFile,
  spec,
} from "../support/specs.ts";

const rows = (report) => report.apis.map(({ id, state, status }) => `${id} ${state} ${status}`);
const linted = async (repo, request = {}) =>
  (await check(repo, { command: "lint", ...request })).apis.map(({ id }) => id);

test("APIs are found by content, under any prefix, and other files are left alone", async () => {
  const repo = new Repo({
    [`internal/apis/${invoicesFile}`]: original,
    "My Docs/Spec.YML": original,
    "chart/values.yaml": "a: {{ .Values.b }}\n  c: [",
    "package.json": { name: "x" },
    "apx.yaml": "version: 1\norg: acme\nrepo: apis\npolicy:\n  openapi: {}\n",
  });
  expect(await linted(repo)).toEqual(["My Docs/Spec.YML", invoicesId]);
});

test("ignored and foreign folders hold no APIs, unless they are named", async () => {
  const files = [
    "api.yaml",
    "drafts/a.yaml",
    "vendor/a.yaml",
    "x/testdata/a.yaml",
    "fixtures/kept.yaml",
    "build/a.yaml",
  ];
  const repo = new Repo({
    ...Object.fromEntries(files.map((file) => [file, original])),
    ".gitignore": "build/\n",
    [settingsFile]: 'ignore: ["drafts/**"]\napis:\n  - path: fixtures/kept.yaml\n',
  });
  expect(await linted(repo)).toEqual(["api.yaml", "fixtures/kept.yaml"]);
  expect(await linted(repo, { targets: ["."] })).toEqual(["api.yaml", "fixtures/kept.yaml"]);
  expect(await linted(repo, { targets: ["x/testdata", "drafts", "build/a.yaml"] })).toEqual([
    "build/a.yaml",
    "drafts/a.yaml",
    "x/testdata/a.yaml",
  ]);
});

test("module_roots limits the search only where it is written out", async () => {
  const repo = new Repo({ "specs/a.yaml": original, "b.yaml": original, "apx.yaml": "version: 1\n" });
  expect(await linted(repo)).toEqual(["b.yaml", "specs/a.yaml"]);
  expect(await linted(repo.write({ "apx.yaml": "version: 1\nmodule_roots: [./specs/]\n" }))).toEqual([
    "specs/a.yaml",
  ]);
});

test("a target is a file, a folder, a glob or an id, and the working directory stands in for none", async () => {
  const repo = new Repo({ [`apis/${invoicesFile}`]: original, "other/a.yaml": original });
  for (const target of [invoicesId, "apis", `apis/${invoicesFile}`, "apis/**/*.yaml"]) {
    expect(await linted(repo, { targets: [target] })).toEqual([invoicesId]);
  }
  expect(await linted(repo, { cwd: repo.path("other") })).toEqual(["other/a.yaml"]);
  await expect(linted(repo, { targets: ["openapi/billing/invoices/v2"] })).rejects.toThrow("No API schema");
  await expect(linted(repo, { targets: ["typo"] })).rejects.toThrow('"typo" is no file, folder or API id');
});

test("an untouched API is not loaded, so even a broken one is left out", async () => {
  const repo = new Repo({ "a.yaml": original, "b.yaml": "openapi: 3.0.3\npaths: [" });
  expect(rows(await check(repo.write({ "README.md": "Hello" })))).toEqual([]);
  expect(rows(await check(repo.write({ "a.yaml": extended })))).toEqual(["a.yaml changed passed"]);
});

test("saving a file another way does not touch its API", async () => {
  const repo = new Repo({ "a.yaml": original });
  repo.write({ "a.yaml": Buffer.from(`\ufeff${original.replaceAll("\n", "\r\n")}`, "utf16le") });
  expect(rows(await check(repo))).toEqual([]);
});

test("an edit to a shared file checks every API that reaches it, even through a symlink", async () => {
  const repo = new Repo({
    "a.yaml": spec({ schema: "{ $ref: shared/money.yaml }" }),
    "b.yaml": spec({ schema: "{ $ref: link/money.yaml }" }),
    "c.yaml": original,
    "shared/money.yaml": "$ref: ../vendor/amount.yaml\n",
    "vendor/amount.yaml": "type: integer\n",
  });
  fs.symlinkSync("shared", repo.path("link"));
  repo.commit();
  repo.write({ "vendor/amount.yaml": "type: integer\nminimum: 1\n" });
  expect(rows(await check(repo))).toEqual(["a.yaml changed failed", "b.yaml changed failed"]);
  expect(rows(await check(repo, { targets: ["shared/money.yaml"] }))).toEqual(["a.yaml changed failed"]);
});

test.each(["openapi: 3.0.3\npaths: [", "", "<<<<<<< HEAD\n", "name: something else\n"])(
  "a spec that becomes %j is an error, and no deletion",
  async (text) => {
    const report = await check(new Repo({ "a.yaml": original }).write({ "a.yaml": text }));
    expect(rows(report)).toEqual(["a.yaml changed failed"]);
    expect(report.apis[0].findings.map(({ rule }) => rule)).toEqual(["schema-unreadable"]);
    expect(report.apis[0].changes).toEqual([]);
  },
);

test.each(["openapi: 3.0.3\npaths: [", ""])("a baseline of %j can be repaired", async (text) => {
  const report = await check(new Repo({ "a.yaml": text }).write({ "a.yaml": original }));
  expect([report.ok, ...rows(report)]).toEqual([true, "a.yaml changed partial"]);
  expect(report.apis[0].skipped).toEqual([{ check: "breaking", reason: expect.stringContaining("a.yaml") }]);
});

test("a named file that does not parse is told why, whatever it was meant to be", async () => {
  const repo = new Repo({ "a.json": "<!doctype html><html></html>" });
  const { apis } = await check(repo, { command: "lint", targets: ["a.json"] });
  expect(apis[0].findings).toMatchObject([
    { rule: "schema-unreadable", message: expect.stringContaining("HTML") },
  ]);
});

test("a new API passes, and a deleted one breaks", async () => {
  const repo = new Repo({ [invoicesFile]: original });
  const unrelated = "openapi: 3.1.0\ninfo: { title: Weather, version: '1' }\npaths: {}\n";
  const report = await check(repo.write({ [invoicesFile]: null, "weather.yaml": unrelated }));
  expect(rows(report)).toEqual([`${invoicesId} deleted failed`, "weather.yaml new passed"]);
  expect(report.apis[0].changes).toMatchObject([{ rule: "api-removed", side: "old", file: invoicesFile }]);
});

test("a moved API is compared with its old self, whichever end is the target", async () => {
  const repo = new Repo({ "a.yaml": original }).write({ "a.yaml": null, "specs/b.yaml": original });
  expect((await check(repo)).apis).toMatchObject([{ state: "moved", previousPath: "a.yaml", bump: "none" }]);
  repo.write({ "specs/b.yaml": spec({ title: "Renamed", required: ["currency"] }) });
  for (const targets of [[], ["specs"], ["a.yaml"]]) {
    const { apis } = await check(repo, { targets });
    expect(apis).toMatchObject([{ state: "moved", changes: [{ rule: "request-property-became-required" }] }]);
  }
});

test("renaming v1 to v2 deletes v1", async () => {
  const repo = new Repo({ [invoicesFile]: original });
  repo.write({ [invoicesFile]: null, [invoicesFile.replace("v1", "v2")]: broken });
  expect(rows(await check(repo))).toEqual([
    `${invoicesId} deleted failed`,
    "openapi/billing/invoices/v2 new passed",
  ]);
});

test("root files in one line's folder are one API", async () => {
  const repo = new Repo({ [invoicesFile]: original, [`${invoicesId}/admin.yaml`]: spec({ title: "Admin" }) });
  const { apis } = await check(repo.write({ [`${invoicesId}/admin.yaml`]: null }));
  expect(apis).toMatchObject([{ path: invoicesId, state: "changed", changes: [{ rule: "api-removed" }] }]);
});

test("one API's failure does not hide another's result", async () => {
  const repo = new Repo({ "a.yaml": original, "b.yaml": original });
  repo.write({ "a.yaml": spec({ schema: "{ $ref: nowhere.yaml }" }), "b.yaml": broken });
  const report = await check(repo, { command: "breaking", against: "HEAD" });
  expect(rows(report)).toEqual(["a.yaml changed error", "b.yaml changed failed"]);
  expect(report.apis[0].error?.message).toMatch(/^a\.yaml:17: .*nowhere\.yaml/);
});

test("in check only a lint error that the change introduces blocks", async () => {
  const invalid = (text: string, status: string) =>
    text.replace(`"${status}": { description: `, `"${status}": { descriptoin: `);
  const repo = new Repo({ "a.yaml": invalid(original, "201") });
  const errors = async (command = "check") => {
    const { apis } = await check(repo, { command });
    return new Set(
      apis[0].findings.filter((f) => f.severity === "error").map((f) => `${f.line} ${f.blocked}`),
    );
  };
  repo.write({ "a.yaml": `# Moves every line.\n${invalid(invalid(original, "201"), "400")}` });
  expect(await errors()).toEqual(new Set(["20 false", "21 true"]));
  expect(await errors("lint")).toEqual(new Set(["20 true", "21 true"]));
});
