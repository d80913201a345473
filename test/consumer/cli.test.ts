import fs from "node:fs";
import { expect, test } from "vitest";
import { Server } from "../catalog/reading/support.ts";
import { GitHub } from "../support/github/server.ts";
import { Folder, Repo } from "../support/repo.ts";
import { cli } from "../support/run.ts";
import { catalog, lock, v1, v2 } from "./support.ts";

test("from a producer's tags to a consumer's files, by the catalog and by the site", async () => {
  const github = await GitHub.start();
  const env = {
    GITHUB_SERVER_URL: github.url,
    GITHUB_TOKEN: github.issueToken({ contents: "read" }),
    API_STEWARD_CACHE: new Folder().dir,
  };
  const [old, next] = ["openapi/billing/invoices/v1", "openapi/billing/invoices/v2"];
  const spec = (...paths: string[]) => ({
    openapi: "3.0.3",
    info: { title: "Invoices", version: "1" },
    paths: Object.fromEntries(
      paths.map((path) => [path, { get: { operationId: `list_${path.slice(4)}`, responses: {} } }]),
    ),
  });
  const producer = github.createRepo({
    "apx.yaml": "version: 1\norg: acme\nrepo: apis\n",
    [`${old}/api.json`]: spec("/v1/invoices", "/v1/refunds"),
    [`${next}/api.json`]: spec("/v2/invoices"),
  });
  producer.tag(`${old}/v1.0.0`, "Lifecycle: deprecated\nSunset: 2020-01-01").tag(`${next}/v2.0.0`);
  expect((await cli(producer, ["catalog", "generate"], env)).code).toBe(0);
  expect((await cli(producer, ["catalog", "site", "--output", "site"], env)).code).toBe(0);

  const code = 'import { listRefunds } from "@acme/billing-invoices-v1-proto";\n';
  const shop = new Repo({
    "package.json": { dependencies: { "@acme/billing-invoices-v1-proto": "^1.0.0" } },
    "package-lock.json": {},
    "src/a.ts": code,
  });
  const run = (...args: string[]) =>
    cli({ dir: shop.path("src") }, [...args, "--catalog", producer.path("catalog/catalog.yaml")], env);
  const outdated = await run("outdated");
  expect(outdated).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(`${old} +v1.0.0 +sunset +-\\d+ +${next}@v2.0.0`),
  });
  const dry = await run("upgrade", old, "--to", "v2", "--dry-run");
  expect(dry.stdout).toContain(
    '-    "@acme/billing-invoices-v1-proto": "^1.0.0"\n+    "@acme/billing-invoices-v2-proto": "^2.0.0"',
  );
  expect(dry.stdout).toMatch(/breaking +`GET \/v1\/refunds` was removed.*\n +src\/a.ts:1 /);
  expect(shop.git("status", "--short")).toBe("");
  expect((await run("upgrade", "--eol", "--json")).json()).toMatchObject({
    ok: true,
    files: [{ file: "package.json" }, { file: "src/a.ts" }],
    refresh: [{ lockFile: "package-lock.json" }],
    warnings: [],
  });
  expect(fs.readFileSync(shop.path("src/a.ts"), "utf8")).toBe(code.replace("v1", "v2"));

  const urn = "com.acme.apis:openapi:billing-invoices";
  const app = new Folder({
    "api.yaml": `repositories:\n  - url: ${producer.path("site/.well-known/api-repository")}\napis:\n  - {groupId: com.acme.apis, type: openapi, apiId: billing-invoices, version: 1.0.0, operationIds: [list_refunds]}\n`,
    "pom.xml": "<project>\n</project>\n",
    "A.java": "import com.acme.apis.billing.invoices.v1.Invoice;",
  });
  expect((await cli(app, ["ls"], env)).stdout).toMatch(
    `└─┬ ${urn}:1.0.0  sunset (Deprecated), ended 2020-01-01`,
  );
  expect((await cli(app, ["build"], env)).stderr).toContain("is in Deprecated: it is switched off");
  const { steps } = (await cli(app, ["upgrade", "--eol", "--json"], env)).json();
  expect(steps[0].impact).toMatchObject({ state: "compared", changes: [{ rule: "operation-removed" }] });
  expect(fs.readFileSync(app.path("pom.xml"), "utf8")).toMatch(
    /billing-invoices-v2-proto<\/artifactId>\s*<version>2.0.0/,
  );
  expect(fs.readFileSync(app.path("A.java"), "utf8")).toContain("invoices.v2.Invoice");
});

test("exit codes tell a verdict from a failure", async () => {
  const server = await Server.start({ "/bad.yaml": "modules: 3" });
  const env = { GITHUB_SERVER_URL: server.url, API_STEWARD_CACHE: new Folder().dir };
  const shop = new Folder({
    "apx.lock": lock(),
    "catalog/catalog.yaml": catalog({ id: v1, version: "v1.2.3", lifecycle: "sunset" }),
  });
  const outcome = async (...args: string[]) => {
    const result = await cli(shop, [...args, "--json"], env);
    return [result.code, result.json().ok];
  };
  expect(await outcome("install", v1)).toEqual([1, false]);
  expect(await outcome("upgrade", "--eol")).toEqual([1, false]);
  expect(await outcome("update", "--catalog", `${server.url}/bad.yaml`)).toEqual([2, false]);
  expect(fs.readFileSync(shop.path("apx.lock"), "utf8")).toBe(lock());
  shop.write({ "apx.lock": `dependencies: [${v2}]` });
  expect(await outcome("outdated")).toEqual([6, false]);
});
