import { expect, test } from "vitest";
import { allRules } from "../../src/check/rules.ts";
import { renderGithub } from "../../src/report/github.ts";
import { renderMarkdown } from "../../src/report/markdown.ts";
import { renderSarif } from "../../src/report/sarif.ts";
import { renderText } from "../../src/report/text.ts";
import { verdictOf } from "../../src/report/verdict.ts";
import { catalog } from "../consumer/support.ts";
import { Repo } from "../support/repo.ts";
import { cli } from "../support/run.ts";
import {
  apiYaml,
  apxYaml,
  beta,
  checkEnds,
  dead,
  invoicesSpec,
  live,
  lockOf,
  old,
  serveCatalog,
  settings,
} from "./support.ts";

const plain = { color: false, verbose: false, quiet: false };

test("tells each added or moved pin its promise, in every reporter, and fails a sunset one", async () => {
  const { files, options, requests } = await serveCatalog();
  const repo = new Repo({ ...files, "apx.lock": lockOf({ [live]: "v3.0.0" }) });
  repo.write({
    "apx.lock": lockOf({ [live]: "v3.1.0", [beta]: "v4.0.0-beta.1", [old]: "latest", [dead]: "v1.4.0" }),
  });

  const report = await checkEnds(repo, options);
  expect(requests).toEqual(["/catalog.yaml"]);
  expect(report.pins).toMatchObject([
    {
      id: dead,
      state: "added",
      lifecycle: "sunset",
      promise: "eol",
      successor: live,
      status: "failed",
      line: 12,
    },
    { id: old, version: null, promise: "maintenance", sunset: "2099-03-01", status: "passed" },
    { id: live, state: "moved", previous: { id: live, version: "v3.0.0" }, promise: "full" },
    { id: beta, promise: "stabilizing", status: "passed", skipped: [] },
  ]);
  expect(report).toMatchObject({ ok: false, notices: [] });
  expect(verdictOf(report).text).toBe("Failed: 1 sunset API pinned");
  const sarif = renderSarif(report, await allRules());
  for (const output of [renderText(report, plain), renderMarkdown(report), renderGithub(report), sarif]) {
    expect(output).toMatch(/backward compatible for the life of this line/i);
    expect(output).toContain("must not be pinned");
  }
  expect(JSON.parse(sarif).runs[0].results).toMatchObject([
    { ruleId: "sunset-api-pinned", level: "error" },
    { ruleId: "deprecated-api-pinned", level: "warning" },
  ]);

  repo.write({ [settings]: "rules: { sunset-api-pinned: off }\n" });
  expect((await checkEnds(repo, options)).ok).toBe(false);
  repo.write({
    [settings]: `accept: [{ fingerprint: ${report.findings[0]!.fingerprint}, reason: replay }]\n`,
  });
  expect(verdictOf(await checkEnds(repo, options)).text).toBe(
    "Passed, with 1 sunset API pinned and 1 deprecated API pinned",
  );
});

test("asks nobody about a change that adds and moves no pin", async () => {
  const { files, options, requests } = await serveCatalog();
  const manifest = (pad: string) => ({ dependencies: { "@acme/payments-ledger-v1-proto": "1.4.0", pad } });
  const repo = new Repo({
    ...files,
    "a/apx.lock": lockOf({ [dead]: "v1.4.0", [old]: "v2.0.0" }),
    "web/package.json": manifest("1.0.0"),
  });
  const changes = [
    { "README.md": "Words" },
    { "web/package.json": manifest("2.0.0") },
    {
      "a/apx.lock": Buffer.from(`\ufeff${lockOf({ [dead]: "v1.4.0" }).replaceAll("\n", "\r\n")}`, "utf16le"),
    },
    { "a/apx.lock": null, "b/apx.lock": lockOf({ [dead]: "v1.4.0" }) },
    {
      "vendor/x/apx.lock": lockOf({ [dead]: "v1.0.0" }),
      "c/apx.lock": `${lockOf({ [dead]: "override" })}    path: ../x\n`,
    },
    { b: null, c: null, web: null },
  ];
  for (const change of changes) {
    const report = await checkEnds(repo.write(change as never), options);
    expect(report).toMatchObject({ ok: true, notices: [], findings: [] });
    expect(report.pins).toBeUndefined();
  }
  expect(requests).toEqual([]);
});

test("fails a sunset pin that a second module takes up, and only within the target", async () => {
  const { files, options } = await serveCatalog();
  const lock = lockOf({ [dead]: "v1.4.0" });
  const repo = new Repo({ ...files, "a/apx.lock": lock, "docs/a.md": "" }).write({ "b/apx.lock": lock });

  expect((await checkEnds(repo, options)).pins).toMatchObject([{ file: "b/apx.lock", status: "failed" }]);
  expect((await checkEnds(repo, options, { targets: ["a"] })).ok).toBe(true);
  await expect(checkEnds(repo, options, { targets: ["docs"] })).rejects.toThrow("No API schema");
});

test.each([
  ["package.json", (n: number) => `{"dependencies": {"@acme/payments-ledger-v${n}-proto": "^${n}.1.0"}}`],
  [
    "go.mod",
    (n: number) => `module shop\n\nrequire github.com/acme/apis/proto/payments/ledger/v${n} v${n}.1.0\n`,
  ],
  ["requirements.txt", (n: number) => `acme_payments_ledger_v${n}==${n}.1.0\nunrelated-thing-v${n}==1.0.0\n`],
  [
    "build.gradle",
    (n: number) => `dependencies { implementation 'com.acme.apis:payments-ledger-v${n}-proto:${n}.1.0' }`,
  ],
])("follows a package in %s to its successor", async (file, text) => {
  const { files, options } = await serveCatalog();
  const report = await checkEnds(new Repo({ ...files, [file]: text(2) }).write({ [file]: text(3) }), options);

  expect(report.pins).toMatchObject([
    { id: live, version: "v3.1.0", previous: { id: old }, promise: "full", file },
  ]);
  expect(verdictOf(report).text).toBe("Passed: 1 pin checked");
});

test("reads a URN's promise, in a repository with no commit", async () => {
  const listed = catalog({ id: "openapi/billing/invoices/v1", latest_stable: "v1.3.0", lifecycle: "sunset" });
  const { options } = await serveCatalog();
  const repo = new Repo().write({ "catalog/catalog.yaml": listed, "api.yaml": apiYaml("1.2.3") });

  expect((await checkEnds(repo, options)).pins).toMatchObject([
    { id: "com.acme.apis:openapi:billing-invoices:1.2.3", lifecycle: "sunset", status: "failed" },
  ]);
});

test("lists a pin as skipped where no catalog can be read, or none lists it", async () => {
  const { origin, files, options, requests } = await serveCatalog({ "/broken.yaml": "modules: [" });
  const cases = [
    [{}, /No catalog was found/],
    [apxYaml(`${origin}/gone.yaml`), /not found/],
    [apxYaml(`${origin}/broken.yaml`), /Could not read/],
    [files, /lists it/],
  ] as const;
  for (const [config, reason] of cases) {
    const repo = new Repo({ ...config, ...invoicesSpec() }).write({
      "apx.lock": lockOf({ "proto/a/b/v1": "v1.0.0" }),
    });
    const report = await checkEnds(repo, options);
    expect(report.pins).toMatchObject([
      { lifecycle: null, status: "partial", skipped: [{ reason: expect.stringMatching(reason) }] },
    ]);
    expect(report.ok).toBe(true);
    expect(renderMarkdown(report)).toMatch(
      /Partly checked: nothing blocks, but 1 pin could not[^]*\*\*Skipped\*\*/,
    );
  }
  expect(requests.filter((url) => url === "/gone.yaml")).toHaveLength(1);
});

test("goes by the baseline's catalog, and by a stranger's never", async () => {
  const kind = catalog({ id: dead, lifecycle: "stable" }, { id: "proto/a/b/v1", lifecycle: "stable" });
  const { origin, files, options, requests } = await serveCatalog({ "/kind.yaml": kind });
  const repo = new Repo(files).write({
    ...apxYaml(`${origin}/kind.yaml`),
    "apx.lock": lockOf({ [dead]: "v1.4.0", "proto/a/b/v1": "v1.0.0" }),
  });

  expect((await checkEnds(repo, { ...options, distrustsHead: true })).pins).toMatchObject([
    { status: "partial" },
    { status: "failed" },
  ]);
  expect(requests).toEqual(["/catalog.yaml"]);
  expect((await checkEnds(repo, options)).pins).toMatchObject([{ status: "passed" }, { status: "failed" }]);
});

test("fails a lock that the change breaks, and lets a broken one be mended", async () => {
  const { files, options } = await serveCatalog();
  const repo = new Repo({ ...files, ...invoicesSpec() });
  repo.write({ "apx.lock": "dependencies:\n  a: [\n", ...invoicesSpec(["amount"]) });
  const broken = await checkEnds(repo, options);
  expect(verdictOf(broken).text).toBe("Failed: 1 breaking change in 1 API, and 1 invalid file of pins");

  repo.commit();
  repo.write({ "apx.lock": lockOf({ [dead]: "v1.4.0" }) });
  expect(await checkEnds(repo, options)).toMatchObject({
    ok: true,
    pins: [{ lifecycle: "sunset", status: "passed" }],
    notices: [expect.stringContaining("baseline's pins cannot be read")],
  });
});

test("the command takes a repository with pins and no schema for a consumer", async () => {
  const { files, origin } = await serveCatalog();
  const repo = new Repo({ ...files, "apx.lock": lockOf({ [live]: "v3.0.0" }) });
  const env = { GITHUB_SERVER_URL: origin, API_STEWARD_CACHE: repo.path(".git/cache") };
  expect(await cli(repo, ["check"], env)).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("Passed"),
  });

  repo.write({ "apx.lock": lockOf({ [dead]: "v1.4.0" }) });
  expect(await cli(repo, ["check", "--quiet"], env)).toMatchObject({
    code: 1,
    stdout: expect.stringContaining(`Pin \`${live}\` instead`),
  });
});
