import { expect, test } from "vitest";
import { chooseEnding, chooseLine } from "../../src/consumer/choose.ts";
import { planAdd, SunsetError } from "../../src/consumer/plan/add.ts";
import { surveyPins } from "../../src/consumer/survey.ts";
import { ConfigError } from "../../src/model/errors.ts";
import { Server } from "../catalog/reading/support.ts";
import { Folder } from "../support/repo.ts";
import { applied, catalog, lock, open, sides, survey, testNetwork, usualCatalog, v1, v2 } from "./support.ts";

const line = (number: number, lifecycle: string, rest: object = {}) => ({
  id: `proto/payments/ledger/v${number}`,
  version: `v${number}.0.0`,
  lifecycle,
  ...rest,
});
const to = (number: number) => ({ successor: `proto/payments/ledger/v${number}` });
const statusOf = async (modules: object[], ref = "v1.0.0") =>
  (await survey({ "apx.lock": lock(v1, ref), "catalog/catalog.yaml": catalog(...modules) })).pins[0]!;

test.each<[string, object[], string | undefined]>([
  [
    "the first that is alive",
    [line(1, "deprecated", to(2)), line(2, "deprecated", to(3)), line(3, "stable"), line(4, "stable")],
    "v3.0.0",
  ],
  [
    "past one whose date has gone",
    [line(1, "deprecated", to(2)), line(2, "stable", { sunset_date: "2027-01-14" }), line(3, "stable")],
    "v3.0.0",
  ],
  [
    "the highest stable line, where none is named",
    [line(1, "sunset"), line(2, "stable"), line(10, "stable"), line(11, "beta")],
    "v10.0.0",
  ],
  [
    "stable before a prerelease",
    [line(1, "sunset", to(2)), line(2, "stable", { latest_prerelease: "v2.1.0-beta.1" })],
    "v2.0.0",
  ],
  ["a deprecated one that is still served", [line(1, "sunset", to(2)), line(2, "deprecated")], "v2.0.0"],
  [
    "none that ends sooner",
    [
      line(1, "deprecated", { ...to(2), sunset_date: "2028-01-01" }),
      line(2, "deprecated", { sunset_date: "2027-06-01" }),
    ],
    undefined,
  ],
  ["never a sunset one", [line(1, "sunset", to(2)), line(2, "sunset")], undefined],
  ["never an earlier line", [line(0, "stable"), line(1, "deprecated")], undefined],
])("the successor is %s", async (_, modules, version) => {
  const { successor, problem } = await statusOf(modules);
  expect([successor?.version, problem]).toEqual([version, undefined]);
});

test.each([
  [[line(1, "deprecated", to(2)), line(2, "deprecated", to(1))], `circle: ${v1} → ${v2} → ${v1}`],
  [[line(1, "deprecated", to(1))], "circle"],
  [[line(1, "deprecated", to(2))], "is not listed"],
  [[line(1, "deprecated", to(2)), { id: v2 }], "has no release"],
])("a broken chain is an error, and not a lack of successors", async (modules, message) => {
  const found = await survey({ "apx.lock": lock(), "catalog/catalog.yaml": catalog(...modules) });
  expect(() => chooseEnding(found)).toThrow(message);
});

test.each([
  ["v1.0.0", "v1.2.0", "v1.3.0-beta.1", "v1.2.0"],
  ["v1.2.0", "v1.2.0", "v1.3.0-beta.1", undefined],
  ["v1.3.0-beta.1", "v1.2.0", "v1.3.0-beta.2", "v1.3.0-beta.2"],
  ["v1.2.0-beta.1", "v1.2.0", "v1.3.0-beta.2", "v1.2.0"],
  ["v1.0.0-alpha.1", "", "v1.0.0-beta.1", "v1.0.0-beta.1"],
  ["v1.10.0", "v1.9.0", "", undefined],
  ["v1.0.0", "v2.0.0", "", undefined],
])("%s, with %s and %s listed, updates to %s", async (ref, latest_stable, latest_prerelease, expected) => {
  expect((await statusOf([{ id: v1, latest_stable, latest_prerelease }], ref)).update?.version).toBe(
    expected,
  );
});

test("an API is served on its last day", async () => {
  const on = (sunset_date: string) => statusOf([line(1, "deprecated", { sunset_date })]);
  expect(await on("2027-01-15")).toMatchObject({ daysLeft: 0, listing: { lifecycle: "deprecated" } });
  expect(await on("2027-01-14")).toMatchObject({ daysLeft: -1, listing: { lifecycle: "sunset" } });
});

test.each([
  [v1, "v1", "already"],
  [v1, "v0", "never goes down"],
  [v1, "v7", "has no line v7. Its lines are v1, v2, v10, v1beta1"],
  [v1, "two", "takes a line"],
  ["proto/payments/leger/v1", "v2", `Did you mean "${v1}"`],
])("%s --to %s is refused", async (id, wanted, message) => {
  const found = await survey({ "apx.lock": lock() });
  expect(() => chooseLine(found, id, wanted)).toThrow(message);
});

test("manifests count only where no file of pins covers them", async () => {
  const manifest = '{"dependencies": {"@acme/payments-ledger-v2-proto": "^2.0.0"}}';
  const { pins } = await survey({
    "apx.lock": "version: 1\ntoolchains: {}\n",
    "a/apx.lock": lock(),
    "a/package.json": manifest,
    "b/package.json": manifest,
    "b/api.yaml": "openapi: 3.0.0\napis: []\n",
  });
  expect(pins.map(({ pin }) => [pin.id, pin.uses.map(({ file }) => file)])).toEqual([
    [v1, ["a/apx.lock"]],
    [v2, ["b/package.json"]],
  ]);
});

test.each([
  ["apx.lock", "dependencies: [x]", "apx.lock:1: `dependencies` must be a map"],
  ["apx.lock", `dependencies:\n  ${v1}: v1.2.3`, "apx.lock:2: "],
  ["apx.lock", "version: 2", "Only version 1"],
  ["apx.lock", "a: 1\n<<<<<<< HEAD\nb: 1\n=======\nb: 2\n>>>>>>> x\n", "apx.lock:2: "],
  ["a/apx.yaml", "dependencies:\n  - ledger", "a/apx.yaml:2: "],
  [
    "api.yaml",
    "apis:\n  - groupId: a\n    type: openapi\n    apiId: b",
    "api.yaml:2: This API has no `version`",
  ],
])("a bad %s is invalid configuration", async (file, text, message) => {
  const error = await open({ [file]: text }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(ConfigError);
  expect(error.message).toContain(message);
});

test("an old copy of the catalog lists pins, and changes none", async () => {
  const server = await Server.start({ "/catalog.yaml": usualCatalog });
  const network = testNetwork({}, { cache: { folder: new Folder().dir, maxAgeSeconds: 0 } });
  const look = async () =>
    surveyPins(
      await open(
        { "a/apx.yaml": `catalog_url: ${server.url}/catalog.yaml`, "a/apx.lock": lock() },
        {},
        network,
      ),
    );
  expect(chooseEnding(await look()).upgrades).toHaveLength(1);
  server.isDown = true;
  const stale = await look();
  expect(stale.pins[0]!.listing?.lifecycle).toBe("deprecated");
  expect(() => chooseEnding(stale)).toThrow(/stale[^]*Nothing was changed/);
  server.isDown = false;
  server.routes["/catalog.yaml"] = "<html>Sign in</html>";
  await expect(look()).rejects.toThrow("Could not read");
});

const entry = (indent: string) =>
  [`${v2}:`, "repo: github.com/acme/apis", "ref: v2.1.0", "modules:", `${indent}- ${v2}`].join(
    `\n${indent}${indent}`,
  );
test.each<[string, Record<string, string>, string?]>([
  ["an empty lock", { "apx.lock": `«¦version: 1\ndependencies:\n  ${entry("  ")}\n»` }],
  [
    "APX's empty maps",
    {
      "apx.lock": `version: 1\ntoolchains: {}\ndependencies:« {}¦\n  ${entry("  ")}»\n`,
      "apx.yaml": `org: acme # us«¦\ndependencies:\n  - ${v2}»`,
    },
  ],
  [
    "APX's indent",
    {
      "apx.lock": `dependencies:\n    ${v1}:\n        ref: v1.0.0 # old\n«¦    ${entry("    ")}\n»# end\n`,
      "apx.yaml": `dependencies: [${v1}«¦, ${v2}»]\n`,
    },
  ],
  [
    "a key with no value",
    { "apx.lock": lock(v2, "«v2.0.0¦v2.1.0»"), "apx.yaml": `dependencies:«¦\n  - ${v2}»\norg: acme\n` },
  ],
  [
    "a pin that goes back",
    { "apx.lock": lock(v2, `${v2}/«v2.1.0¦v2.0.0»`), "apx.yaml": `dependencies:\n- ${v2}@«v2.1.0¦v2.0.0»\n` },
    `${v2}@2.0.0`,
  ],
])("add edits %s", async (_, marked, name = v2) => {
  const { before, after } = sides(marked);
  expect(applied(before, await planAdd(await open(before), name))).toEqual(after);
  expect((await planAdd(await open(after), name)).edits).toEqual([]);
});

test("add warns of a deprecated API, and refuses what cannot be right", async () => {
  const consumer = await open({});
  expect((await planAdd(consumer, v1)).warnings).toEqual([
    `${v1} is deprecated, and ends on 2027-03-01. Add ${v2} instead.`,
  ]);
  await expect(planAdd(consumer, `${v1}@v2.0.0`)).rejects.toThrow("no version of the line v1");
  await expect(planAdd(consumer, "ledger")).rejects.toThrow("is no API");
  await expect(planAdd(consumer, "proto/payments/ledgr/v2")).rejects.toThrow(`Did you mean "${v2}"`);
  await expect(
    planAdd(await open({ "catalog/catalog.yaml": catalog(line(1, "sunset")) }), v1),
  ).rejects.toThrow(SunsetError);
  await expect(
    planAdd(await open({ "apx.lock": `${lock()}    git: github.com/me/apis\n` }), v1),
  ).rejects.toThrow("Remove that override");
});

test("add pins a named version unchecked only where no catalog is configured or found", async () => {
  const files = { "catalog/catalog.yaml": "kind: Component\n", "apx.yaml": "org: acme\nrepo: apis\n" };
  const network = testNetwork({ GITHUB_SERVER_URL: (await Server.start()).url });
  const { edits, warnings } = await planAdd(await open(files, {}, network), `${v1}@v1.2.3`);
  expect([edits.length, warnings.at(-1)]).toEqual([2, `${v1}@v1.2.3 was pinned unchecked.`]);
  await expect(planAdd(await open(files, {}, network), v1)).rejects.toThrow("No catalog was found");
});
