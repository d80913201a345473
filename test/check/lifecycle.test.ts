import { expect, test } from "vitest";
import { Repo } from "../support/repo.ts";
import { check } from "../support/run.ts";
import {
  broken,
  extended,
  invoicesFile,
  invoicesId,
  original,
  reworded,
  settingsFile,
} from "../support/specs.ts";

const declare = (facts: string) => ({ [settingsFile]: `apis:\n  - id: ${invoicesId}\n    ${facts}\n` });
const only = async (repo, request = {}) => {
  const { apis } = await check(repo, request);
  expect(apis).toHaveLength(1);
  return apis[0];
};
const policy = (api) => api.findings.filter(({ check }) => check === "policy");

test.each([
  ["v0", "v0.3.1", "", "none", ["v0.4.0", "v0.4.0", "v0.3.2"]],
  ["v1", "v1.0.0-alpha.2", "", "none", ["v1.0.0-alpha.3", "v1.0.0-alpha.3", "v1.0.0-alpha.3"]],
  [
    "v1",
    "v1.0.0-alpha.2",
    "Lifecycle: preview",
    "stabilizing",
    ["v1.0.0-beta.1", "v1.0.0-beta.1", "v1.0.0-beta.1"],
  ],
  ["v1", "v1.2.3", "", "full", ["failed", "v1.3.0", "v1.2.4"]],
  ["v1", "v1.2.3", "Lifecycle: deprecated", "maintenance", ["failed", "v1.3.0", "v1.2.4"]],
  ["v1", "v1.2.3", "Lifecycle: sunset", "eol", ["failed", "failed", "failed"]],
])("%s at %s %s promises %s", async (line, version, trailer, promise, outcomes) => {
  const file = invoicesFile.replace("v1", line);
  const repo = new Repo({ [file]: original }).tag(
    `openapi/billing/invoices/${version}`,
    `Release\n\n${trailer}`,
  );
  const apis = [];
  for (const text of [broken, extended, reworded]) apis.push(await only(repo.write({ [file]: text })));
  expect(apis.map((api) => (api.status === "passed" ? api.nextVersion : api.status))).toEqual(outcomes);
  expect(apis.map((api) => api.bump)).toEqual(["major", "minor", "patch"]);
  expect(apis[0].promise).toBe(promise);
});

test.each([
  ["api/v0/a.yaml", "experimental"],
  ["api/v1alpha1/a.yaml", "experimental"],
  ["api/v1beta1/a.yaml", "beta"],
  ["a.yaml", "stable"],
])("with nothing declared, %s is assumed %s", async (file, lifecycle) => {
  const api = await only(new Repo({ [file]: original }).write({ [file]: broken }));
  expect(api).toMatchObject({ lifecycle, lifecycleSource: "assumed", nextVersion: null });
  expect(api.status).toBe(lifecycle === "stable" ? "failed" : "passed");
});

test("the settings win; else the furthest along of apx.yaml, the catalog and the tags", async () => {
  const repo = new Repo({ [invoicesFile]: original });
  const standing = async (files = {}) => {
    const { lifecycle, lifecycleSource } = await only(repo.write(files), { command: "lint" });
    return `${lifecycle} by ${lifecycleSource}`;
  };
  expect(await standing({ "apx.yaml": `api: { id: ${invoicesId}, lifecycle: beta }` })).toBe(
    "beta by apx.yaml",
  );
  repo.tag(`${invoicesId}/v1.0.0`).tag(`${invoicesId}/v1.1.0-alpha.1`);
  expect(await standing()).toBe("stable by tag");
  const catalog = `modules:\n  - { id: ${invoicesId}, lifecycle: deprecated }\n`;
  expect(await standing({ "catalog/catalog.yaml": catalog })).toBe("deprecated by catalog");
  expect(await standing(declare("lifecycle: beta"))).toBe("beta by settings");
});

test("a commit's message is no trailer of its lightweight tag", async () => {
  const repo = new Repo();
  repo.commit({ [invoicesFile]: original }, "Add\n\nLifecycle: sunset");
  expect((await only(repo.tag(`${invoicesId}/v1.0.0`), { command: "lint" })).lifecycle).toBe("stable");
});

test("plain tags are the releases of a repository's only API, or of the one that claims them", async () => {
  const repo = new Repo({ "a.yaml": original }).tag("v1.9.0").tag("v2.3.0");
  expect(await only(repo.write({ "a.yaml": broken }))).toMatchObject({
    currentVersion: "v2.3.0",
    newLine: "v3",
  });
  repo.commit({ "a.yaml": original, "b.yaml": original });
  expect((await only(repo.write({ "a.yaml": extended }), { targets: ["a.yaml"] })).nextVersion).toBeNull();
  repo.commit({ "a.yaml": original, [settingsFile]: 'apis: [{ path: a.yaml, tag-format: "v{version}" }]' });
  expect((await only(repo.write({ "a.yaml": extended }))).nextVersion).toBe("v2.4.0");
});

test("a backward move is an error that accept can name, and does not excuse a break", async () => {
  const repo = new Repo({ [invoicesFile]: original, ...declare("lifecycle: stable") });
  const moved = await only(repo.write(declare("lifecycle: beta")));
  expect(moved).toMatchObject({ status: "failed", lifecycle: "stable", nextLifecycle: "beta" });
  expect(policy(moved)).toMatchObject([{ rule: "lifecycle-moved-backward", file: settingsFile, line: 3 }]);
  const { fingerprint } = policy(moved)[0];
  repo.write(declare(`lifecycle: beta\naccept: [{ fingerprint: ${fingerprint}, reason: a slip }]`));
  expect((await only(repo)).status).toBe("passed");
  expect((await only(repo.write({ [invoicesFile]: broken }))).status).toBe("failed");
});

test("a first declaration may replace an assumed lifecycle, which still judges this change", async () => {
  const repo = new Repo({ [invoicesFile]: original }).write(declare("lifecycle: experimental"));
  expect(await only(repo)).toMatchObject({ status: "passed", nextLifecycle: "experimental" });
  expect((await only(repo.write({ [invoicesFile]: broken }))).status).toBe("failed");
});

test("v0 cannot be declared stable", async () => {
  const repo = new Repo({ "v0/a.yaml": original }).write({
    [settingsFile]: "apis: [{ path: v0, lifecycle: stable }]",
  });
  expect(policy(await only(repo))).toMatchObject([{ rule: "lifecycle-v0-stable", blocked: true }]);
});

test("an addition to a deprecated API warns, and names the highest stable line", async () => {
  const repo = new Repo({ [invoicesFile]: original, ...declare("lifecycle: deprecated") });
  repo.tag("openapi/billing/invoices/v2.0.0").tag("openapi/billing/invoices/v3.0.0-beta.1");
  const api = await only(repo.write({ [invoicesFile]: extended }));
  expect(api).toMatchObject({ status: "passed", successor: "openapi/billing/invoices/v2" });
  expect(policy(api)).toMatchObject([{ rule: "deprecated-api-extended", severity: "warning" }]);
});

test.each([
  ["lifecycle: sunset", "passed"],
  ["lifecycle: deprecated\n    sunset: 2027-01-14", "passed"],
  ["lifecycle: deprecated\n    sunset: 2027-01-16", "failed"],
  ["lifecycle: deprecated", "failed"],
])("on 2027-01-15, deleting an API with %j has %s", async (facts, status) => {
  const repo = new Repo({ [invoicesFile]: original, ...declare(facts) });
  repo.write({ [invoicesFile]: null, [settingsFile]: null });
  expect((await only(repo)).status).toBe(status);
  expect((await only(repo, { command: "breaking", against: "HEAD", judgedBy: "new" })).status).toBe(status);
});

test("the newest tag's sunset date holds, so a deadline can be extended", async () => {
  const repo = new Repo({ [invoicesFile]: original });
  repo.tag(`${invoicesId}/v1.0.1`, "End\n\nLifecycle: deprecated\nSunset: 2027-01-01");
  expect((await only(repo.write({ [invoicesFile]: reworded }))).status).toBe("passed");
  expect((await only(repo.write({ [invoicesFile]: null }))).status).toBe("passed");
  repo.tag(`${invoicesId}/v1.0.2`, "Later\n\nSunset: 2027-06-30");
  expect(await only(repo)).toMatchObject({ status: "failed", lifecycle: "deprecated", sunset: "2027-06-30" });
});
