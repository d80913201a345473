import { describe, expect, test } from "vitest";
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
  spec,
} from "../support/specs.ts";

const againstRelease = (repo, request = {}) => check(repo, { against: "latest-release", ...request });
const blocked = (report) =>
  report.apis.flatMap((api) =>
    [...api.findings, ...api.changes].filter((it) => it.blocked).map((it) => it.rule),
  );
const theBreak = "request-property-became-required";
const released = () => new Repo({ [invoicesFile]: original }).tag(`${invoicesId}/v1.0.0`);
const plain = () => new Repo({ "a.yaml": original }).tag("v1.0.0");

describe("a released API does not slip away", () => {
  test.each([
    ["emptied", released, { [invoicesFile]: "" }, "schema-unreadable"],
    ["ignored", released, { [invoicesFile]: broken, [settingsFile]: "ignore: [openapi]" }, theBreak],
    [
      "given another id",
      released,
      { [invoicesFile]: null, "openapi/billing/bills/v1/a.yaml": broken },
      theBreak,
    ],
    ["emptied, with plain tags", plain, { "a.yaml": "" }, "schema-unreadable"],
    ["deleted, with plain tags", plain, { "a.yaml": null }, "api-removed"],
    ["joined by a second API", plain, { "a.yaml": broken, "b.yaml": spec({ title: "Other" }) }, theBreak],
    [
      "given other tags",
      plain,
      { "a.yaml": broken, [settingsFile]: 'apis: [{ path: a.yaml, tag-format: "x{version}" }]' },
      theBreak,
    ],
  ])("when %s", async (_, start, edits, rule) => {
    expect(blocked(await againstRelease(start().write(edits)))).toEqual([rule]);
  });

  test("when its deletion is committed, and its tags have a format of their own", async () => {
    const settings = 'apis: [{ path: a.yaml, tag-format: "a-{version}" }]';
    const repo = new Repo({ "a.yaml": original, [settingsFile]: settings }).tag("a-1.0.0");
    repo.commit({ "a.yaml": null });
    expect(blocked(await againstRelease(repo, { command: "breaking", judgedBy: "new" }))).toEqual([
      "api-removed",
    ]);
  });
});

test("the settings that judge are the merge base's: neither the tag's nor the branch's", async () => {
  const repo = released();
  repo.git("switch", "-qc", "feature");
  repo.commit({ [invoicesFile]: broken, [settingsFile]: "fail-on: never" });
  expect(blocked(await againstRelease(repo))).toEqual([theBreak]);
  repo.git("branch", "-f", "main");
  expect(await againstRelease(repo)).toMatchObject({ ok: true, notices: [] });
});

test("the next version counts what was merged since the last release", async () => {
  const repo = released().write({ [invoicesFile]: reworded });
  expect((await check(repo)).apis).toMatchObject([{ bump: "patch", nextVersion: "v1.0.1" }]);
  repo.commit({ [invoicesFile]: extended });
  repo.write({ [invoicesFile]: extended.replace("Bills.", "Invoices.") });
  expect((await check(repo)).apis).toMatchObject([{ bump: "patch", nextVersion: "v1.1.0" }]);
});

test("plain tags of another major version do not decide this branch's line", async () => {
  const repo = plain();
  repo.git("switch", "-qc", "next");
  repo.commit({ "a.yaml": extended });
  repo.tag("v2.0.0-beta.1").write({ "a.yaml": broken });
  expect((await check(repo, { against: "HEAD" })).apis).toMatchObject([{ lifecycle: "beta" }]);
  repo.git("switch", "-qf", "main");
  repo.write({ "a.yaml": broken });
  expect(await check(repo)).toMatchObject({
    ok: false,
    apis: [{ lifecycle: "stable", currentVersion: "v1.0.0" }],
  });
});

test("a tag whose version belongs to another line is no release of this one", async () => {
  const repo = released()
    .tag(`${invoicesId}/v2.0.0`)
    .write({ [invoicesFile]: extended });
  expect((await check(repo)).apis).toMatchObject([{ nextVersion: "v1.1.0" }]);
});
