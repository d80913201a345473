import { describe, expect, test } from "vitest";
import { changes, edit, proto } from "./support.ts";

const file = "depot/v1/a.proto";
const depot = (...lines: string[]) => ({ [file]: proto("depot.v1", ...lines) });
const everyRule = { "buf.yaml": "version: v2\nbreaking:\n  use: [FILE, PACKAGE, WIRE_JSON, WIRE]\n" };

async function compare(before: string[], after: string[], config = {}) {
  const report = await edit({ ...depot(...before), ...config }, depot(...after));
  return { api: report.apis[0]!, list: changes(report)["depot/v1"] };
}

test("a removal is on the old side, at its line, with the RPCs that reach it", async () => {
  const rest = [
    "message Shelf { map<string, Crate> crates = 1; }",
    "message Other {}",
    "service Depot { rpc List(Other) returns (Shelf); rpc Ping(Other) returns (Other); }",
  ];
  const { api } = await compare(
    ["message Crate {", "int32 size = 1;", "}", ...rest],
    ["message Crate {}", ...rest],
  );
  expect(api.bump).toBe("major");
  expect(api.changes).toMatchObject([
    {
      rule: "FIELD_NO_DELETE",
      impact: "breaking",
      message: "Field `depot.v1.Crate.size` (number 1) was removed.",
      side: "old",
      file,
      line: 4,
      operations: ["depot.v1.Depot/List"],
    },
  ]);
});

describe("one cause is one change", () => {
  test.each([
    ["a type", "string a = 1;", "int32 a = 1;", "FIELD_SAME_TYPE new"],
    ["a scalar to a message", "int32 a = 1;", "M a = 1;", "FIELD_SAME_TYPE new"],
    ["a name", "string a = 1;", "string b = 1;", "FIELD_SAME_NAME new"],
    ["a number", "string a = 1;", "string a = 2;", "FIELD_NO_DELETE old"],
    ["a label", "string a = 1;", "repeated string a = 1;", "FIELD_SAME_CARDINALITY new"],
    ["presence", "optional string a = 1;", "string a = 1;", "FIELD_SAME_CARDINALITY new"],
    ["a move into a oneof", "string a = 1;", "oneof o { string a = 1; }", "FIELD_SAME_ONEOF new"],
    [
      "a oneof's name",
      "oneof o { bool a = 1; bool b = 2; }",
      "oneof p { bool a = 1; bool b = 2; }",
      "ONEOF_NO_DELETE old",
    ],
    ["a removed map", "map<string, bool> a = 1;", "", "FIELD_NO_DELETE old"],
    ["a renamed map", "map<string, bool> a = 1;", "map<string, bool> b = 1;", "FIELD_SAME_NAME new"],
    ["a map's value", "map<string, bool> a = 1;", "map<string, M> a = 1;", "FIELD_SAME_TYPE new"],
    ["nested types", "message A { message B {} enum E { X = 0; } }", "", "MESSAGE_NO_DELETE old"],
    ["an enum value", "enum E { X = 0; Y = 1; }", "enum E { X = 0; }", "ENUM_VALUE_NO_DELETE old"],
  ])("%s", async (_, before, after, expected) => {
    const { list } = await compare(["message M {", before, "}"], ["message M {", after, "}"], everyRule);
    expect(list).toEqual([`${expected} ${file}:4`]);
  });

  test("a renamed package", async () => {
    const report = await edit(depot("message M {}"), { [file]: proto("store.v1", "message M {}") });
    expect(changes(report)).toEqual({ "depot/v1": [`FILE_SAME_PACKAGE new ${file}:2`] });
  });
});

test("messages of one short name are told apart", async () => {
  const outer = (name: string, field: string) => `message ${name} { message Item { ${field} } }`;
  const { api } = await compare(
    [outer("A", "bool x = 1;"), outer("B", "bool y = 1;")],
    [outer("A", "bool x = 1;"), outer("B", "")],
  );
  expect(api.changes.map((it) => it.message)).toEqual(["Field `depot.v1.B.Item.y` (number 1) was removed."]);
});

test("a fingerprint outlives lines and file names, and tells two new values apart", async () => {
  const fingerprint = async (name: string, type: string, ...padding: string[]) => {
    const version = (it: string) => ({ [name]: proto("depot.v1", ...padding, `message M { ${it} a = 1; }`) });
    return (await edit(version("string"), version(type))).apis[0]!.changes[0]!.fingerprint;
  };
  const first = await fingerprint(file, "bool");
  expect(await fingerprint("depot/v1/b.proto", "bool", "", "message N {}")).toBe(first);
  expect(await fingerprint(file, "int32")).not.toBe(first);
});

test("additions and deprecations ask for a minor version", async () => {
  const { api, list } = await compare(
    ["message M { bool a = 1; }", "enum E { X = 0; }", "service S {}"],
    [
      "message M { bool a = 1 [deprecated = true]; map<string, bool> b = 2; optional bool c = 3; }",
      "enum E { X = 0; Y = 1; }",
      "service S { rpc Get(M) returns (M); }",
      "message N { bool a = 1; } enum F { Z = 0; } service T { rpc Get(M) returns (M); }",
    ],
  );
  expect(api.bump).toBe("minor");
  expect(list).toEqual(
    [
      ["deprecated", 3],
      ["enum-added", 6],
      ["enum-value-added", 4],
      ["field-added", 3],
      ["field-added", 3],
      ["message-added", 6],
      ["rpc-added", 5],
      ["service-added", 6],
    ].map(([rule, line]) => `proto-${rule} new ${file}:${line}`),
  );
});

test("a comment is a patch", async () => {
  const { api } = await compare(["message M {}"], ["// A crate.", "message M {}"]);
  expect(api).toMatchObject({ bump: "patch", changes: [] });
});

test("a removal that buf.yaml allows is shown as safe", async () => {
  const wire = { "buf.yaml": "version: v1\nbreaking:\n  use: [WIRE]\n" };
  const { api } = await compare(["message M { bool a = 1; }"], ["message M { reserved 1; }"], wire);
  expect(api.changes).toMatchObject([{ rule: "proto-removal-allowed", impact: "safe" }]);
});

describe("HTTP bindings, with no copy of google/api", () => {
  const bound = (options: string) => [
    'import "google/api/annotations.proto";',
    "message M { string name = 1; }",
    `service S { rpc Get(M) returns (M) {\n${options} } }`,
  ];
  const http = (rule: string) => `option (google.api.http) = { ${rule} };`;
  const get = 'get: "/v1/{name}"';

  test.each([
    ["a path", http('get: "/v2/{name}"'), ["changed new"]],
    ["a method", http('custom { kind: "HEAD" path: "/v1/{name}" }'), ["changed new"]],
    ["a response body", http(`${get} response_body: "name"`), ["changed new"]],
    ["none left", "", ["removed old"]],
    ["the old one kept", http(`post: "/v1" body: "*" additional_bindings { ${get} }`), ["added new"]],
    ["another spelling", 'option (google.api.http).get = "/v1/{name=*}";', []],
  ])("%s", async (_, after, expected) => {
    const { api, list } = await compare(bound(http(get)), bound(after));
    expect(list).toEqual(expected.map((it) => `proto-http-binding-${it} ${file}:6`));
    expect(api.bump === "major").toBe(/changed|removed/.test(expected.join()));
  });

  test("a removed RPC is not reported again for its binding", async () => {
    const { list } = await compare(bound(http(get)), ["message M { string name = 1; }", "service S {}"]);
    expect(list).toEqual([`RPC_NO_DELETE old ${file}:5`]);
  });
});

test("correcting go_package is dangerous, and any other change to it breaks", async () => {
  const path = "proto/pay/ledger/v1/a.proto";
  const version = (go: string) => ({ [path]: proto("pay.ledger.v1", `option go_package = "${go}";`) });
  const before = { "apx.yaml": "version: 1\norg: acme\nrepo: apis\n", ...version("example.com/app/gen") };
  const impacts = async (go: string) =>
    (await edit(before, version(go))).apis[0]!.changes.map((it) => it.impact);
  expect(await impacts("github.com/acme/apis/proto/pay/ledger/v1;ledgerv1")).toEqual(["dangerous"]);
  expect(await impacts("example.com/app/other")).toEqual(["breaking"]);
});
