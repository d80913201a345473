import { expect, test } from "vitest";
import { chooseEnding } from "../../src/consumer/choose.ts";
import { compareContracts } from "../../src/consumer/impact/compare.ts";
import { planUpgrades } from "../../src/consumer/plan/upgrade.ts";
import { surveyPins } from "../../src/consumer/survey.ts";
import { fetchRelease } from "../../src/consumer/upstream/release.ts";
import { Server } from "../catalog/reading/support.ts";
import { GitHub } from "../support/github/server.ts";
import { Folder } from "../support/repo.ts";
import { applied, lock, open, sides, testNetwork, type Texts, v1, v2 } from "./support.ts";

async function impactOf(files: Texts, network = testNetwork()) {
  const consumer = await open(files, {}, network);
  const [upgrade] = chooseEnding(await surveyPins(consumer)).upgrades;
  const plan = await planUpgrades(consumer.tree, [
    { ...upgrade!, comparison: await compareContracts(consumer, upgrade!) },
  ]);
  const impact = plan.steps[0]!.impact!;
  const found = impact.changes.map(({ rule, mentions }) =>
    [rule, ...mentions.map(({ file, line }) => `${file}:${line}`)].join(" "),
  );
  return { ...impact, found, files: applied(files, plan) };
}

async function upstream() {
  const github = await GitHub.start();
  const env = { GITHUB_SERVER_URL: github.url, GITHUB_TOKEN: github.issueToken({ contents: "read" }) };
  return { github, env };
}

const protos = (line: string, entry: string, rpcs: string) => {
  const head = `syntax = "proto3";\npackage corp.books.${line};\noption go_package = "x/${line}";\noption java_package = "com.corp.books.${line}";\n`;
  return {
    [`proto/payments/ledger/${line}/entry.proto`]: `${head}message Entry { string id = 1; ${entry} }`,
    [`proto/payments/ledger/${line}/ledger.proto`]: `${head}import "google/api/annotations.proto";\nimport "payments/ledger/${line}/entry.proto";
service Ledger {
  rpc GetEntry(Entry) returns (books.${line}.Entry) { option (google.api.http) = { get: "/${line}/entries/{id}" }; }
  ${rpcs}
}`,
  };
};

test("compares two protobuf packages as one, and finds the lines that name what is gone", async () => {
  const { github, env } = await upstream();
  const config = { "buf.yaml": "version: v2\nmodules:\n  - path: proto\nbreaking:\n  use: [WIRE]\n" };
  const repo = github.createRepo({
    ...config,
    ...protos("v1", "string legacy_code = 2; string memo = 3;", "rpc VoidEntry(Entry) returns (Entry);"),
  });
  repo.tag("proto/payments/ledger/v1.2.3", "Lifecycle: stable");
  repo.commit(protos("v2", "reserved 2, 3; string note = 4;", ""));
  repo.tag(`${v2}/v2.1.0`);
  const { state, found, changes, files } = await impactOf(
    {
      "apx.lock": lock(),
      "a.go":
        'package a\nimport pb "github.com/acme/apis/proto/payments/ledger/v1"\nvar a = e.GetMemo()\nvar b = c.VoidEntry(e)\nvar c = e.Memos',
      "b.ts": "const memo = 1;\nshow(entry.legacyCode);\nfetch(`/v1/entries/${id}`);",
      "A.java": "import com.corp.books.v1.Entry;",
      "c.proto": 'import "payments/ledger/v1/entry.proto";\nmessage C { corp.books.v1.Entry e = 1; }',
      "README.md": "legacy_code",
    },
    testNetwork(env),
  );
  expect([state, ...found.sort()]).toEqual([
    "compared",
    "FIELD_NO_DELETE a.go:3",
    "FIELD_NO_DELETE b.ts:2",
    "RPC_NO_DELETE a.go:4",
    "line-in-address b.ts:3",
  ]);
  expect(changes.map(({ message }) => message)).toContain(
    "RPC `corp.books.v1.Ledger.VoidEntry` was removed.",
  );
  expect([files["A.java"], files["c.proto"]]).toEqual([
    "import com.corp.books.v2.Entry;",
    'import "payments/ledger/v2/entry.proto";\nmessage C { corp.books.v2.Entry e = 1; }',
  ]);
});

test("a package with no line in its name is not taken for the start of others", async () => {
  const contract = (name: string, line: string) =>
    `syntax = "proto3";\npackage ${name};\noption java_package = "com.${name}";\nimport "admin/key.proto";\nmessage Entry { ledger.admin.Key ledger = 1; .${name}.Entry next = 2; } // ${line}`;
  const key = 'syntax = "proto3";\npackage ledger.admin;\nmessage Key {}';
  const entry = (line: number, cycle: string) => ({
    urn: `a:proto:b:${line}.0.0`,
    id: `proto/payments/ledger/v${line}`,
    cycle,
    contract: { $ref: `${line}/v${line}/a.proto`, files: [`${line}/admin/key.proto`] },
    artifacts: { maven: { dependency: { groupId: "a", artifactId: `b${line}` } } },
  });
  const { before, after } = sides({
    "A.java": "import com.«ledger¦ledger.v2».Entry;\nimport com.ledger.admin.Key;",
    "b.proto":
      'import "payments/ledger/«v1¦v2»/a.proto";\nmessage B { «ledger¦ledger.v2».Entry a = 1; ledger.admin.Key b = 2; }',
  });
  const impact = await impactOf({
    ...before,
    "r/index.json": JSON.stringify([entry(1, "EOL"), entry(2, "Release")]),
    "r/1/v1/a.proto": contract("ledger", "v1"),
    "r/2/v2/a.proto": contract("ledger.v2", "v2"),
    "r/1/admin/key.proto": key,
    "r/2/admin/key.proto": key,
    "api.yaml": "repositories: [{url: r}]\napis: [{groupId: a, type: proto, apiId: b, version: 1.0.0}]",
  });
  expect(impact).toMatchObject({ state: "compared", warnings: [], changes: [], files: after });
});

test("between two packages, fields go by name and not by number", async () => {
  const contract = (line: string, body: string) =>
    `syntax = "proto3";\npackage a.ledger.${line};\nmessage Entry { ${body} }`;
  const entry = (line: number, cycle: string) => ({
    urn: `a:proto:b:${line}.0.0`,
    id: `proto/a/ledger/v${line}`,
    cycle,
    contract: { $ref: `v${line}/a.proto` },
  });
  const { changes, found } = await impactOf({
    "r/index.json": JSON.stringify([entry(1, "EOL"), entry(2, "Release")]),
    "r/v1/a.proto": contract(
      "v1",
      "reserved 2; string ledger = 1; int32 sum = 3 [deprecated = true]; oneof o { Kind kind = 4; } string lang = 5; enum Kind { NONE = 0; GONE = 1; KEPT = 2; }",
    ),
    "r/v2/a.proto": contract(
      "v2",
      "int32 sum = 1 [deprecated = true]; oneof o { Kind kind = 2; } string language = 5; enum Kind { NONE = 0; KEPT = 1; }",
    ),
    "api.yaml": "repositories: [{url: r}]\napis: [{groupId: a, type: proto, apiId: b, version: 1.0.0}]",
    "use.proto": 'import "a/ledger/v1/a.proto";\nmessage B { a.ledger.v1.Entry e = 1; }',
  });
  expect(changes.map(({ message }) => message).sort()).toEqual([
    "Enum value `a.ledger.v1.Entry.Kind.GONE` was removed.",
    "Field `a.ledger.v1.Entry.lang` changed name from `lang` to `language`.",
    "Field `a.ledger.v1.Entry.ledger` was removed.",
  ]);
  expect(found.join()).not.toContain("use.proto");
});

function repositoryOf(format: string, old: string, next: string, operationIds = "") {
  const entry = (version: string, cycle: string) => ({
    urn: `a:${format}:b:${version}`,
    cycle,
    contract: { $ref: `${version}/contract` },
  });
  return {
    "/index.json": JSON.stringify({ apis: [entry("1.0.0", "EOL"), entry("2.0.0", "Release")] }),
    "/1.0.0/contract": old,
    "/2.0.0/contract": next,
    pin: `apis:\n  - {groupId: a, type: ${format}, apiId: b, version: 1.0.0, operationIds: [${operationIds}]}\n`,
  };
}

async function served(routes: ReturnType<typeof repositoryOf>, files: Texts = {}) {
  const { url } = await Server.start(routes);
  return impactOf({ ...files, "api.yaml": `repositories: [{url: "${url}"}]\n${routes.pin}` });
}

function openApi(prefix: string, server: string, isOld = true) {
  const properties = isOld ? { total_cents: { type: "integer" } } : {};
  const schema = { type: "object", required: Object.keys(properties), properties };
  const responses = { 200: { description: "", content: { "application/json": { schema } } } };
  const paths = {
    [`${prefix}/invoices/{id}`]: { get: { operationId: "getInvoice", responses } },
    [`${prefix}/refunds`]: isOld ? { post: { operationId: "createRefund", responses: {} } } : {},
  };
  return JSON.stringify({
    openapi: "3.0.3",
    info: { title: "t", version: "1" },
    servers: [{ url: `https://a.example${server}` }],
    paths,
  });
}

test.each([
  ["paths", openApi("/v1", ""), openApi("/v2", ""), "a.py:1"],
  ["paths that had none", openApi("", ""), openApi("/v2", ""), "a.py:1"],
  ["the server", openApi("", "/api/v1"), openApi("", "/api/v2"), "a.py:2"],
])("a new prefix in %s is one note, and no removal", async (_, old, next, line) => {
  const code = {
    "a.py": 'get(base + "/v1/invoices/" + id)\nbase = "https://a.example/api/v1"\nget("/v10/refunds/x")',
  };
  expect((await served(repositoryOf("openapi", old, next), code)).found).toEqual([`line-in-address ${line}`]);
});

test("narrows to the operationIds, unless one of them is unknown", async () => {
  const code = { "a.ts": "client.createRefund();\nconst { totalCents } = await client.getInvoice();" };
  const impact = (ids: string) =>
    served(repositoryOf("openapi", openApi("/v1", ""), openApi("/v2", "", false), ids), code);
  const [removed, lost] = ["operation-removed a.ts:1", "response-required-property-removed a.ts:2"];
  expect((await impact("")).found).toEqual(["line-in-address", removed, lost]);
  expect((await impact("getInvoice")).found).toEqual(["line-in-address", lost]);
  expect((await impact("createRefund")).found).toEqual([removed]);
  const unknown = await impact("getInvoce");
  expect([unknown.found.length, unknown.warnings]).toEqual([
    3,
    [expect.stringContaining("no operation getInvoce")],
  ]);
});

test("AsyncAPI, Avro and GraphQL are compared across lines", async () => {
  const events = (line: string, rest: string) =>
    `asyncapi: 2.6.0\ninfo: {title: t, version: "1"}\nchannels:\n  chat.${line}.sent: {subscribe: {message: {payload: {type: string}}}}\n${rest}`;
  const left = "  chat.v1.left: {subscribe: {operationId: onLeft, message: {payload: {type: string}}}}\n";
  const code = { "a.js": 'on("chat.v1.sent");\nonLeft();\nquery(`{ oldTotal }`)' };
  expect((await served(repositoryOf("asyncapi", events("v1", left), events("v2", "")), code)).found).toEqual([
    "line-in-address a.js:1",
    "channel-removed a.js:2",
  ]);

  const local = (format: string, ending: string, old: string, next: string, ids = "") => {
    const routes = repositoryOf(format, old, next, ids);
    return impactOf({
      ...code,
      "r/index.json": routes["/index.json"].replaceAll('/contract"', `/contract.${ending}"`),
      [`r/1.0.0/contract.${ending}`]: old,
      [`r/2.0.0/contract.${ending}`]: next,
      "api.yaml": `repositories: [{url: r}]\n${routes.pin}`,
    });
  };
  const record = (line: string) =>
    JSON.stringify({ type: "record", name: "A", namespace: `a.${line}`, fields: [] });
  expect(await local("avro", "avsc", record("v1"), record("v2"))).toMatchObject({
    state: "compared",
    changes: [],
  });
  const { changes } = await local(
    "graphql",
    "graphql",
    "type Query { a: Int, oldTotal: Int, b: Int }",
    "type Query { a: Int }",
    "oldTotal",
  );
  expect(changes).toMatchObject([
    {
      operations: ["Query.oldTotal"],
      mentions: [{ file: "a.js", line: 3 }, { file: "r/1.0.0/contract.graphql" }],
    },
  ]);
});

test("a contract that cannot be fetched is a warning, and the upgrade goes on", async () => {
  const { github, env } = await upstream();
  github.createRepo({ "README.md": "" });
  for (const [network, cause] of [
    [testNetwork(env), "has no tag"],
    [testNetwork({ ...env, GITHUB_TOKEN: "wrong-secret" }), "A token was sent"],
    [testNetwork(env, { allows: () => false }), "is not allowed"],
  ] as const) {
    const { state, warnings, files } = await impactOf({ "apx.lock": lock() }, network);
    expect([state, warnings, files["apx.lock"]]).toEqual([
      "unknown",
      [expect.stringContaining(cause)],
      lock(v2, "v2.1.0"),
    ]);
    expect(warnings[0]).not.toContain("wrong-secret");
  }
});

test("a release is cached by commit, works offline, and says when its tag has moved", async () => {
  const { github, env } = await upstream();
  const repo = github.createRepo({ a: "one" }).tag(`${v1}/v1.0.0`, "Release");
  const cache = { folder: new Folder().dir, maxAgeSeconds: 0 };
  const fetch = (offline = false) =>
    fetchRelease({ repo: "acme/apis", tags: ["none", `${v1}/v1.0.0`] }, testNetwork(env, { cache, offline }));
  await expect(fetch(true)).rejects.toThrow("The cache has no tag");
  const [first] = await Promise.all([fetch(), fetch()]);
  expect([first.commit, first.movedFrom, await first.tree.text("a")]).toEqual([repo.tip(), undefined, "one"]);
  repo.commit({ a: "two" });
  repo.git("tag", "--force", `${v1}/v1.0.0`);
  expect(await (await fetch(true)).tree.text("a")).toBe("one");
  const moved = await fetch();
  expect([moved.movedFrom, await moved.tree.text("a")]).toEqual([first.commit, "two"]);
});
