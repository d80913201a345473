import { expect, test } from "vitest";
import { ConfigError } from "../../src/model/errors.ts";
import { Repo } from "../support/repo.ts";
import { check } from "../support/run.ts";
import { broken, invoicesFile, invoicesId, original, settingsFile, spec } from "../support/specs.ts";

const breakingRepo = (files = {}) =>
  new Repo({ [invoicesFile]: original, ...files }).write({ [invoicesFile]: broken });

test.each([
  [settingsFile, 'ignore: ["openapi/**"]'],
  [settingsFile, "fail-on: never"],
  [settingsFile, "rules: { request-property-became-required: dangerous }"],

  ["apx.yaml", "module_roots: [proto]"],
])("a change cannot excuse itself by %s: %s", async (file, text) => {
  const report = await check(breakingRepo().write({ [file]: text }));
  expect(report.ok).toBe(false);
  expect(report.notices).toEqual([expect.stringContaining("applies once merged")]);
  expect((await check(breakingRepo({ [file]: text }))).ok).toBe(true);
});

test("writing out the default of fail-on is no edit", async () => {
  expect((await check(breakingRepo().write({ [settingsFile]: "fail-on: breaking" }))).notices).toEqual([]);
});

test.each([
  `id: ${invoicesId}, lifecycle: experimental`,
  `path: ${invoicesId}, id: openapi/billing/invoices/v0`,
])("nor by declaring %s", async (entry) => {
  const files = { [settingsFile]: `apis: [{ ${entry} }]` };
  const { apis } = await check(breakingRepo().write(files));
  expect(apis).toMatchObject([{ status: "failed", lifecycle: "stable", nextLifecycle: "experimental" }]);
  expect((await check(breakingRepo(files))).ok).toBe(true);
});

test("an accept entry lets its own break through, on any line, until it runs out", async () => {
  const repo = breakingRepo().tag(`${invoicesId}/v1.2.3`);
  const { fingerprint } = (await check(repo)).apis[0].changes[0];
  repo.write({
    [settingsFile]: `accept:\n  - { fingerprint: ${fingerprint}, reason: never served, until: 2027-01-15 }`,
    [invoicesFile]: `# Moves every line.\n${broken}`,
  });
  expect((await check(repo)).apis).toMatchObject([
    {
      status: "passed",
      bump: "major",
      nextVersion: "v1.3.0",
      changes: [
        { impact: "breaking", blocked: false, accepted: { reason: "never served", by: settingsFile } },
      ],
    },
  ]);
  const late = await check(repo, {}, { today: "2027-01-16" });
  expect(late).toMatchObject({ ok: false, notices: [expect.stringContaining("ran out on 2027-01-15")] });
  const more = await check(repo.write({ [invoicesFile]: spec({ required: ["currency", "amount"] }) }));
  expect(more.apis[0].changes.map(({ blocked }) => blocked).sort()).toEqual([false, true]);
});

test("the label accepts every break, and no unreadable schema", async () => {
  const acceptances = [{ reason: "agreed", by: "a label" }];
  expect((await check(breakingRepo(), { acceptances })).apis[0].changes).toMatchObject([
    { accepted: acceptances[0] },
  ]);
  expect((await check(breakingRepo().write({ [invoicesFile]: "[" }), { acceptances })).ok).toBe(false);
});

test("fail-on decides what blocks, and not what the next version may be", async () => {
  const renamed = new Repo({ [invoicesFile]: original }).write({
    [invoicesFile]: original.replace("createInvoice", "makeInvoice"),
  });
  expect([(await check(renamed)).ok, (await check(renamed, { failOn: "dangerous" })).ok]).toEqual([
    true,
    false,
  ]);
  expect(await check(breakingRepo(), { failOn: "never" })).toMatchObject({
    ok: true,
    apis: [{ nextVersion: null, newLine: "v2" }],
  });
});

test.each([
  ["# Settings\nfail_on: never", 'yml:2: Unknown key `fail_on`. Did you mean "fail-on"?'],
  ["apis:\n  - path: a\n    lifecycle: stabel", "yml:3: `apis[0].lifecycle` must be one of"],
  ["apis:\n  - path: a\n    sunset: 2027-02-30", "yml:3: `apis[0].sunset` must be a date"],
  ["accept:\n  - fingerprint: fp-3fa9c1d27b40", "yml:2: `accept[0].reason` is missing"],
  ["ignore: drafts", "yml:1: `ignore` must be a list"],
  ["rules:\n  api-remved: safe", 'yml:2: Unknown rule `api-remved`. Did you mean "api-removed"?'],
  ["rules:\n  api-removed: off", "yml:2: `rules.api-removed` must be one of: breaking"],
  ["ignore: [", "api-steward.yml:"],
])("the settings %j are refused", async (text, message) => {
  const error = await check(breakingRepo().write({ [settingsFile]: text })).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ConfigError);
  expect(error.message).toContain(message);
});

test.each(["", "# Nothing yet\n", "accept:\n"])("the settings %j are the defaults", async (text) => {
  expect((await check(breakingRepo({ [settingsFile]: text }))).apis[0].status).toBe("failed");
});

test("broken settings at the baseline can be repaired", async () => {
  const repo = new Repo({ [invoicesFile]: original, [settingsFile]: "fail-on: sometimes" });
  const report = await check(repo.write({ [settingsFile]: "fail-on: dangerous" }));
  expect(report).toMatchObject({
    ok: true,
    notices: [expect.stringContaining("baseline's configuration is invalid")],
  });
});

test("a settings file that is named and not committed holds for both sides", async () => {
  const repo = breakingRepo().write({ "mine.yml": "fail-on: never" });
  expect((await check(repo, { settingsFile: "mine.yml" })).ok).toBe(true);
  await expect(check(repo, { settingsFile: "typo.yml" })).rejects.toThrow("typo.yml: No such file");
});

test("an apx.yaml below the working directory is named as unread, where its API is reported", async () => {
  const apx = "version: 1\norg: acme\nrepo: apis\n";
  const repo = new Repo({
    "a/apx.yaml": apx,
    "a/api.yaml": original,
    "b/apx.yaml": apx,
    "b/api.yaml": original,
  });
  repo.commit();
  repo.write({ "a/api.yaml": broken });
  expect((await check(repo)).notices).toEqual([expect.stringContaining("a/apx.yaml was not read")]);
  expect((await check(repo, { cwd: repo.path("a") })).notices).toEqual([]);
  expect((await check(repo, { configFile: "a/apx.yaml" })).notices).toEqual([]);
});

test("a schema that was unreadable at the baseline too still blocks, and is told of `ignore`", async () => {
  const repo = new Repo({ [invoicesFile]: "openapi: 3.0.3\npaths: [" });
  repo.commit();
  repo.write({ [invoicesFile]: "openapi: 3.0.3\npaths: {" });
  const [api] = (await check(repo)).apis;
  expect(api).toMatchObject({ status: "failed", skipped: [{ reason: expect.stringContaining("`ignore`") }] });
});

test.each([
  ["openapi/biling/invoices/v1", "deprecated", [`Did you mean "${invoicesId}"?`]],
  ["openapi/shop/orders/v1", "beta", ["Add the `path`"]],
  ["openapi/billing/invoices/v0", "sunset", []],
  [invoicesId, "beta", []],
])(
  "an entry for %s as %s is noticed only where it names nothing by mistake",
  async (id, lifecycle, hints) => {
    const repo = new Repo({ [invoicesFile]: original, [settingsFile]: { apis: [{ id, lifecycle }] } });
    expect((await check(repo)).notices).toEqual(hints.map((hint) => expect.stringContaining(hint)));
  },
);

test("a URL among allow-hosts, which would match nothing, is refused", async () => {
  const repo = breakingRepo({ [settingsFile]: 'allow-hosts: ["http://127.0.0.1/"]' });
  await expect(check(repo)).rejects.toThrow(/:1: `allow-hosts\[0\]` must be a host with no scheme/);
});
