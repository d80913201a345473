// Users have files like those in testdata. Where a test here fails, mend the code: never a sample.
import fs from "node:fs";
import { expect, test } from "vitest";
import { readFiles } from "../../../src/codegen/files.ts";
import { languages } from "../../../src/codegen/languages/registry.ts";
import { readOverlays } from "../../../src/codegen/overlays.ts";
import { parseRecord } from "../../../src/codegen/record.ts";
import { Lock } from "../../../src/codegen/tools/lock.ts";
import { Draft } from "../../../src/consumer/draft/draft.ts";
import { planBuild } from "../../../src/consumer/plan/build.ts";
import { opener } from "../../codegen/support.ts";
import { Folder } from "../../support/repo.ts";
import { open } from "../support.ts";

const stored = Object.fromEntries(await readFiles(`${import.meta.dirname}/testdata`));
const lockText = String(stored["apx.lock"]);

test("every pin opens", async () => {
  const { apx, apiYamls } = (await open(stored)).pinFiles;
  const repo = "github.com/acme/apis";
  const locked = (line: number) => ({ source: "apx.lock", file: "apx.lock", line });
  const listed = (line: number) => ({ source: "apx.yaml", file: "apx.yaml", line });
  expect(apx).toEqual([
    { id: "proto/payments/ledger/v1", ...locked(3), repo, ref: "v1.2.3", version: "v1.2.3" },
    {
      id: "proto/google/pubsub/v1",
      ...locked(8),
      repo,
      ref: "proto/google/pubsub/v1/v1.0.0-beta.2",
      version: "v1.0.0-beta.2",
    },
    { id: "proto/users/v1", ...locked(17), repo, ref: "latest" },
    { id: "openapi/shop/orders/v2", ...locked(20), ref: "override", override: "../orders" },
    {
      id: "openapi/shop/carts/v1",
      ...locked(23),
      ref: "override",
      override: "https://git.acme.test/shop/carts",
    },
    { id: "proto/payments/ledger/v1", ...listed(5) },
    { id: "proto/common/money/v1", ...listed(6), version: "v1.1.0" },
  ]);
  expect(apiYamls).toMatchObject([
    {
      repositories: ["central"],
      uses: [
        { id: "com.acme.apis:openapi:billing-invoices:1.2.3", operationIds: ["getInvoice", "listInvoices"] },
        { id: "com.acme.apis:asyncapi:chat:2.0.0", operationIds: undefined },
      ],
    },
  ]);
});

test("each section of build opens", async () => {
  const apis = ["openapi:billing-invoices:1.2.3", "asyncapi:chat:2.0.0"].map((name) => ({
    urn: `com.acme.apis:${name}`,
    cycle: "Release",
    artifacts: {
      maven: ["any", "quarkus"].map((framework) => ({
        language: "java",
        framework,
        dependency: { groupId: "a", artifactId: framework },
      })),
      npm: [{ dependency: { artifactId: "b" } }],
    },
  }));
  const project = {
    "central/index.json": JSON.stringify({ apis }),
    "pom.xml": "<project></project>",
    "package.json": "{}",
  };
  const { built } = await planBuild(await open({ ...stored, ...project }));
  expect(built.slice(0, 2)).toMatchObject([
    { file: "pom.xml", language: "java", artifact: { name: "a:quarkus" } },
    { file: "package.json", language: "typescript", outcome: "generate" },
  ]);
});

test("every tool's checksum holds, and is written today as it was", async () => {
  const tools = [
    ["buf", "v1.76.0", "a", "linux-x64"],
    ["buf", "v1.76.0", "b", "darwin-arm64"],
    ["grpcio-tools", "1.76.0", "c", "linux-x64-python3.12"],
    ["protoc-gen-go", "v1.36.12", "d", undefined],
  ] as const;
  const lock = await Lock.read("apx.lock", lockText);
  const draft = await Draft.open((await open({ "apx.lock": lockText.replace(/toolchains:[^]*/, "") })).tree);
  for (const [name, version, digit, platform] of tools) {
    const tool = { name, version, platform, checksum: `sha256:${digit.repeat(64)}`, folder: "", command: [] };
    expect(await lock.check(tool)).toBe(true);
    await (await Lock.read("apx.lock", await draft.text("apx.lock"))).record(draft, tool);
  }
  expect(await draft.text("apx.lock")).toBe(lockText);
});

test("every overlay's record opens whole", async () => {
  const app = new Folder(stored);
  const { project } = await opener(app)();
  const overlays = (await Promise.all(languages.map((each) => readOverlays(project, each)))).flat();
  expect(overlays).toHaveLength(5);
  for (const { folder, ...record } of overlays) {
    const text = fs.readFileSync(app.path(`${folder}/.api-steward.json`), "utf8");
    expect({ recordVersion: 1, ...record }).toEqual(JSON.parse(text));
  }
});

test.each([
  ['"recordVersion": 1', '"recordVersion": 2', "A later api-steward"],
  ['"@acme/shop-orders-v1-proto"', '"../src"', "damaged"],
  ['"index.js"', '"."', "damaged"],
  ['"package"', '"name"', "damaged"],
  ["}", "", "damaged"],
])("a record with %s as %s is refused", (old, next, cause) => {
  const text = String(stored["internal/gen/typescript/proto/shop/orders/v1/.api-steward.json"]);
  expect(() => parseRecord("a", text.replace(old, next))).toThrow(cause);
});
