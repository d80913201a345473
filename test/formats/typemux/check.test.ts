import { expect, test } from "vitest";
import { Folder, Repo } from "../../support/repo.ts";
import { check, cli } from "../../support/run.ts";

const types = `type User {
  id: string @required
  name: string
  role: Role
}
enum Role {
  ADMIN
  GUEST
}
`;
const api = `import "types.typemux"
service Users {
  rpc SaveUser(User) returns (User) @http(POST) @path("/users")
}
`;
const inserted = types.replace("  name", "  nick: string\n  name");
const start = (more = {}) => new Repo({ "api.typemux": api, "types.typemux": types, ...more });
const changesOf = ({ apis }) =>
  apis
    .flatMap(({ changes }) =>
      changes.map(
        ({ protocol, impact, rule, file, line, side }) =>
          `${protocol} ${impact} ${rule} ${file}:${line} ${side}`,
      ),
    )
    .sort();

test("a field put in the middle is one protobuf break, and safe elsewhere", async () => {
  const report = await check(start().write({ "types.typemux": inserted }));
  expect(report.apis).toMatchObject([{ id: "api.typemux", format: "typemux", status: "failed" }]);
  expect(changesOf(report)).toEqual([
    "graphql safe graphql-field-added types.typemux:3 new",
    "graphql safe graphql-optional-input-added types.typemux:3 new",
    "openapi safe request-property-added types.typemux:3 new",
    "openapi safe response-property-added types.typemux:3 new",
    "proto breaking typemux-renumbered types.typemux:3 new",
  ]);
  expect(report.apis[0].changes.find(({ blocked }) => blocked)!.message).toBe(
    "Protobuf: `api.User` was renumbered: `name` from 2 to 3, `role` from 3 to 4. Keep each old number with `= N`.",
  );
});

test("the same field with a number of its own breaks nothing", async () => {
  const numbered = inserted
    .replace("nick: string", "nick: string = 4")
    .replace("name: string", "name: string = 2")
    .replace("role: Role", "role: Role = 3");
  expect((await check(start().write({ "types.typemux": numbered }))).apis).toMatchObject([
    { status: "passed", bump: "minor" },
  ]);
});

test("an import that is not beside its file is found beside the root", async () => {
  const repo = new Repo({
    "main.typemux": 'import "services/users.typemux"\n',
    "services/users.typemux": api,
    "types.typemux": types,
  });
  const report = await check(repo.write({ "types.typemux": inserted }));
  expect(report.apis.map(({ id }) => id)).toEqual(["main.typemux"]);
  expect(changesOf(report)).toContain("proto breaking typemux-renumbered types.typemux:3 new");
});

test("a removal is placed at its line in the baseline", async () => {
  const report = await check(
    start().write({ "types.typemux": `\n\n${types.replace("  ADMIN\n  GUEST", "  ADMIN")}` }),
  );
  expect(changesOf(report).filter((change) => change.includes("breaking"))).toEqual([
    "graphql breaking graphql-enum-value-removed types.typemux:8 old",
    "openapi breaking request-enum-value-removed types.typemux:8 old",
    "proto breaking ENUM_VALUE_NO_DELETE types.typemux:8 old",
  ]);
});

test("an enum value put in the middle renumbers, and a type's own change is still told", async () => {
  const edited = types.replace("  GUEST", "  STAFF\n  GUEST").replace("name: string", "name: int32");
  expect(
    changesOf(await check(start().write({ "types.typemux": edited }), { protocols: ["proto"] })),
  ).toEqual([
    "proto breaking FIELD_SAME_TYPE types.typemux:3 new",
    "proto breaking typemux-renumbered types.typemux:8 new",
  ]);
});

test("--protocol filters the changes and the verdict", async () => {
  const repo = start().write({ "types.typemux": inserted });
  const result = await cli(repo, ["check", "--protocol", "graphql", "--json"]);
  expect([result.code, ...new Set(result.json().apis[0].changes.map(({ protocol }) => protocol))]).toEqual([
    0,
    "graphql",
  ]);
});

test("the baseline's configuration says which protocols are served, and its annotations count", async () => {
  const config = (formats: string) => ({
    "typemux.config.yaml": `input: api.typemux\nannotations: [a.yaml]\noutput: { formats: [${formats}] }`,
  });
  const repo = start({ ...config("openapi"), "a.yaml": "" });
  expect(changesOf(await check(repo.write({ "types.typemux": inserted })))).toEqual([
    expect.stringMatching(/^openapi safe/),
    expect.stringMatching(/^openapi safe/),
  ]);
  repo.write({
    "types.typemux": types,
    ...config("graphql"),
    "a.yaml": "types: { User: { fields: { name: { required: true } } } }",
  });
  expect(changesOf(await check(repo))).toContain(
    "openapi breaking request-property-became-required types.typemux:3 new",
  );
});

test("output in JSON or in a folder of its own is no second API, and is held against the source", async () => {
  const generators = "{ openapi: { filename: api.json }, graphql: { filename: web/api.graphql } }";
  const repo = start({ "typemux.config.yaml": `input: api.typemux\ngenerators: ${generators}\n` });
  await cli(repo, ["convert"]);
  repo.commit();
  const report = await check(repo.write({ "generated/api.json": '{ "openapi": "3.0.3", "paths": {} }' }));
  expect(report.findings).toMatchObject([{ rule: "generated-file-drift", file: "generated/api.json" }]);
  expect((await check(repo, { command: "lint" })).apis.map(({ path }) => path)).toEqual(["api.typemux"]);
});

test("the first field of an empty type, the first query and a second namespace break nothing", async () => {
  const repo = new Repo({ "a.typemux": "namespace a\ntype A {}\n" });
  repo.write({
    "a.typemux":
      "namespace a\ntype A { b: B }\nservice S { rpc GetA(B) returns (A) }\nnamespace b\ntype B { id: string }",
  });
  const changes = changesOf(await check(repo));
  expect(new Set(changes.map((change) => change.split(" ", 2).join(" ")))).toEqual(
    new Set(["graphql safe", "openapi safe", "proto safe"]),
  );
});

test("a type that nothing used breaks nothing when a method first takes it", async () => {
  const repo = start({ "api.typemux": `${api}type Key { id: string }` });
  repo.write({
    "api.typemux": `${api}type Key { id: string }\nservice More { rpc GetUser(Key) returns (User) }`,
  });
  expect(changesOf(await check(repo)).filter((change) => !change.includes(" safe "))).toEqual([]);
});

test("lint finds mistakes, syntax errors and cycles, and is silent on a target's limits", async () => {
  const folder = new Folder({
    "api.typemux": `type T { id: int64 = 1 @required
  age: int32 @validate(minLength=1) }
enum A { ON } enum B { ON }
service S {
  rpc GetOne(T) returns (T) @path("/t/{key}")
  rpc GetTwo(T) returns (T) @path("/t/{id}")
}`,
    "bad.typemux": "type {",
    "x.typemux": 'import "y.typemux"',
    "y.typemux": 'import "x.typemux"',
  });
  const findings = (await check(folder, { command: "lint" })).apis.flatMap((each) => each.findings);
  expect(
    findings.map(({ file, line, severity, rule }) => `${file}:${line} ${severity} ${rule}`).sort(),
  ).toEqual([
    "api.typemux:2 warning typemux-annotation-unusable",
    "api.typemux:2 warning typemux-field-unnumbered",
    "api.typemux:3 warning typemux-name-clash",
    "api.typemux:5 warning typemux-path-variable-unbound",
    "api.typemux:6 error typemux-route-conflict",
    "bad.typemux:1 error schema-unreadable",
    "y.typemux:1 error schema-unreadable",
  ]);
  expect(findings.find(({ file }) => file === "bad.typemux")!.message).toBe(
    "Column 6: Expected the type's name, but found `{`.",
  );
});

test("types with no service are listed as skipped only where OpenAPI alone is compared", async () => {
  const repo = new Repo({ "types.typemux": types });
  repo.write({ "types.typemux": types.replace("name: string", "name: string\n  nick: string") });
  expect((await check(repo)).apis).toMatchObject([{ skipped: [] }]);
  const alone = await check(repo, { protocols: ["openapi"] });
  expect(alone.apis).toMatchObject([{ skipped: [{ check: "breaking" }] }]);
});
