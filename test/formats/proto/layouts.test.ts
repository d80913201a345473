import { describe, expect, test } from "vitest";
import { Folder, Repo } from "../../support/repo.ts";
import { check, cli } from "../../support/run.ts";
import { changes, edit, findings, proto } from "./support.ts";

describe("a shared file", () => {
  const shared = (fields: string) => proto("lib", `message Money { ${fields} }`, "message Date {}");
  const user = (name: string, type: string) =>
    proto(
      name,
      'import "lib/lib.proto";',
      `message M { lib.${type} a = 1; }`,
      "service S { rpc Get(M) returns (M); }",
    );

  test("breaks the APIs that use the changed message, and no other", async () => {
    const path = "third_party/lib/lib.proto";
    const report = await edit(
      { [path]: shared("int64 units = 1;"), "a/a.proto": user("a", "Money"), "b/b.proto": user("b", "Date") },
      { [path]: shared("") },
    );
    expect(changes(report)).toEqual({ a: [`FIELD_NO_DELETE old ${path}:3`], b: [] });
    expect(report.apis[0]!.changes[0]!.operations).toEqual(["a.S/Get"]);
  });

  test("of the user's wins over the bundled google/type", async () => {
    const path = "third_party/google/type/money.proto";
    const api = proto("a", 'import "google/type/money.proto";', "message M { google.type.Money a = 1; }");
    const report = await edit(
      { "a/a.proto": api, [path]: proto("google.type", "message Money { bool own = 9; }") },
      { [path]: proto("google.type", "message Money {}") },
    );
    expect(changes(report)).toEqual({ a: [`FIELD_NO_DELETE old ${path}:3`] });
  });

  test("may be imported under two names", async () => {
    const report = await check(
      new Folder({
        "p/a.proto": proto("p", 'import "c.proto";', "message A { C c = 1; }"),
        "p/b.proto": proto("p", 'import "p/c.proto";', "message B { C c = 1; }"),
        "p/c.proto": proto("p", "message C {}"),
      }),
      { command: "lint" },
    );
    expect(report.apis).toMatchObject([{ status: "passed" }]);
  });
});

describe("moves", () => {
  test("a moved API is still compared, down to its options", async () => {
    const version = (java: string) => proto("depot.v1", `option java_package = "${java}";`, "message M {}");
    const report = await edit({ "old/a.proto": version("x") }, { old: null, "api/v1/a.proto": version("y") });
    expect(changes(report)).toEqual({ "api/v1": ["FILE_SAME_JAVA_PACKAGE new api/v1/a.proto:3"] });
  });

  test("a type may move between files", async () => {
    const report = await edit(
      { "p/a.proto": proto("p", "message A {}", "message B {}") },
      { "p/a.proto": proto("p", "message A {}"), "p/b.proto": proto("p", "message B {}") },
    );
    expect(changes(report)).toEqual({ p: [] });
  });

  test("a type that moves to another folder of its package is followed", async () => {
    const report = await edit(
      { "p/a.proto": proto("p", "message A {}", "message B { bool x = 1; }", "message C {}") },
      { "p/a.proto": proto("p", "message A {}"), "q/b.proto": proto("p", "message B {}", "message C {}") },
    );
    expect(changes(report)).toEqual({ p: ["FIELD_NO_DELETE old p/a.proto:4"], q: [] });
  });

  test("a folder that is merged into another is no deletion", async () => {
    const report = await edit(
      { "p/a.proto": proto("p", "message A {}"), "q/b.proto": proto("p", "message B {}") },
      { q: null, "p/b.proto": proto("p", "message B {}") },
    );
    expect(report.apis.map((api) => api.changes.map((it) => it.impact))).toEqual([["safe"], ["safe"]]);
  });

  test("a namesake in an unrelated root does not hide a removal", async () => {
    const both = proto("pb", "message A {}", "message B {}");
    const report = await edit(
      { "one/x.proto": both, "two/x.proto": both },
      { "one/x.proto": proto("pb", "message A {}"), "two/x.proto": proto("pb", "message B {}") },
    );
    expect(changes(report)).toEqual({
      one: ["PACKAGE_MESSAGE_NO_DELETE old one/x.proto:4"],
      two: ["PACKAGE_MESSAGE_NO_DELETE old two/x.proto:3"],
    });
  });

  test("one of two packages in a folder is removed", async () => {
    const report = await edit(
      { "p/a.proto": proto("a", "message A {}"), "p/b.proto": proto("b", "message B {}") },
      { "p/b.proto": null },
    );
    expect(changes(report)).toEqual({ p: ["PACKAGE_NO_DELETE old p/b.proto:2"] });
  });
});

describe("versions side by side on disk", () => {
  const [before, after] = [proto("p", "message A {}", "message B {}"), proto("p", "message A {}")];

  test.each([
    ["files", "new.proto", "old.proto", {}],
    ["files under one buf.yaml", "new.proto", "old.proto", { "buf.yaml": "version: v2\n" }],
    ["folders", "new/a.proto", "old/a.proto", {}],
  ])("%s", async (kind, current, old, config) => {
    const folder = new Folder({ [old]: before, [current]: after, ...config });
    const [target, against] = [current, old].map((it) => (kind === "folders" ? it.split("/")[0]! : it));
    const report = await check(folder, { command: "diff", targets: [target!], against });
    expect(report.apis.flatMap((api) => api.changes.map((it) => it.message))).toEqual([
      "Message `p.B` was removed.",
    ]);
  });
});

describe("what does not compile", () => {
  const api = (name: string, body: string) => ({ [`${name}/v1/a.proto`]: proto(`${name}.v1`, body) });

  test("fails alone, with its file, line and cure", async () => {
    const good = "message M { bool a = 1; }";
    const report = await edit(
      { ...api("a", good), ...api("b", good), ...api("c", good) },
      {
        ...api("a", "message M { bool a = }"),
        ...api("b", 'import "nowhere.proto";\nmessage M { Gone a = 1; }'),
        ...api("c", "message M {}"),
      },
    );
    expect(changes(report)).toEqual({
      "a/v1": expect.stringMatching(/^a\/v1\/a.proto:3: This does not compile/),
      "b/v1": expect.stringMatching(
        /^b\/v1\/a.proto:3: The import `nowhere.proto` leads nowhere.*update`\.$/,
      ),
      "c/v1": ["FIELD_NO_DELETE old c/v1/a.proto:3"],
    });
  });

  test("nor does an API that buf compiles but will not check fail the others", async () => {
    const legacy = (comment: string) => ({
      "b/v1/a.proto": `syntax = "proto2"; package b.v1; // ${comment}
        message M { option message_set_wire_format = true; extensions 4 to max; }`,
    });
    const [before, after] = ["message M { bool a = 1; }", "message M {}"];
    const report = await edit(
      { ...api("a", before), ...legacy("Old."), ...api("c", before) },
      { ...api("a", after), ...legacy("New."), ...api("c", after) },
      { command: "check" },
    );
    expect(changes(report)).toEqual({
      "a/v1": ["FIELD_NO_DELETE old a/v1/a.proto:3"],
      "b/v1": expect.stringMatching(/^buf cannot check this API: .*MessageSet/),
      "c/v1": ["FIELD_NO_DELETE old c/v1/a.proto:3"],
    });
  });

  test("two APIs that clash only with each other both pass", async () => {
    const option =
      'import "google/protobuf/descriptor.proto"; extend google.protobuf.FileOptions { bool on = 50000; }';
    const report = await check(new Folder({ ...api("a", option), ...api("b", option) }), { command: "lint" });
    expect(report.apis.map((it) => it.status)).toEqual(["passed", "passed"]);
  });

  test("an import cannot leave the repository", async () => {
    const outside = new Folder({ "secret.proto": proto("secret") });
    const repo = new Repo(api("a", `import "../../../${outside.dir.split("/").at(-1)}/secret.proto";`));
    expect(findings(await check(repo, { command: "lint" }))).toEqual([
      "error schema-unreadable a/v1/a.proto:3",
    ]);
  });
});

test("files as Windows saves them compare as clean ones do", async () => {
  const saved = (text: string) => Buffer.from(`\uFEFF${text.replaceAll("\n", "\r\n")}`, "utf16le");
  const path = "my api/Crate.PROTO";
  const report = await edit(
    { [path]: saved(proto("p", "message M {", "bool a = 1;", "}")) },
    { [path]: saved(proto("p", "message M {}")) },
  );
  expect(changes(report)).toEqual({ "my api": [`FIELD_NO_DELETE old ${path}:4`] });
});

test("the built program has Google's files, and a missing buf is never a pass", async () => {
  const imports = ["api/annotations", "type/date", "rpc/status", "longrunning/operations"];
  const folder = new Folder({
    "p/a.proto": proto("p.v1", ...imports.map((it) => `import "google/${it}.proto";`)),
  });
  expect((await cli(folder, ["lint"])).code).toBe(0);
  const missing = await cli(folder, ["lint"], { API_STEWARD_BUF: folder.path("no-buf") });
  expect(missing.code).toBe(2);
  expect(missing.stdout + missing.stderr).toContain("API_STEWARD_BUF");
});
