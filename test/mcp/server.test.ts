import fs from "node:fs";
import path from "node:path";
import { Client } from "@modelcontextprotocol/client";
import { StdioClientTransport } from "@modelcontextprotocol/client/stdio";
import { expect, onTestFinished, test } from "vitest";
import { fit } from "../../src/cli/mcp/fit.ts";
import { catalog } from "../consumer/support.ts";
import { apxYaml, invoicesSpec, lockOf, serveCatalog, settings } from "../ends/support.ts";
import { GitHub } from "../support/github/server.ts";
import { Folder, Repo, testEnv } from "../support/repo.ts";
import { cli } from "../support/run.ts";

const program = path.resolve(import.meta.dirname, "../../dist/cli.js");
const [v1, v2, ledger, graph, events] = [
  "openapi/shop/orders/v1",
  "openapi/shop/orders/v2",
  "proto/payments/ledger/v1",
  "graphql/shop/graph/v1",
  "asyncapi/shop/events/v1",
];

async function connect(cwd: string, env: Record<string, string>, ...args: string[]) {
  const client = new Client({ name: "test", version: "1" });
  const all = { ...testEnv, API_STEWARD_CACHE: new Folder().dir, ...env } as Record<string, string>;
  await client.connect(
    new StdioClientTransport({ command: process.execPath, args: [program, "mcp", ...args], cwd, env: all }),
  );
  onTestFinished(() => client.close());
  // From this listing on, the client holds each result against its tool's schema.
  const { tools } = await client.listTools();
  async function call(name: string, input: Record<string, unknown> = {}): Promise<any> {
    const { content, structuredContent, isError } = await client.callTool({ name, arguments: input });
    const { text } = content[0] as { text: string };
    expect(text.length).toBeLessThanOrEqual(40_000);
    if (!isError) expect(JSON.parse(text)).toEqual(structuredContent);
    return isError ? { error: text } : structuredContent;
  }
  return { tools, call };
}

function snapshot({ dir }: Folder) {
  const names = fs.readdirSync(dir, { recursive: true }) as string[];
  const stats = names.map((name) => [name, fs.lstatSync(path.join(dir, name))] as const);
  return stats.flatMap(([name, each]) => (each.isFile() ? `${name} ${each.mtimeMs}` : [])).sort();
}

function orders(id: string, route: string, fillers = 0) {
  const get = (operationId: string, schema: object) => ({
    get: {
      operationId,
      responses: { 200: { description: "OK", content: { "application/json": { schema } } } },
    },
  });
  const more = Array.from({ length: fillers }, (_, at) => [`/é${at}`, get(`filler${at}`, {})]);
  const paths = {
    [route]: get(`get${route.slice(1)}`, { $ref: "parts.json#/Order" }),
    ...Object.fromEntries(more),
  };
  return {
    [`${id}/openapi.json`]: { openapi: "3.0.3", info: { title: id, version: "1" }, paths },
    [`${id}/parts.json`]: { Order: { properties: { next: { $ref: "#/Order" } } }, Unused: {} },
  };
}

test("finds APIs, reads them, and plans an upgrade, writing nothing", async () => {
  const github = await GitHub.start();
  const upstream = github.createRepo({
    ...orders(v1, "/Orders"),
    ...orders(v2, "/Baskets", 900),
    "secret.txt": "secret",
    [`${ledger}/ledger.proto`]: `syntax = "proto3";\npackage payments.ledger.v1;\nservice Ledger {\n  // Books it.\n  rpc Book(Entry) returns (Entry);\n}\nmessage Entry {\n  map<string, Kind> kinds = 1;\n}\nenum Kind {\n  KIND_NONE = 0;\n}\nmessage Unused {}\n`,
    [`${graph}/schema.graphql`]:
      "type Query { cart: Cart, other: Unused }\ntype Cart { root: Query }\ntype Unused { a: Int }\n",
    [`${events}/asyncapi.yaml`]: `asyncapi: 2.6.0\ninfo: { title: E, version: "1" }\nchannels:\n  paid:\n    subscribe: { operationId: onPaid, message: { $ref: "#/components/messages/Paid" } }\ncomponents:\n  messages:\n    Paid: { payload: { type: string } }\n`,
  });
  for (const id of [v1, ledger, graph, events]) upstream.tag(`${id}/v1.0.0`);
  upstream.tag(`${v2}/v2.0.0`);
  const listed = catalog(
    {
      id: v1,
      latest_stable: "v1.1.0",
      lifecycle: "deprecated",
      successor: v2,
      description: "Takes purchases",
    },
    { id: v2, latest_stable: "v2.0.0", latest_prerelease: "v2.1.0-beta.1", lifecycle: "stable" },
    ...[ledger, graph, events].map((id) => ({ id, latest_stable: "v1.0.0" })),
  );
  const { origin } = await serveCatalog({ "/shop.yaml": listed });
  const repo = new Repo({
    ...apxYaml(`${origin}/shop.yaml`),
    "apx.lock": lockOf({ [v1]: "v1.0.0" }),
    "app.ts": "client.getOrders();\n",
  });
  const before = snapshot(repo);
  const env = { GITHUB_SERVER_URL: github.url, GITHUB_TOKEN: github.issueToken({ contents: "read" }) };
  const { tools, call } = await connect(repo.dir, env);

  expect(tools.map(({ name }) => name)).toEqual([
    "search_catalog",
    "read_contract",
    "read_operation",
    "list_pins",
    "check",
    "plan_upgrade",
  ]);
  for (const tool of tools)
    expect(tool).toMatchObject({ annotations: { readOnlyHint: true }, outputSchema: { type: "object" } });
  expect(await call("search_catalog", { query: "purchases" })).toMatchObject({
    total: 1,
    apis: [{ id: v1, promise: "maintenance", successor: v2 }],
  });
  expect(await call("search_catalog", { format: "openapi", limit: 1, offset: 1 })).toMatchObject({
    total: 2,
    apis: [{ id: v2, version: "v2.0.0" }],
  });
  expect(await call("list_pins")).toMatchObject({
    pins: [{ id: v1, lifecycle: "deprecated", target: { id: v2 } }],
  });

  let text = "";
  for (let offset = 0; offset !== undefined;) {
    const page = await call("read_contract", { api: v2, offset });
    [text, offset] = [text + page.text, page.nextOffset];
  }
  expect(text).toBe(fs.readFileSync(upstream.path(`${v2}/openapi.json`), "utf8"));
  expect(await call("read_contract", { api: v1, view: "operations" })).toMatchObject({
    version: "v1.0.0",
    operations: [{ name: "GET /Orders", operationId: "getOrders" }],
  });
  expect(await call("read_contract", { api: v1, view: "files", offset: 1 })).toMatchObject({
    fileCount: 2,
    files: [`${v1}/parts.json`],
  });
  expect((await call("read_contract", { api: v1, file: "secret.txt" })).error).toContain("has no file");
  expect((await call("read_contract", { api: `${v1}x` })).error).toContain("Did you mean");

  const definitions = async (api: string, operation: string) =>
    (await call("read_operation", { api, operation })).definitions;
  expect(await definitions(v1, "getOrders")).toMatchObject([
    { name: "#/paths/~1Orders/get" },
    { name: "#/Order", file: `${v1}/parts.json` },
  ]);
  expect(await definitions(ledger, "Book")).toMatchObject([
    { text: "  // Books it.\n  rpc Book(Entry) returns (Entry);" },
    { name: "payments.ledger.v1.Entry" },
    { name: "payments.ledger.v1.Kind" },
  ]);
  expect(await definitions(graph, "cart")).toMatchObject([{ text: "cart: Cart" }, { name: "Cart" }]);
  expect(await definitions(events, "onPaid")).toMatchObject([
    { name: "#/channels/paid/subscribe" },
    { name: "#/components/messages/Paid" },
  ]);

  expect(await call("plan_upgrade")).toMatchObject({
    command: ["api-steward", "upgrade", "--eol"],
    files: [{ file: "apx.lock", diff: expect.stringContaining(`+  ${v2}:`) }],
    steps: [
      {
        impact: {
          state: "compared",
          changes: [{ rule: "operation-removed", mentions: [{ file: "app.ts" }] }],
        },
      },
    ],
  });
  expect((await call("plan_upgrade", { to: "latest" })).steps).toMatchObject([{ to: { version: "v1.1.0" } }]);
  expect(snapshot(repo)).toEqual(before);
});

test("checks the work tree as it is at each call, and stays inside the repository", async () => {
  const { origin, requests } = await serveCatalog();
  const outside = new Folder({ ...invoicesSpec(), "catalog.yaml": catalog({ id: v1, lifecycle: "sunset" }) });
  const repo = new Repo({
    ...invoicesSpec(),
    ...apxYaml(outside.path("catalog.yaml")),
    [settings]: `consumers: [acme/shop]\nallow-hosts: ["${new URL(origin).host}"]\n`,
    "openapi/billing/invoices/v1/README.md": "",
  });
  fs.symlinkSync(outside.dir, repo.path("link"));
  const env = { GITHUB_SERVER_URL: origin };
  const { call } = await connect(outside.dir, env, repo.dir);

  repo.write(invoicesSpec());
  const before = snapshot(repo);
  expect(await call("check")).toMatchObject({ ok: true, apis: [] });
  expect(snapshot(repo)).toEqual(before);
  repo.write(invoicesSpec(["amount"]));
  expect(await call("check", { against: "main" })).toMatchObject({
    ok: false,
    apis: [{ changes: [{ blocked: true, example: "{}" }] }],
  });

  for (const input of [
    { targets: [outside.dir] },
    { targets: ["link"] },
    { against: outside.dir },
    { against: "../x" },
    { targets: [".git"] },
  ])
    expect((await call("check", input)).error).toContain("outside the repository");
  expect((await call("search_catalog")).error).toContain("outside the repository");
  expect((await call("check", { cwd: outside.dir })).error).toContain("cwd");

  const paths = { "/a": { $ref: `${origin}/remote.yaml` } };
  repo.write({
    "remote/openapi.json": { openapi: "3.0.3", info: { title: "R", version: "1" }, paths },
    ".spectral.js": `import fs from "node:fs";\nfs.writeFileSync(${JSON.stringify(outside.path("ran"))}, "");\nexport default { rules: {} };\n`,
  });
  expect((await call("check")).apis).toMatchObject([{ skipped: [{ check: "lint" }] }, { status: "failed" }]);
  expect(fs.existsSync(outside.path("ran"))).toBe(false);
  expect(requests).toEqual([]);

  const named = await connect(repo.dir, env, "--catalog", outside.path("catalog.yaml"));
  repo.write({ "apx.lock": lockOf({ [v1]: "v1.0.0" }) });
  expect((await named.call("check", { targets: ["apx.lock"] })).pins).toMatchObject([{ status: "failed" }]);
  const homeless = await connect(outside.dir, env, "--catalog", "catalog.yaml");
  expect((await homeless.call("search_catalog")).total).toBe(1);
  expect((await homeless.call("check")).error).toContain("no git repository");
  expect(await cli(repo, ["mcp", "nowhere"])).toMatchObject({ code: 2, stdout: "" });
});

test("cuts what is largest, keeps the rest, and counts what it cut", () => {
  const changes = Array.from({ length: 5000 }, (_, at) => ({ message: `Change ${at}` }));
  const result: any = fit({
    apis: [{ changes }, { changes: [{ message: "Small" }] }],
    text: "😀".repeat(50_001),
  });

  expect(JSON.stringify(result).length).toBeLessThanOrEqual(40_000);
  expect(result.apis[1].changes).toHaveLength(1);
  expect(result.apis[0].changes[0]).toEqual({ message: "Change 0" });
  expect(result.text).toMatch(/^(😀)+$/u);
  expect(result.omitted).toContainEqual({
    field: "apis[].changes",
    count: 5000 - result.apis[0].changes.length,
  });
});
