import { execFileSync } from "node:child_process";
import { expect, test } from "vitest";
import { Folder, Repo } from "../support/repo.ts";
import { check } from "../support/run.ts";
import { broken, invoicesId, original, settingsFile, spec } from "../support/specs.ts";

const rules = (report) => report.apis.flatMap((api) => api.changes.map((change) => change.rule));
const theBreak = ["request-property-became-required"];
const body = (required) => `{ type: object, required: [${required}], properties: { a: {}, b: {} } }`;

test("a schema in a submodule is compared with the commit that the baseline pins", async () => {
  const shared = new Repo({ "body.yaml": body("a") });
  const repo = new Repo({ "a.yaml": spec({ schema: "{ $ref: shared/body.yaml }" }) });
  repo.git("-c", "protocol.file.allow=always", "submodule", "add", "--quiet", shared.dir, "shared");
  repo.commit();
  expect((await check(repo.write({ "shared/untracked.txt": "" }))).apis).toEqual([]);
  expect(rules(await check(repo.write({ "shared/body.yaml": body("a, b") })))).toEqual(theBreak);
  repo.git("-C", "shared", "commit", "-qam", "Require b");
  repo.commit();
  expect(rules(await check(repo, { against: "HEAD^" }))).toEqual(theBreak);
});

test("what a sparse checkout leaves out is neither deleted nor unchecked", async () => {
  const repo = new Repo({
    "in/a.yaml": spec({ title: "In" }),
    "out/a.yaml": spec({ schema: "{ $ref: body.yaml }" }),
    "out/body.yaml": body("a"),
    [settingsFile]: "apis: [{ path: out, lifecycle: beta }]",
  });
  repo.commit({ "out/a.yaml": spec({ schema: body("a, b") }) });
  repo.git("sparse-checkout", "set", "in");
  const report = await check(repo, { against: "HEAD^" });
  expect(rules(report)).toEqual(theBreak);
  expect(report).toMatchObject({ notices: [], apis: [{ lifecycle: "beta", nextLifecycle: undefined }] });
});

test("a schema that git ignores is not called new and passed", async () => {
  const repo = new Repo({ ".gitignore": "build\n" }).write({ "build/a.yaml": original });
  const [api] = (await check(repo, { targets: ["build/a.yaml"] })).apis;
  expect(api).toMatchObject({
    status: "partial",
    skipped: [{ reason: expect.stringContaining("Git ignores") }],
  });
});

test("a baseline file that cannot stand for the target is an error", async () => {
  const proto = 'syntax = "proto3"; package a.v1;';
  const folder = new Folder({ "a.proto": proto, "old.txt": proto });
  execFileSync("mkfifo", [folder.path("pipe")]);
  const against = (file) => check(folder, { command: "breaking", targets: ["a.proto"], against: file });
  await expect(against("./old.txt")).rejects.toThrow("cannot be read as proto");
  await expect(against("./pipe")).rejects.toThrow("Save it as a file");
});

test("joining schemas under an id, or parting them, deletes none and hides no break", async () => {
  const files = { "api/a.yaml": spec({ title: "A", paths: ["a"] }), "api/b.yaml": original };
  const joined = { [settingsFile]: `apis: [{ path: api, id: ${invoicesId} }]` };
  expect(rules(await check(new Repo(files).write({ ...joined, "api/b.yaml": broken })))).toEqual(theBreak);
  const parted = new Repo({ ...files, ...joined }).write({ [settingsFile]: null, "api/b.yaml": broken });
  expect(rules(await check(parted))).toEqual(theBreak);
});

test("an entry whose path names nothing is pointed out", async () => {
  const repo = new Repo({ "a.yaml": original, [settingsFile]: "apis: [{ path: a.yml, lifecycle: beta }]" });
  expect((await check(repo)).notices).toEqual([expect.stringContaining("`a.yml`")]);
});
