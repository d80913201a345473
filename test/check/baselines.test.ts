import { expect, test } from "vitest";
import { Folder, Repo } from "../support/repo.ts";
import { check } from "../support/run.ts";
import { broken, extended, invoicesFile, invoicesId, original, spec } from "../support/specs.ts";

const rules = (report) => report.apis.flatMap((api) => api.changes.map((change) => change.rule));
const theBreak = ["request-property-became-required"];

test("a baseline is a branch, a remote branch, a commit or a tag, and is never checked out", async () => {
  const repo = new Repo({ "a.yaml": original }).tag("light").tag("noted", "A release");
  const commit = repo.git("rev-parse", "--short", "HEAD");
  repo.git("update-ref", "refs/remotes/origin/trunk", "HEAD");
  repo.git("switch", "-qc", "feature");
  repo.commit({ "a.yaml": broken });
  for (const against of ["main", "origin/trunk", "trunk", commit, "HEAD^", "light", "noted"]) {
    expect(rules(await check(repo, { command: "breaking", against }))).toEqual(theBreak);
  }
  expect(repo.git("status", "--porcelain")).toBe("");
});

test("a ref wins over a folder of its name, and ./ is always a path", async () => {
  const repo = new Repo({ "api/a.yaml": broken }).tag("old").write({ "old/a.yaml": original });
  const request = { command: "breaking", targets: ["api"] };
  expect(rules(await check(repo, { ...request, against: "old" }))).toEqual([]);
  expect(rules(await check(repo, { ...request, against: "./old" }))).toEqual(theBreak);
});

test.each(["nope", "--output=x", ""])("the unknown baseline %j names the cure", async (against) => {
  await expect(check(new Repo({ "a.yaml": original }), { against })).rejects.toThrow(
    /no branch, tag.*git fetch/,
  );
});

test("by default a branch is not blamed for what main has gained", async () => {
  const repo = new Repo({ "a.yaml": original });
  repo.git("branch", "feature");
  repo.commit({ "a.yaml": extended });
  repo.git("switch", "-q", "feature");
  repo.commit({ "a.yaml": broken });
  expect(rules(await check(repo))).toEqual(theBreak);
  expect(rules(await check(repo, { against: "main..." }))).toEqual(theBreak);
  const againstTip = await check(repo, { against: "main" });
  expect(rules(againstTip)).toHaveLength(2);
  expect(againstTip.notices).toEqual([expect.stringContaining("`main...`")]);
});

test("with no commit every API is new, and with no default branch the cure is named", async () => {
  const repo = new Repo().write({ "a.yaml": original });
  expect(await check(repo)).toMatchObject({ ok: true, apis: [{ state: "new" }] });
  repo.commit();
  repo.git("branch", "-m", "trunk");
  await expect(check(repo)).rejects.toThrow("Add --against");
});

test("a commit can stand in for the work tree", async () => {
  const repo = new Repo({ "a.yaml": original });
  const head = repo.commit({ "a.yaml": broken });
  expect(rules(await check(repo.write({ "a.yaml": null }), { head, against: "HEAD^" }))).toEqual(theBreak);
});

test("two files or folders need no repository, wherever they are", async () => {
  const [old, current, elsewhere] = [original, broken, "{}"].map(
    (text) => new Folder({ "specs/a.yaml": text }),
  );
  const ways = [
    [current, ["specs/a.yaml"], old.path("specs/a.yaml")],
    [current, ["specs"], old.path("specs")],
    [current, ["specs"], old.dir],
    [current, ["specs/a.yaml"], old.dir],
    [current, [], old.dir],
    [elsewhere, [current.path("specs/a.yaml")], old.path("specs/a.yaml")],
    [elsewhere, [current.dir], old.dir],
  ] as const;
  for (const [cwd, targets, against] of ways) {
    expect(rules(await check(cwd, { command: "breaking", targets, against }))).toEqual(theBreak);
  }
});

test("a baseline folder inside the checked one is no part of it", async () => {
  const other = spec({ title: "Other" });
  const folder = new Folder({
    "a.yaml": broken,
    "b.yaml": other,
    "old/a.yaml": original,
    "old/b.yaml": other,
  });
  const { apis } = await check(folder, { command: "breaking", against: "old" });
  expect(apis).toMatchObject([{ id: "a.yaml", state: "changed", status: "failed" }]);
});

test("latest-release holds each API against its own newest tag, of either shape", async () => {
  const refunds = "openapi/billing/refunds/v1";
  const repo = new Repo({ [invoicesFile]: extended, [`${refunds}/a.yaml`]: spec({ title: "Refunds" }) });
  repo.tag(`${invoicesId}/v1.9.0`).tag("openapi/billing/refunds/v1.0.0", "First");
  repo.commit({ [invoicesFile]: original, [`${refunds}/a.yaml`]: spec({ title: "Refunds", paths: ["x"] }) });
  repo.tag("openapi/billing/invoices/v1.10.0");
  repo.commit({ [invoicesFile]: broken, "untagged.yaml": spec({ title: "Untagged" }) });
  const { apis } = await check(repo, { command: "breaking", against: "latest-release" });
  expect(apis).toMatchObject([
    { id: invoicesId, currentVersion: "v1.10.0", changes: [{ rule: theBreak[0] }] },
    { id: refunds, bump: "minor", nextVersion: "v1.1.0" },
    { id: "untagged.yaml", status: "partial", skipped: [{ check: "breaking" }] },
  ]);
});

test("latest-release sees an API that has moved or gone since its tag", async () => {
  const repo = new Repo({ [invoicesFile]: original, "other.yaml": spec({ title: "Other" }) }).tag(
    `${invoicesId}/v1.0.0`,
  );
  const request = { command: "breaking", against: "latest-release" };
  repo.commit({ [invoicesFile]: null, [`apis/${invoicesFile}`]: broken });
  expect(rules(await check(repo, request))).toEqual(theBreak);
  repo.commit({ apis: null });
  expect(rules(await check(repo, request))).toEqual(["api-removed"]);
  repo.commit({ "other.yaml": null });
  expect(rules(await check(repo, { ...request, requireSchema: true }))).toEqual(["api-removed"]);
});

test.each([
  [`main:${invoicesFile}`, 'Give the ref alone, "main"'],
  ["http://127.0.0.1:9/api.yaml", "Download it"],
])("the baseline %s, as other tools take it, is answered with our way", async (against, cure) => {
  await expect(check(new Repo({ [invoicesFile]: original }), { against })).rejects.toThrow(cure);
});
