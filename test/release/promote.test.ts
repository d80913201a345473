import { expect, test } from "vitest";
import { releaseHistory } from "../../src/release/history.ts";
import { generate } from "../catalog/generate/support.ts";
import { Repo } from "../support/repo.ts";
import { check, testHost } from "../support/run.ts";
import { settingsFile } from "../support/specs.ts";
import { file, id, messageOf, order, outcome, prepare, promote, released } from "./support.ts";

const successor = "jsonschema/shop/order/v2";
const withSuccessor = { [`${successor}/order.json`]: order(["z"]) };

test("an end is announced and postponed on the released schemas, and the history shows it", async () => {
  const repo = released(withSuccessor, "v1.2.3");
  const shipped = repo.git("rev-parse", "HEAD");
  repo.commit({ [file]: order(["a", "b", "c"]) });
  repo.tag(`${id}/v1.3.0-beta.1`);

  const announced = await promote(repo, "deprecated", { successor, sunset: "2027-06-30" });
  expect(announced.apis).toMatchObject([{ tag: `${id}/v1.2.4`, commit: shipped }]);
  expect(announced.notices).toEqual([expect.stringContaining("not part of v1.2.4")]);
  expect(repo.git("rev-parse", `${id}/v1.2.4^{commit}`)).toBe(shipped);
  expect(await outcome(promote(repo, "deprecated", { successor, sunset: "2027-06-30" }))).toMatch(
    /^unchanged/,
  );

  await promote(repo, "deprecated", { sunset: "2027-12-31" });
  expect(messageOf(repo, `${id}/v1.2.5`)).toContain(
    `Lifecycle: deprecated\nSuccessor: ${successor}\nSunset: 2027-12-31`,
  );
  expect(await promote(repo, "sunset")).toMatchObject({
    apis: [{ tag: `${id}/v1.2.6` }],
    notices: expect.arrayContaining([expect.stringContaining("promised until 2027-12-31")]),
  });
  expect(await outcome(promote(repo, "sunset"))).toMatch(/^unchanged/);
  expect(await outcome(promote(repo, "deprecated"))).toMatch("cannot move back");

  repo.commit({ [id]: null });
  const { apis } = await releaseHistory({ cwd: repo.dir, targets: [id] }, testHost());
  expect(
    apis[0]!.releases.map(({ version, lifecycle, sunset = "" }) => `${version} ${lifecycle} ${sunset}`),
  ).toEqual([
    "v1.3.0-beta.1 beta ",
    "v1.2.6 sunset 2027-01-15",
    "v1.2.5 deprecated 2027-12-31",
    "v1.2.4 deprecated 2027-06-30",
    "v1.2.3 stable ",
  ]);
});

test("a prerelease graduates step by step, a stable line's preview too", async () => {
  const repo = released({}, "v1.0.0-alpha.3");
  expect(await outcome(promote(repo, "beta"))).toBe(`${id}/v1.0.0-beta.1`);
  expect(await outcome(promote(repo, "stable", { version: "1.0.0" }))).toBe(`${id}/v1.0.0`);
  expect(await outcome(promote(repo, "stable"))).toMatch(/^unchanged/);
  repo.commit({ [file]: order(["a", "b", "c"]) });
  repo.tag(`${id}/v1.1.0-rc.1`);
  expect(await outcome(promote(repo, "stable"))).toBe(`${id}/v1.1.0`);
});

test("a promotion that would mislead consumers is refused", async () => {
  const repo = released({ [settingsFile]: "policy: { sunset-notice-days: 90 }", ...withSuccessor });
  const end = (request: object) => outcome(promote(repo, "deprecated", request));
  expect(await end({ successor: "jsonschema/shop/oder/v2" })).toMatch(/^refused: .*successor-unusable/);
  expect(await end({ sunset: "2027-02-01" })).toMatch(/^refused: .*sunset-notice-too-short/);
  expect(await end({ targets: [successor] })).toMatch("no release to promote");
  await expect(end({ sunset: "2027-02-30" })).rejects.toThrow("is no date");
  await expect(end({ successor: "v2\nLifecycle: stable" })).rejects.toThrow("is no API id");
  await expect(end({ targets: [] })).rejects.toThrow("Name one");
  await expect(promote(repo, "stable", { successor })).rejects.toThrow("belong to an API's end");
  repo.commit({ [settingsFile]: null });
  expect(await end({ sunset: "2026-01-01" })).toMatch("is past");
  repo.commit({ [settingsFile]: `apis: [{ id: ${id}, lifecycle: stable }]` });
  expect(await end({})).toMatch("wins over any tag");
  expect(repo.git("tag")).toBe(`${id}/v1.0.0`);
});

test("a plain repository's history has every major version", async () => {
  const repo = new Repo({ "order.schema.json": order() }).tag("v1.9.0").tag("v1.10.0").tag("v2.0.0");
  const { apis } = await releaseHistory({ cwd: repo.dir }, testHost());
  expect(apis[0]!.releases.map(({ tag }) => tag)).toEqual(["v2.0.0", "v1.10.0", "v1.9.0"]);
});

test("a plain repository's lines go by their ids in the catalog", async () => {
  const [v1, v2] = ["jsonschema/shop/v1", "jsonschema/shop/v2"];
  const repo = new Repo({
    "order.schema.json": order(),
    [settingsFile]: 'apis: [{ path: order.schema.json, tag-format: "api-{version}", lifecycle: stable }]',
  }).tag("api-1.0.0");
  repo.git("remote", "add", "origin", "git@127.0.0.1:acme/shop.git");
  const shipped = repo.git("rev-parse", "HEAD");
  repo.commit({ "order.schema.json": order(["z"]) });
  expect(await outcome(prepare(repo, { targets: [v1], version: "2.0.0" }))).toBe("api-2.0.0");
  await expect(prepare(repo, { targets: [v1] })).rejects.toThrow("is of the line v2");

  const ended = await promote(repo, "deprecated", { targets: [v1], successor: v2 });
  expect(ended).toMatchObject({ apis: [{ id: v1, tag: "api-1.0.1", commit: shipped }], notices: [] });
  const { apis } = await releaseHistory({ cwd: repo.dir, targets: [v1] }, testHost());
  expect(apis).toMatchObject([{ id: v1, releases: [{ successor: v2 }, { tag: "api-1.0.0" }] }]);
  expect(await outcome(prepare(repo, { targets: [v2] }))).toMatch(/^unchanged/);
  await expect(promote(repo, "sunset", { targets: ["jsonschema/shop/v3"] })).rejects.toThrow("No API schema");
});

test("plain tags vouch for no successor that the catalog does not know", async () => {
  const repo = new Repo({ "order.schema.json": order() }).tag("v1.0.0");
  await generate(repo, { repo: "shop" });
  repo.commit();
  const end = (successor: string) => outcome(promote(repo, "deprecated", { targets: [], successor }));
  expect(await end("jsonschema/shp/v1")).toMatch("is not among");
  expect(await end("jsonschema/shop/v1")).toMatch("its own successor");
  const { apis } = await check(repo, { command: "lint", targets: ["jsonschema/shop/v1"] });
  expect(apis).toMatchObject([{ path: "order.schema.json" }]);
});

test("an API whose schema is deleted can still be switched off", async () => {
  const repo = released(withSuccessor);
  repo.commit({ [id]: null });
  expect(await promote(repo, "sunset")).toMatchObject({ apis: [{ tag: `${id}/v1.0.1` }], notices: [] });
});
