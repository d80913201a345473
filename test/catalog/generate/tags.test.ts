import fs from "node:fs";
import { describe, expect, test } from "vitest";
import { Folder } from "../../support/repo.ts";
import { invoicesFile, invoicesId, original, settingsFile } from "../../support/specs.ts";
import { apxYaml, catalogFile, cloneOf, generate, invoicesRepo, tagged } from "./support.ts";

const ledger = "proto/payments/ledger";

test("reads both shapes of tag in SemVer order, and leaves foreign tags alone", async () => {
  const own = ["v1/v1.9.0", "v1.10.0", "v1/v1.11.0-beta.2", "v1.11.0-beta.10", "v2.0.0-alpha.1", "v0.3.0"];
  const foreign = ["v5.0.0", "deploy/prod/v1.0.0", "nightly", "helm/charts/api/v1.0.0"];

  const { entries, warnings } = await generate(
    tagged({}, ...own.map((end) => `${ledger}/${end}`), ...foreign),
  );

  expect(
    Object.values(entries).map((e) => [e.id, e.version, e.latest_prerelease, e.lifecycle, e.compatibility]),
  ).toEqual([
    [`${ledger}/v0`, "v0.3.0", undefined, "experimental", "none"],
    [`${ledger}/v1`, "v1.10.0", "v1.11.0-beta.10", "stable", "full"],
    [`${ledger}/v2`, "v2.0.0-alpha.1", "v2.0.0-alpha.1", "experimental", "none"],
  ]);
  expect(warnings).toEqual([]);
});

test("names each near miss with its cause", async () => {
  const misses = {
    [`${ledger}/v1/v1.2`]: "three numbers",
    [`${ledger}/v1/1.2.0`]: "small v",
    [`${ledger}/v1/v2.0.0`]: "its line's",
    "protos/payments/ledger/v1/v1.0.0": "no schema format",
    "proto/v1.0.0": "A release tag is",
  };

  const { ids, warnings } = await generate(tagged({}, ...Object.keys(misses)));

  expect(ids).toEqual([]);
  for (const [tag, cause] of Object.entries(misses)) {
    expect(warnings.find((warning) => warning.includes(` ${tag}.`))).toContain(cause);
  }
});

test("where no tag is read as a release, names the format that would read them", async () => {
  const { ids, warnings } = await generate(tagged({ "openapi.yaml": original }, "release-1.4.0", "nightly"));

  expect([ids, warnings]).toEqual([[], [expect.stringContaining('`tag-format: "release-{version}"`')]]);
});

test("a tag that has moved and is no release does not fail the fetch", async () => {
  const origin = invoicesRepo().tag("nightly");
  const clone = cloneOf(origin, "--depth=1");
  origin.commit();
  origin.tag(`${invoicesId}/v1.1.0`).git("tag", "--force", "nightly");

  expect((await generate(clone)).invoices.version).toBe("v1.1.0");
});

test("reads a custom tag_format, for an API that is deleted too", async () => {
  const files = {
    [invoicesFile]: original,
    "apx.yaml": `${apxYaml}release:\n  tag_format: "rel/{subdir}@{version}"\n`,
  };

  const { entries } = await generate(tagged(files, `rel/${invoicesId}@1.4.0`, `rel/${ledger}/v1@1.0.1`));

  expect(Object.values(entries).map(({ id, version }) => `${id} ${version}`)).toEqual([
    `${invoicesId} v1.4.0`,
    `${ledger}/v1 v1.0.1`,
  ]);
});

test("a plain repository's one API has a line for each major version, and keeps its id when a second joins", async () => {
  const repo = tagged({ "spec/openapi.yaml": original }, "v1.2.3", "v2.0.0", "v2.1.0");
  repo.git("remote", "add", "origin", "git@127.0.0.1:Acme/billing.git");

  const first = await generate(repo);
  repo.commit({ "other/openapi.yaml": original });

  expect(first.catalog).toMatchObject({ org: "Acme", repo: "billing" });
  expect(first.catalog.modules).toMatchObject([
    { id: "openapi/billing/v1", version: "v1.2.3", path: "spec/openapi.yaml", tag_format: "v{version}" },
    { id: "openapi/billing/v2", version: "v2.1.0", path: "spec/openapi.yaml", description: "Bills." },
  ]);
  expect(await generate(repo, { tags: "complete" })).toMatchObject({ changed: false, warnings: [] });
});

test("a plain line's successor is inferred in the first run, and follows the tags with no lag", async () => {
  const repo = tagged({ "spec/openapi.yaml": original }, "v2.0.0").tag("v1.0.1", "Lifecycle: deprecated");
  const successorOfV1 = async () => {
    const { entries } = await generate(repo, { repo: "billing" });
    expect((await generate(repo)).changed).toBe(false);
    return entries["openapi/billing/v1"]!.successor;
  };

  expect(await successorOfV1()).toBe("openapi/billing/v2");
  repo.tag("v2.0.1", "Lifecycle: deprecated");
  expect(await successorOfV1()).toBeUndefined();
});

test("starts as many git processes for 30 APIs as for one", async () => {
  const processes = async (count: number, head?: string) => {
    const ids = Array.from({ length: count }, (_, number) => `openapi/shop/api${number}/v1`);
    const repo = tagged(
      Object.fromEntries(ids.map((id) => [`${id}/api.yaml`, original])),
      ...ids.map((id) => `${id}/v1.0.0`),
    );
    const trace = new Folder().path("trace");
    expect((await generate(repo, { head }, { GIT_TRACE: trace })).ids).toHaveLength(count);
    return fs.readFileSync(trace, "utf8").match(/built-in: git /g)!.length;
  };

  for (const head of [undefined, "HEAD"]) expect(await processes(30, head)).toBe(await processes(1, head));
});

describe("an API's end", () => {
  const [v2, v3] = ["openapi/billing/invoices/v2", "openapi/billing/invoices/v3"];

  test("comes from the newest tag that tells of it, and a passed date is not stored as sunset", async () => {
    const repo = invoicesRepo()
      .tag(`${invoicesId}/v1.0.1`, `Release\n\nLifecycle: deprecated\nSuccessor: ${v3}\nSunset: 2026-01-01`)
      .tag(`${invoicesId}/v1.0.2`, "Release\n\nSunset: 2026-06-30\nTags: billing, money");

    expect((await generate(repo)).invoices).toMatchObject({
      lifecycle: "deprecated",
      compatibility: "maintenance",
      successor: v3,
      sunset_date: "2026-06-30",
      tags: ["billing", "money"],
    });
  });

  test("with no successor named, it is the highest stable line, and follows new lines", async () => {
    const repo = invoicesRepo().tag(`${invoicesId}/v1.0.1`, "Lifecycle: deprecated");
    repo.tag(`${v2}/v2.0.0`).tag(`${v3}/v3.0.0-beta.1`);

    expect((await generate(repo)).invoices.successor).toBe(v2);
    expect((await generate(repo.tag(`${v3}/v3.0.0`))).invoices.successor).toBe(v3);
  });

  test("the settings win, and taking them back undoes them", async () => {
    const repo = invoicesRepo().tag(`${invoicesId}/v1.0.1`, "Sunset: 2027-01-01");
    repo.write({
      [settingsFile]: `apis:\n  - { id: ${invoicesId}, lifecycle: deprecated, sunset: 2028-01-01 }\n`,
    });

    expect((await generate(repo)).invoices).toMatchObject({
      lifecycle: "deprecated",
      sunset_date: "2028-01-01",
    });
    repo.write({ [settingsFile]: null });
    expect((await generate(repo)).invoices).toMatchObject({ lifecycle: "stable", sunset_date: "2027-01-01" });
  });

  test("is remembered when the schema and its settings are deleted", async () => {
    const repo = invoicesRepo({ [settingsFile]: `apis:\n  - { id: ${invoicesId}, lifecycle: sunset }\n` });
    await generate(repo);
    repo.commit({ [settingsFile]: null, openapi: null });

    expect(await generate(repo)).toMatchObject({
      changed: false,
      invoices: { lifecycle: "sunset", description: "Bills." },
    });
  });
});

describe("the catalog never shrinks", () => {
  async function origin() {
    const repo = invoicesRepo().tag(`${ledger}/v1.0.0`);
    await generate(repo, { org: "acme", repo: "apis" });
    repo.commit();
    return repo;
  }

  test.each(["--depth=1", "--no-tags"])("a clone made with %s fetches its tags", async (flag) => {
    const clone = cloneOf(await origin(), flag);
    expect(clone.git("tag")).toBe("");

    expect(await generate(clone)).toMatchObject({ changed: false, ids: [invoicesId, `${ledger}/v1`] });
  });

  test.each(["--depth=1", "--no-tags"])("a clone made with %s fails where it cannot fetch", async (flag) => {
    const clone = cloneOf(await origin(), flag);
    clone.git("remote", "set-url", "origin", clone.path("gone"));

    await expect(generate(clone)).rejects.toThrow(/could not be fetched[^]*left alone/);
  });

  test("a copy with no tags and no remote fails", async () => {
    const text = fs.readFileSync((await origin()).path(catalogFile));

    await expect(generate(tagged({ [catalogFile]: text }))).rejects.toThrow(/no release tag.*left alone/);
  });

  test("an API whose tags were deleted stays until it is pruned", async () => {
    const repo = await origin();
    repo.git("tag", "--delete", `${ledger}/v1.0.0`);

    expect(await generate(repo)).toMatchObject({
      changed: false,
      warnings: [expect.stringContaining("--prune")],
    });
    expect((await generate(repo, { prune: true })).changes).toMatchObject([
      { id: `${ledger}/v1`, kind: "removed" },
    ]);
  });
});
