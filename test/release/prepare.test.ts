import { expect, test } from "vitest";
import type { NewRelease } from "../../src/release/plan.ts";
import { Repo, testEnv } from "../support/repo.ts";
import { broken, extended, original, settingsFile } from "../support/specs.ts";
import { file, id, messageOf, order, outcome, prepare, released } from "./support.ts";

const apx = "version: 1\norg: acme\nrepo: apis\n";

test("each change gets the version that it calls for, and a rerun changes nothing", async () => {
  const repo = new Repo({ [file]: order() });
  expect(await outcome(prepare(repo, { dryRun: true }))).toBe(`${id}/v1.0.0`);
  expect(repo.git("tag")).toBe("");
  await prepare(repo);
  expect(messageOf(repo, `${id}/v1.0.0`)).toBe(
    `Release ${id} v1.0.0\n\nLifecycle: stable\nReleased-By: api-steward`,
  );

  repo.commit({ [file]: order(["a", "b"], 100, "Reworded.") });
  expect(await outcome(prepare(repo))).toBe(`${id}/v1.0.1`);
  repo.commit({ [file]: order(["a", "b", "c"]) });
  const [minor] = (await prepare(repo)).apis as NewRelease[];
  expect(minor).toMatchObject({ status: "released", tag: `${id}/v1.1.0`, previous: `${id}/v1.0.1` });
  expect(minor!.notes).toMatch(/`v1.1.0` is \*\*stable\*\*[^]*`c`/);

  const refs = repo.git("show-ref", "--tags");
  repo.commit({ "README.md": "Hello" });
  expect(await outcome(prepare(repo))).toMatch(/^unchanged/);
  expect(await outcome(prepare(repo, { version: "1.1.0" }))).toMatch(/^unchanged/);
  expect(repo.git("show-ref", "--tags")).toBe(refs);
});

test("a break or an unreadable schema stops its own API only, and uncommitted edits are left out", async () => {
  const [good, bad] = ["jsonschema/shop/cart/v1", "jsonschema/shop/bad/v1"];
  const repo = released({ [settingsFile]: "fail-on: never\n" });
  repo.commit({
    [file]: order(["a"]),
    [`${good}/cart.json`]: order(),
    [`${bad}/bad.json`]: { ...order(), $ref: "gone.json" },
  });
  repo.write({ [`${good}/cart.json`]: order(["z"]) });
  const result = await prepare(repo, { force: true });
  expect((await outcome(result)).split("\n")).toEqual([
    "refused: The checks found 1 error.",
    `${good}/v1.0.0`,
    "refused: It is stable, and has 1 breaking change since v1.0.0. Undo or accept it, or start the line v2.",
  ]);
  expect(result.report?.apis.map((api) => api.id)).toEqual([bad, id]);
  expect(result.notices).toEqual([expect.stringContaining(`the edit to ${good}/cart.json is left out`)]);
});

test("a version or lifecycle that is asked for is held to every rule", async () => {
  const repo = released({}, "v1.2.0");
  repo.commit({ [file]: order(["a", "b", "c"]) });
  for (const [request, reason] of [
    [{ version: "1.2.0" }, "a tag is never moved"],
    [{ version: "1.1.9" }, "not above the latest release"],
    [{ version: "1.2.1" }, "an addition takes a minor one"],
    [{ version: "2.0.0" }, "not on the line v1"],
    [{ version: "1.3.0-rc.1", lifecycle: "stable" }, "cannot be a prerelease"],
    [{ lifecycle: "beta" }, "cannot move back from stable to beta"],
    [{ lifecycle: "sunset" }, "gets no more releases"],
  ] as const)
    expect(await outcome(prepare(repo, request))).toMatch(new RegExp(`^refused: .*${reason}`));
  await expect(prepare(repo, { version: "1.3" })).rejects.toThrow("is no version");
  expect(await outcome(prepare(repo, { version: "v1.3.0-beta.1" }))).toBe(`${id}/v1.3.0-beta.1`);
  // The preview has not moved the line back.
  repo.commit({ [file]: order(["a"]) });
  expect(await outcome(prepare(repo))).toMatch(/^refused: It is stable/);
});

test("prereleases may break, and carry their lifecycle's label", async () => {
  const repo = new Repo({ [file]: order() });
  expect(await outcome(prepare(repo, { lifecycle: "experimental", version: "1.0.0-beta.1" }))).toMatch(
    "-alpha.N",
  );
  expect(await outcome(prepare(repo, { lifecycle: "beta", version: "1.0.0" }))).toMatch("needs a prerelease");
  expect(await outcome(prepare(repo, { lifecycle: "beta" }))).toBe(`${id}/v1.0.0-beta.1`);
  repo.commit({ [file]: order(["a"]) });
  expect(await outcome(prepare(repo))).toBe(`${id}/v1.0.0-beta.2`);
  expect(await outcome(prepare(repo, { version: "1.0.0" }))).toBe(`${id}/v1.0.0`);
});

test("v0 takes a minor version for a break, and is never stable", async () => {
  const v0 = "jsonschema/shop/order/v0";
  const repo = new Repo({ [`${v0}/order.json`]: order() }).tag("jsonschema/shop/order/v0.3.0");
  repo.commit({ [`${v0}/order.json`]: order(["a"]) });
  expect(await outcome(prepare(repo, { version: "0.4.0", lifecycle: "stable" }))).toMatch("v0 line must be");
  // It keeps the shape of its earlier tags.
  expect(await outcome(prepare(repo))).toBe("jsonschema/shop/order/v0.4.0");
});

test("a plain repository gets plain tags, and a break takes a major version that is asked for", async () => {
  const repo = new Repo({ "openapi.yaml": original }).tag("v1.2.3");
  repo.commit({ "openapi.yaml": extended });
  expect(await outcome(prepare(repo))).toBe("v1.3.0");
  repo.commit({ "openapi.yaml": broken });
  expect(await outcome(prepare(repo))).toMatch("release it as version v2.0.0");
  const [major] = (await prepare(repo, { version: "2.0.0" })).apis as NewRelease[];
  expect(major).toMatchObject({
    tag: "v2.0.0",
    lifecycle: "stable",
    notes: expect.stringContaining("currency"),
  });
  expect(await outcome(prepare(repo, { version: "2.0.0" }))).toMatch(/^unchanged/);
  expect(await outcome(prepare(repo))).toMatch(/^unchanged/);
});

test.each([
  ["language_targets: { go: { enabled: true } }", "jsonschema/shop/order/v1.0.0"],
  ['release: { tag_format: "{subdir}/v{version}" }', `${id}/v1.0.0`],
  ['release: { tag_format: "rel/{subdir}@{version}" }', `rel/${id}@1.0.0`],
  [
    'release: { tag_format: "a b {version}" }',
    'refused: Git allows no tag named "a b 1.0.0". Correct the tag format.',
  ],
])("with %s the tag is %s", async (text, tag) => {
  const repo = new Repo({ [file]: order(), "apx.yaml": apx + text });
  expect(await outcome(prepare(repo, {}, { env: { ...testEnv, CI: "true" } }))).toBe(tag);
});

test("with an apx.yaml only CI tags, unless it says otherwise", async () => {
  const repo = new Repo({ [file]: order(), "apx.yaml": apx });
  expect(await outcome(prepare(repo, { force: true }))).toMatch(
    /^refused: Only CI may tag, as .* is on by default/,
  );
  expect(await outcome(prepare(repo, { dryRun: true }))).toBe(`${id}/v1.0.0`);
  expect(repo.git("tag")).toBe("");
  repo.commit({ "apx.yaml": `${apx}release: { ci_only: false }` });
  expect(await outcome(prepare(repo))).toBe(`${id}/v1.0.0`);
});

test("an end that the settings declare is tagged once, and a sunset API is released only by force", async () => {
  const repo = released();
  const declare = (facts: string) => ({ [settingsFile]: `apis: [{ id: ${id}, ${facts} }]` });
  repo.commit(declare("lifecycle: deprecated, sunset: 2027-06-30"));
  await prepare(repo);
  expect(messageOf(repo, `${id}/v1.0.1`)).toContain("Lifecycle: deprecated\nSunset: 2027-06-30");
  expect(await outcome(prepare(repo))).toMatch(/^unchanged/);
  repo.commit(declare("lifecycle: sunset"));
  expect(await outcome(prepare(repo))).toBe(`${id}/v1.0.2`);
  repo.commit({ [file]: order(["a", "b"], 100, "Edited.") });
  expect(await outcome(prepare(repo))).toMatch(/^skipped: A sunset API/);
  expect(await outcome(prepare(repo, { force: true }))).toBe(`${id}/v1.0.3`);
});

test("an old commit never undoes a later release, and a shallow clone never starts anew", async () => {
  const repo = released();
  const old = repo.commit({ [file]: order(["a", "b"], 100, "One.") });
  repo.commit({ [file]: order(["a", "b"], 100, "Two.") });
  await prepare(repo);
  expect(await outcome(prepare(repo, { head: old }))).toMatch(/^skipped: A later commit is released/);
  const shallow = new Repo();
  shallow.git("pull", "--depth=1", "--no-tags", repo.dir, "main");
  await expect(prepare(shallow)).rejects.toThrow("This clone is shallow");
});

test("a first release points out tags that may be the API's past", async () => {
  const repo = new Repo({ "order.schema.json": order() }).tag("release-1.4.0");

  expect((await prepare(repo, { dryRun: true })).notices).toEqual([
    expect.stringContaining('`tag-format: "release-{version}"`'),
  ]);
});

test.each([
  ["\ufeffversion: 1.2.0\r\n\r\nLifecycle : Stable\r\n", `${id}/v1.2.0`],
  [
    "Lifecycle: stable\nVerison: v1.2.0\n",
    `error: ${id}/.api-steward-release:2: This line asks for no release.`,
  ],
  ["Version: 1.2\n", `error: ${id}/.api-steward-release:1: This line asks for no release.`],
])("the release file %j gives %s", async (text, expected) => {
  const repo = new Repo({ [file]: order(), [`${id}/.api-steward-release`]: text });

  expect(await outcome(prepare(repo, { dryRun: true }))).toContain(expected);
});

test("the notes of an edit that changes no meaning say so", async () => {
  const repo = released();
  repo.commit({ [file]: JSON.stringify(order(["b", "a"])) });

  expect((await prepare(repo, { dryRun: true })).apis).toMatchObject([
    { version: "v1.0.1", notes: expect.stringContaining("were edited, and mean the same") },
  ]);
});
