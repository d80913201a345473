import { describe, expect, test } from "vitest";
import { detailsOf } from "../../../src/catalog/details.ts";
import { entryOfId, explainGoPath, releaseDetails } from "../../../src/catalog/inspect.ts";
import { parseCatalog } from "../../../src/catalog/parse.ts";
import { type Search, searchApis } from "../../../src/catalog/search.ts";
import { Folder, Repo } from "../../support/repo.ts";
import { cli } from "../../support/run.ts";
import { Server } from "./support.ts";

const catalog = `version: 1
org: Acme-Corp
repo: apis
modules:
  - { id: openapi/billing/invoices/v1, description: "Posts to the ledger \\e[31m", lifecycle: deprecated, version: v1.4.0,
      sunset_date: 2027-01-20, successor: openapi/billing/invoices/v2, tags: [Public, pci] }
  - { id: proto/payments/ledger/v10, lifecycle: beta, version: v10.0.0-beta.1, tags: [public] }
  - { id: proto/payments/ledger/v1, lifecycle: stable, latest_stable: v1.2.3, latest_prerelease: v1.3.0-beta.1, owners: ["@acme/pay"] }
  - { id: proto/payments/ledger/v2, lifecycle: stable }
  - { id: avro/cafe/menus/v0, description: Crème brûlée, origin: external, managed_repo: github.com/acme/contrib }
  - { id: spec/openapi.yaml, format: openapi }
`;
const publisher = { org: "acme", repo: "apis" };
const { modules } = await parseCatalog("catalog.yaml", catalog);
const ledgers = ["proto/payments/ledger/v1", "proto/payments/ledger/v2", "proto/payments/ledger/v10"];
const invoices = "openapi/billing/invoices/v1";

test.each<[Search, string[], string?]>([
  [{ text: "LEDGER" }, [...ledgers, invoices]],
  [{ text: "ledger billing" }, [invoices]],
  [{ text: "creme" }, ["avro/cafe/menus/v0"]],
  [{ text: "@acme/pay" }, [ledgers[0]!]],
  [{ text: ".*" }, []],
  [{ format: "OpenAPI" }, [invoices, "spec/openapi.yaml"]],
  [{ domain: "payments", apiLine: "v1" }, [ledgers[0]!]],
  [{ tags: ["public", "pci"] }, [invoices]],
  [{ origin: "external" }, ["avro/cafe/menus/v0"]],
  [{ lifecycle: "deprecated" }, [invoices], "2027-01-20"],
  [{ lifecycle: "deprecated" }, [], "2027-01-21"],
  [{ lifecycle: "sunset" }, [invoices], "2027-01-21"],
])("searches for %j", (search, ids, today = "2027-01-15") => {
  const apis = modules.map((entry) => ({ entry, publisher, source: "" }));
  expect(searchApis(apis, search, today).map(({ entry }) => entry.id)).toEqual(ids);
});

test("an API's promise follows its sunset date, and a path has no coordinates", () => {
  expect(detailsOf(modules[0]!, publisher, "2027-01-15")).toMatchObject({
    daysLeft: 5,
    compatibility: { level: "maintenance" },
  });
  expect(detailsOf(modules[0]!, publisher, "2027-01-22")).toMatchObject({
    daysLeft: -2,
    compatibility: { level: "eol" },
  });
  expect(detailsOf(modules[5]!, publisher, "2027-01-15").coordinates).toBeUndefined();
});

test.each([
  ["v1", "1.0.0-alpha.1", "experimental", ["proto/users/v1/v1.0.0-alpha.1", "proto/users/v1.0.0-alpha.1"]],
  ["v0", "v0.3.0", "experimental", ["proto/users/v0/v0.3.0", "proto/users/v0.3.0"]],
  ["v1beta1", "v1.0.0-rc.1", "beta", ["proto/users/v1beta1/v1.0.0-rc.1"]],
])("a release of %s at %s is %s", (line, version, lifecycle, tagNames) => {
  expect(releaseDetails(entryOfId(`proto/users/${line}`), version, [])).toMatchObject({
    lifecycle,
    tag: null,
    tagNames,
  });
});

test("refuses ids and versions that cannot be", () => {
  expect(() => entryOfId("payments/ledger")).toThrow("is no API id");
  expect(() => entryOfId("prot/payments/ledger/v1")).toThrow('Did you mean "proto"?');
  expect(() => releaseDetails(entryOfId("proto/users/v1"), "v2.0.0", [])).toThrow(
    "the versions of v1 start with v1",
  );
  expect(() => releaseDetails(entryOfId("proto/users/v1"), "latest", [])).toThrow("is no version");
});

test.each([
  ["v0", "", "/v0", "v0.1.0"],
  ["v1", "", "/v1", "v1.0.0"],
  ["v2", "/v2", "/v2", "v2.0.0"],
])("explains the Go paths of %s", (line, inModule, inImport, version) => {
  const base = "go.acme.dev/apis/proto/card-vault";
  expect(
    explainGoPath(entryOfId(`proto/card-vault/${line}`), { ...publisher, importRoot: "go.acme.dev/apis" }),
  ).toMatchObject({
    goMod: `proto/card-vault${inModule}/go.mod`,
    usage: {
      require: `require ${base}${inModule} ${version}`,
      import: `import cardvault${line} "${base}${inImport}"`,
    },
  });
});

describe("the command line", () => {
  async function user(folder: Folder) {
    const server = await Server.start({ "/c.yaml": catalog });
    const env = { GITHUB_SERVER_URL: server.url, API_STEWARD_CACHE: new Folder().dir };
    return { server, run: (...args: string[]) => cli(folder, args, env) };
  }

  test("shows an API, from a file that Windows saved", async () => {
    const saved = Buffer.from(`\ufeff${catalog.replaceAll("\n", "\r\n")}`, "utf16le");
    const { run } = await user(new Folder({ "catalog/catalog.yaml": saved }));
    expect((await run("show", "proto/payments/ledger/v1/")).stdout).toMatchInlineSnapshot(`
      "API:        proto/payments/ledger/v1
      Format:     proto
      Domain:     payments
      Name:       ledger
      Line:       v1
      Lifecycle:  stable
      Source:     github.com/Acme-Corp/apis/proto/payments/ledger/v1
      Owners:     @acme/pay
      Latest stable:      v1.2.3
      Latest prerelease:  v1.3.0-beta.1
      Compatibility:
        Level:    full
        Promise:  backward compatible for the life of this line
        Breaking: breaking changes are blocked on this line
        Use:      recommended for production
      Coordinates:
        Go module:     github.com/Acme-Corp/apis/proto/payments/ledger
        Go import:     github.com/Acme-Corp/apis/proto/payments/ledger/v1
        Python:        acme-corp-payments-ledger-v1
        Python import: acme_corp_apis.payments.ledger.v1
        Maven:         com.acme.corp.apis:payments-ledger-v1-proto
        Java package:  com.acme.corp.apis.payments.ledger.v1
        npm:           @acme-corp/payments-ledger-v1-proto
        Cargo:         acme-corp-payments-ledger-v1-proto
        URN:           com.acme.corp.apis:proto:payments-ledger:1.2.3
      "
    `);
    const missing = await run("show", "payments/ledger", "--json");
    expect([missing.code, missing.json().error.message]).toEqual([
      2,
      `payments/ledger is not in the catalog. Did you mean ${ledgers.join(" or ")}?`,
    ]);
  });

  test("searches a remote catalog, and says when the answer is stale", async () => {
    const folder = new Folder();
    const { server, run } = await user(folder);
    folder.write({ "apx.yaml": `version: 1\norg: acme\nrepo: apis\ncatalog_url: ${server.url}/c.yaml\n` });
    expect((await run("search", "ledger", "--tag", "public")).stdout).toMatch(
      /^API +VERSION.*\nproto\/payments\/ledger\/v10 .* beta\n.*use openapi\/billing\/invoices\/v2\] Posts to the ledger \\u001b\[31m\n\n2 of 6 APIs.\n$/,
    );
    server.isDown = true;
    expect(await run("search", "-l", "preview", "--quiet", "--refresh")).toMatchObject({
      code: 0,
      stdout: "proto/payments/ledger/v10\n",
      stderr: expect.stringContaining("warning: The answer is stale"),
    });
    expect((await run("search", "-f", "prot", "--json", "--refresh")).json()).toMatchObject({
      warnings: [expect.stringContaining("stale"), 'No API has the format "prot". Did you mean "proto"?'],
      ok: true,
      apis: [],
      catalog: { state: "stale", foundBy: "catalog_url" },
    });
  });

  test("inspects and checks with no request", async () => {
    const repo = new Repo();
    const { server, run } = await user(repo);
    repo.commit({
      "apx.yaml": `version: 1\norg: acme\nrepo: apis\ncatalog_url: ${server.url}/c.yaml\n`,
      "avro/users/v2/user.avsc": { type: "record", name: "User", fields: [] },
    });
    repo.tag("avro/users/v2.1.0", "Release\n\nLifecycle: deprecated\nSunset: 2030-01-01");
    const { api, release } = (await run("inspect", "release", "avro/users/v2@2.1.0", "--json")).json();
    expect(release).toMatchObject({
      tag: "avro/users/v2.1.0",
      lifecycle: "deprecated",
      sunset: "2030-01-01",
    });
    expect(api.coordinates.urn).toBe("com.acme.apis:avro:users:2.1.0");
    expect((await run("inspect", "identity", "avro/users/v2", "--lifecycle", "beta")).stdout).toMatch(
      /Level: +stabilizing/,
    );
    expect((await run("check")).code).toBe(0);
    expect(server.requests).toEqual([]);
  });

  test("names a folder that is given as the catalog", async () => {
    const { run } = await user(new Folder());
    expect((await run("search", "--catalog", ".")).stderr).toMatch(/^error: \.: This is a folder/);
  });

  test("needs a source to name a package", async () => {
    const { run } = await user(new Folder());
    const args = ["explain", "go-path", "proto/users/v2"];
    expect(await run(...args)).toMatchObject({ code: 2, stderr: expect.stringContaining("--source-repo") });
    const { stdout } = await run(...args, "--source-repo", "git@git.example.com:acme/apis.git");
    expect(stdout).toContain("Go module:  git.example.com/acme/apis/proto/users/v2\n");
  });
});
