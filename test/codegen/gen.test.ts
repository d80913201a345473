import fs from "node:fs";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { languageNamed } from "../../src/codegen/languages/registry.ts";
import { link, unlink } from "../../src/codegen/link.ts";
import { choosePlugins } from "../../src/codegen/proto/plugins.ts";
import { fetchTools } from "../../src/codegen/tools/fetch.ts";
import { Folder, Repo } from "../support/repo.ts";
import { cli } from "../support/run.ts";
import {
  apx,
  invoice,
  invoices,
  ledger,
  lockOf,
  money,
  opener,
  read,
  schemas,
  withPlugin,
} from "./support.ts";

const overlay = `internal/gen/typescript/${ledger}`;

test("a pin is generated at its tag, offline too, and a tag that has moved is an error", async () => {
  const upstream = new Repo({ "apx.yaml": apx, ...schemas }).tag("proto/payments/ledger/v1.2.3");
  upstream.commit({ [`${ledger}/later.proto`]: 'syntax = "proto3";\npackage payments.ledger.v1;' });
  const app = withPlugin(
    new Folder({
      "apx.lock": lockOf(upstream, { [ledger]: "v1.2.3" }),
      ".gitignore": "dist\r\n/internal/gen",
    }),
  );
  const open = opener(app);
  const gen = async (options = {}) => (await (await open(options)).gen("typescript")).apis;

  expect(await gen()).toMatchObject([{ id: ledger, status: "generated", folder: overlay }]);
  expect(JSON.parse(read(app, `${overlay}/package.json`))).toMatchObject({
    name: "@acme/payments-ledger-v1-proto",
    version: "1.2.3",
  });
  expect(read(app, `${overlay}/index.js`)).toBe('export * from "./payments/ledger/v1/ledger.js";\n');
  expect(read(app, ".gitignore")).toBe("dist\r\n/internal/gen\r\n/.apx-tools/\r\n");

  upstream.git("tag", "--force", "proto/payments/ledger/v1.2.3");
  expect(await gen()).toMatchObject([{ status: "error", reason: expect.stringContaining("has moved") }]);
  expect(await gen({ offline: true })).toMatchObject([{ status: "unchanged" }]);
  expect(await gen({ acceptsMoved: true })).toMatchObject([{ status: "generated" }]);
  expect(read(app, `${overlay}/index.js`)).toContain("later.js");
  expect(await (await open()).known[0]!.open()).toMatchObject({ version: "v1.2.3" });
});

test("buf generates with no usable home", async () => {
  const app = withPlugin(new Folder(schemas));
  const { gen } = await opener(app)({ env: { HOME: app.path("apx.yaml") } });
  expect((await gen("typescript")).apis).toMatchObject([{ status: "generated" }, { status: "generated" }]);
});

test("only what was generated is ever overwritten or deleted, and one API's fault stops no other", async () => {
  const app = withPlugin(new Folder({ ...schemas, [`${overlay}/index.js`]: "mine" }));
  const open = opener(app);
  expect((await (await open()).gen("typescript")).apis).toMatchObject([
    { id: money, status: "generated" },
    { id: ledger, status: "error", reason: expect.stringContaining("index.js: This file is in the way") },
  ]);
  const own = `internal/gen/typescript/${money}`;
  await link((await open()).project, languageNamed("typescript"));
  expect(fs.realpathSync(app.path("node_modules/@acme/common-money-v1-proto"))).toBe(app.path(own));

  app.write({ [`${own}/notes.md`]: "mine", proto: null });
  expect(await (await open()).gen("typescript")).toMatchObject({ removed: [] });
  expect(await (await open()).gen("typescript", true)).toMatchObject({ removed: [own] });
  expect(fs.readdirSync(app.path(own))).toEqual(["notes.md"]);
  expect(read(app, `${overlay}/index.js`)).toBe("mine");
  expect(fs.readdirSync(app.path("node_modules/@acme"))).toEqual([]);
  await expect(unlink((await open()).project, money)).rejects.toThrow("There is no overlay");
});

test("the repository's own API wins over its pin, which is not even fetched", async () => {
  const lock = `dependencies: { ${money}: { repo: "file:///nowhere", ref: v1.0.0 } }`;
  const app = withPlugin(new Folder({ ...schemas, "apx.lock": lock })).write({ [ledger]: null });
  const { apis } = await (await opener(app)()).gen("typescript");
  expect(apis).toMatchObject([
    { id: money, origin: "own" },
    { id: money, status: "skipped" },
  ]);
});

test("overrides are read from their folder or branch, and named as their repository names them", async () => {
  const upstream = new Repo({ "apx.yaml": `${apx}import_root: go.acme.test/apis\n`, ...schemas });
  const lock = `dependencies:
  ${ledger}: { ref: override, path: "${upstream.dir}" }
  ${money}: { ref: override, git: "${pathToFileURL(upstream.dir)}", git_ref: main }
  proto/users/profile/v1: { ref: override, path: ../nowhere }
`;
  const { known } = await opener(new Folder({ "apx.lock": lock }))();
  for (const wanted of known.slice(0, 2))
    expect(await wanted.open()).toMatchObject({
      version: undefined,
      coordinates: { go: { import: `go.acme.test/apis/${wanted.id}` } },
    });
  await expect(known[2]!.open()).rejects.toThrow("apx.lock:4: Its override, ../nowhere, does not exist");
});

test("build generates what has no artifact, and says what installs a missing toolchain", async () => {
  const app = new Folder({
    "api.yaml":
      "repositories: [{ url: entries.yaml }]\napis:\n  - { groupId: com.github.shop, type: openapi, apiId: invoices, version: 1.3.0, operationIds: [getInvoice] }\n",
    "entries.yaml":
      "- { urn: com.github.shop:openapi:invoices:1.3.0, cycle: Release, contract: { $ref: up/invoices.yaml } }",
    "up/invoices.yaml": invoices,
    "up/schemas/Invoice.yaml": invoice,
    "pom.xml": "<project>\n</project>\n",
  });
  expect(await (await opener(app)()).known[0]!.open()).toMatchObject({
    operationIds: ["getInvoice"],
    coordinates: {
      maven: { group: "com.github.shop", artifact: "invoices", package: "com.github.shop.invoices.v1" },
    },
  });
  const built = await cli(app, ["build", "--json"], { PATH: app.dir });
  expect(built.code).toBe(2);
  expect(built.json().error.message).toMatch(/needs mvn, which is not on PATH. Install it: .* install maven/);
});

test.each([
  ["go", "", "", ["protoc-gen-go", "protoc-gen-go-grpc"]],
  ["go", "", "go", ["protoc-gen-go"]],
  ["go", "{ name: connect-go, version: v1.0.0 }", "", ["protoc-gen-go", "connect-go@v1.0.0"]],
  ["go", "{ name: protoc-gen-go, version: v1.64.0 }", "", ["protoc-gen-go"]],
  [
    "go",
    "{ name: buf.build/protocolbuffers/go, version: v1.36.0 }",
    "go",
    ["buf.build/protocolbuffers/go@v1.36.0"],
  ],
  ["go", "{ name: protoc-gen-go, version: v1.30.0 }", '"protoc-gen-go:v1.36.0"', "protoc-gen-go"],
  ["python", "", "go", ["protoc-gen-python", "protoc-gen-pyi", "protoc-gen-grpc_python"]],
  ["typescript", "", "go", "protoc-gen-es"],
])("%s with the plugins [%s] and the allowed [%s]", async (name, plugins, allowed, expected) => {
  const settings = `language_targets: { ${name}: { plugins: [${plugins}] } }\npolicy: { allowed_proto_plugins: [${allowed}] }`;
  const { project } = await opener(new Folder({ "apx.yaml": apx + settings }))();
  const chosen = () =>
    choosePlugins(project, languageNamed(name), true).map((each) =>
      [each.name, each.version ?? []].flat().join("@"),
    );
  if (Array.isArray(expected)) expect(chosen()).toEqual(expected);
  else expect(chosen).toThrow(`\`${expected}\` is not in`);
});

test("a forbidden plugin blocks with exit code 1, and does not run", async () => {
  const app = withPlugin(new Folder(schemas), "policy: { allowed_proto_plugins: [go] }");
  const result = await cli(app, ["gen", "typescript", "--json"]);
  expect([result.code, result.json()]).toMatchObject([
    1,
    { ok: false, error: { file: "apx.yaml", line: 6 } },
  ]);
  expect(fs.existsSync(app.path("internal"))).toBe(false);
});

test("fetch locks a tool, keeps the rest of the lock, and refuses another checksum", async () => {
  const before = "# Ours\nversion: 1\ntoolchains:\n  oasdiff: { version: v1.9.6 }\n";
  const app = new Folder({ "apx.yaml": apx, "apx.lock": before, ...schemas });
  const open = opener(app);
  const fetch = async (verify: boolean) => {
    const { project, known } = await open();
    return (await fetchTools(project, { known, verify })).map(({ name, status }) => `${name} ${status}`);
  };
  expect(await fetch(true)).toEqual(["buf unlocked", "oasdiff skipped"]);
  expect(read(app, "apx.lock")).toBe(before);
  expect(await fetch(false)).toEqual(["buf locked", "oasdiff skipped"]);
  expect(read(app, "apx.lock").startsWith(before)).toBe(true);
  expect(await fetch(true)).toEqual(["buf verified", "oasdiff skipped"]);

  fs.appendFileSync(app.path(".apx-tools/buf"), "more");
  await expect(fetch(true)).rejects.toThrow("buf no longer has the checksum");
  app.write({ "apx.lock": read(app, "apx.lock").replace("sha256:", "sha256:00") });
  await expect((await open()).gen("typescript")).rejects.toThrow(/apx.lock:\d+: buf .* not the locked/);
});

test.each([
  ["shop", [expect.stringContaining(`but its code is imported as github.com/acme/apis/${money}.`)]],
  ["apis", []],
])("warns where go_package is not the path by which the code is imported: %s", async (name, expected) => {
  const file = `${money}/money.proto`;
  const text = `${schemas[file]}option go_package = "github.com/acme/${name}/${money};named";\n`;
  const { project, gen } = await opener(new Repo({ "apx.yaml": apx, [file]: text }))({ offline: true });
  // The warning comes before any generator is needed.
  await expect(gen("go")).rejects.toThrow("protoc-gen-go");
  expect([...project.warnings]).toEqual(expected);
});
