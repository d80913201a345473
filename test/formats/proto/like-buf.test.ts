// Each expectation on lint and breaks is what bare buf says of the same files.
import fs from "node:fs";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import { Folder, Repo, testEnv } from "../../support/repo.ts";
import { check } from "../../support/run.ts";
import { changes, edit, findings, proto } from "./support.ts";

const lint = (files: object, host = {}) => check(new Folder({ ...files }), { command: "lint" }, host);
const minimal = "version: v2\nlint: {use: [MINIMAL]}\n";
const plain = { "p/v1/a.proto": proto("p.v1", "message M {}") };

describe("a v2 workspace", () => {
  test("governs a module that still has a v1 buf.yaml, and lints each module by itself", async () => {
    const report = await lint({
      "buf.yaml": "version: v2\nmodules: [{path: a}, {path: b}]\nlint: {use: [DIRECTORY_SAME_PACKAGE]}\n",
      "a/buf.yaml": "version: v1\n",
      "a/a.proto": proto("p", 'import "b.proto";', "message M { q.N n = 1; }"),
      "b/b.proto": proto("q", "message N {}"),
    });
    expect(report.apis.map((api) => api.status)).toEqual(["passed", "passed"]);
    expect(findings(report)).toEqual([]);
  });

  test("lends its section to a module whose own says nothing", async () => {
    const config = "version: v2\nmodules: [{path: a, breaking: {use: []}}]\nbreaking: {use: [WIRE]}\n";
    const version = (field: string) => ({ "a/a.proto": proto("p", `message M { bool ${field} = 1; }`) });
    expect(changes(await edit({ "buf.yaml": config, ...version("a") }, version("b")))).toEqual({ a: [] });
  });

  test("may have a symlink for a module", async () => {
    const repo = new Repo({ "buf.yaml": "version: v2\nmodules: [{path: link}]\n", ...plain });
    fs.symlinkSync("p", repo.path("link"));
    expect((await check(repo, { command: "lint" })).ok).toBe(true);
  });
});

test.each([
  ["buf.yaml", "", /The file is empty/],
  ["buf.yaml", "version: v1\nbuild: {roots: [p]}", /Only v1beta1 has `roots`/],
  ["buf.yaml", "version: v1\nbuild: {excludes: [p/v1/a.proto]}", /`excludes` takes folders/],
  ["buf.yaml", "version: v2\nmodules: [{path: p, excludes: [p]}]", /`excludes` takes folders/],
  ["buf.yaml", "version: v2\nmodules: [{path: p, includes: [v1]}]", /`v1` is none/],
  ["buf.yaml", "version: v2\nmodules: [{path: p, includes: [p/v2]}]", /`p\/v2`, which holds no/],
  ["buf.yaml", "version: v2\nmodules: [{path: p, lint: {ignore: [v1]}}]", /`v1` is outside its module/],
  ["buf.yaml", "version: v1\nbuild: {excludes: [.]}", /`\.` is none/],
  ["buf.yaml", "version: v2\nmodules: [{path: p, lint: {ignore: [.]}}]", /`\.` is outside its module/],
  ["buf.work.yaml", "version: v1\ndirectories: []", /`directories` is empty/],
  ["buf.work.yaml", "version: v1\ndirectories: [p, q]", /together with q\/buf.yaml/],
])("%s is refused with %j", async (file, config, message) => {
  const report = await lint({ ...plain, [file]: config, "q/buf.yaml": minimal });
  expect(report.apis[0]!.findings).toMatchObject([{ file, message: expect.stringMatching(message) }]);
});

test("lint sees the folders that a change leaves alone, where they share a package or close a cycle", async () => {
  const report = await edit(
    {
      "buf.yaml": minimal,
      "p/a.proto": proto("p", 'import "q/a.proto";', "message A { q.A a = 1; }"),
      "p/b.proto": proto("p", "message B {}"),
      "q/a.proto": proto("q", "message A {}"),
      "r/a.proto": proto("r", "message A {}"),
      "t/a.proto": proto("t", "message A {}"),
    },
    {
      "q/b.proto": proto("q", 'import "p/b.proto";', "message B { p.B b = 1; }"),
      "s/b.proto": proto("r", "message B {}"),
      "u/a.proto": proto("t", "message A {}"),
    },
    { command: "check" },
  );
  expect(findings(report).filter((it) => !it.includes("DIRECTORY_MATCH"))).toEqual([
    "error PACKAGE_NO_IMPORT_CYCLE q/b.proto:3",
    "error PACKAGE_SAME_DIRECTORY s/b.proto:2",
    "error schema-unreadable u/a.proto:3",
  ]);
});

test("an emptied file is one break that says so, and an empty one only warns", async () => {
  const report = await edit(
    { ...plain, "old/a.proto": "" },
    { "p/v1/a.proto": "\n", "old/a.proto": "// Later.\n" },
    { command: "check" },
  );
  expect(findings(report)).toEqual([
    "warning proto-file-empty old/a.proto:1",
    "warning proto-file-empty p/v1/a.proto:1",
  ]);
  expect(report.apis.map((api) => [api.status, ...api.changes.map((it) => it.message)])).toEqual([
    ["passed"],
    ["failed", "The file was emptied, so all that it declared in `p.v1` is gone."],
  ]);
});

describe("buf's surroundings", () => {
  test("a token that it cannot read is not shown", async () => {
    const report = await lint(plain, { env: { ...testEnv, BUF_TOKEN: "hush,hush" } });
    expect(report.apis[0]!.error?.message).toMatch(/^buf cannot read BUF_TOKEN/);
    expect(JSON.stringify(report)).not.toContain("hush");
  });

  test("it runs with no usable home, and with the temporary folder inside a workspace", async () => {
    const outer = new Folder({ "buf.yaml": minimal, ...plain });
    const folder = new Folder(plain);
    vi.stubEnv("TMPDIR", outer.path("p"));
    onTestFinished(() => void vi.unstubAllEnvs());
    const report = await check(folder, { command: "lint" }, { env: { HOME: outer.path("buf.yaml") } });
    expect(report.apis[0]!.status).toBe("passed");
  });

  test("a buf that writes nothing passes nothing", async () => {
    const report = await lint(plain, { findBuf: async () => "true" });
    expect(report.apis[0]!.error?.message).toMatch(/it wrote no image/);
  });
});
