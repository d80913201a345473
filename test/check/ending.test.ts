import { expect, test } from "vitest";
import { Repo } from "../support/repo.ts";
import { check } from "../support/run.ts";
import { invoicesFile, invoicesId, original, reworded, settingsFile } from "../support/specs.ts";

const v2 = "openapi/billing/invoices/v2";
const settings = (facts: string, more = "") => ({
  [settingsFile]: `policy: { sunset-notice-days: 90 }\napis:\n  - { id: ${invoicesId}, ${facts} }\n${more}`,
});
const violations = async (repo, command = "check") =>
  (await check(repo, { command })).apis
    .flatMap(({ findings }) => findings)
    .filter(({ check }) => check === "policy")
    .map(({ rule, blocked }) => `${rule}${blocked ? " blocks" : ""}`);

test("a successor must exist, as a schema or a tag", async () => {
  const repo = new Repo({ [invoicesFile]: original }).write(
    settings(`lifecycle: deprecated, successor: ${v2}`),
  );
  expect(await violations(repo)).toEqual(["successor-unusable blocks"]);
  expect(await violations(repo.write({ [`${v2}/a.yaml`]: original }))).toEqual([]);
  expect(await violations(repo.write({ [v2]: null }).tag(`${v2}/v2.0.0`))).toEqual([]);
});

test("switching a successor off faults the API that names it", async () => {
  const facts = `lifecycle: deprecated, successor: ${v2}`;
  const due = (lifecycle) => `  - { id: ${v2}, lifecycle: ${lifecycle}, sunset: 2027-01-01 }`;
  const repo = new Repo({
    [invoicesFile]: original,
    [`${v2}/a.yaml`]: original,
    ...settings(facts, due("deprecated")),
  });
  expect(await violations(repo.write(settings(facts, due("sunset"))))).toEqual(["successor-unusable blocks"]);
});

test("an old violation blocks policy check, and not the next pull request", async () => {
  const repo = new Repo({ [invoicesFile]: original, ...settings(`successor: ${v2}`) });
  expect(await violations(repo, "policy check")).toEqual(["successor-unusable blocks"]);
  expect(await violations(repo.write({ [invoicesFile]: reworded }))).toEqual(["successor-unusable"]);
});

// Today is 2027-01-15, and 90 days on is 2027-04-15.
test.each([
  ["lifecycle: stable", "lifecycle: deprecated, sunset: 2027-04-15", false],
  ["lifecycle: stable", "lifecycle: deprecated, sunset: 2027-04-14", true],
  ["lifecycle: stable", "lifecycle: deprecated, deprecated-on: 2020-01-01, sunset: 2027-02-01", true],
  ["lifecycle: stable", "lifecycle: sunset", true],
  ["lifecycle: deprecated, deprecated-on: 2026-01-01", "lifecycle: deprecated, sunset: 2027-02-01", false],
  ["lifecycle: deprecated, sunset: 2027-06-01", "lifecycle: deprecated, sunset: 2027-02-01", true],
  ["lifecycle: deprecated, sunset: 2027-02-01", "lifecycle: deprecated, sunset: 2027-03-01", false],
  ["lifecycle: deprecated, sunset: 2027-02-01", "lifecycle: sunset, sunset: 2027-02-01", true],
  ["lifecycle: deprecated, sunset: 2027-01-10", "lifecycle: sunset, sunset: 2027-01-10", false],
])("from {%s} to {%s}, the notice is too short: %s", async (before, after, isShort) => {
  const repo = new Repo({ [invoicesFile]: original, ...settings(before) }).write(settings(after));
  expect(await violations(repo)).toEqual(isShort ? ["sunset-notice-too-short blocks"] : []);
});

test("a violation names its setting and its line", async () => {
  const repo = new Repo({ [invoicesFile]: original, ...settings("lifecycle: stable") });
  const { apis } = await check(repo.write(settings("lifecycle: deprecated, sunset: 2027-02-01")));
  expect(apis[0].findings).toMatchObject([
    {
      file: settingsFile,
      line: 3,
      message: expect.stringMatching(/17 days.*2027-04-15.*policy\.sunset-notice-days: 90/),
    },
  ]);
});
