// The samples hold what version 0.1.0 wrote into users' repositories and registries. Where a test here fails, mend
// the code. A changed format gets a new sample beside these, which stay as they are.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { parseCatalog } from "../../../src/catalog/parse.ts";
import { publishCatalog } from "../../../src/catalog/publish.ts";
import { Access } from "../../../src/catalog/remote/access.ts";
import { upstreamOf } from "../../../src/github/release-requests.ts";
import { sha256 } from "../../../src/model/hash.ts";
import { releaseHistory } from "../../../src/release/history.ts";
import { planRelease } from "../../../src/release/prepare.ts";
import { submitRelease } from "../../../src/release/submit/submit.ts";
import { catalogFile, generate } from "../../catalog/generate/support.ts";
import { machine, Server } from "../../catalog/reading/support.ts";
import { catalogOf, site } from "../../catalog/site/support.ts";
import { GitHub } from "../../support/github/server.ts";
import { Repo, testEnv } from "../../support/repo.ts";
import { testHost } from "../../support/run.ts";
import { file, order, outcome, prepare } from "../support.ts";

const digests = {
  /** From `git fast-export`: tags, a catalog, and the branch of a `release submit`. */
  "repository.txt": "e011b7c5209ecc8dd107fc00a8ac8cc3cf487f44cedde194f41e6264a0e30cd4",
  /** The OCI manifest of that catalog, as a registry gave it back. */
  "manifest.txt": "5400b5acf1e11ffc48862be8358c8daa56af00322ec3574b2af6adac1e521eab",
  "site-list.txt": "303be3dba0df986bd3864adc18aeb87e93c04ed7ff5a336f8f9cca83fb3cb01e",
};

function sample(name: keyof typeof digests) {
  const text = fs.readFileSync(new URL(name, import.meta.url), "utf8");
  expect(sha256(text), `${name} must never change`).toBe(digests[name]);
  return text;
}

function restored(repo = new Repo()) {
  const input = sample("repository.txt");
  execFileSync("git", ["fast-import", "--quiet", "--force"], { cwd: repo.dir, env: testEnv, input });
  repo.git("reset", "--quiet", "--hard");
  return repo;
}

const shop = "jsonschema/shop";
const [v1, v2, v3] = [1, 2, 3].map((line) => `${shop}/order/v${line}`) as [string, string, string];
const submitBranch = `api-steward/submit/main/${v3}`;

test("stored tags give their versions, lifecycles and ends", async () => {
  const { apis } = await releaseHistory({ cwd: restored().dir }, testHost());

  const rows = apis.flatMap(({ id, releases }) =>
    releases.map(({ version, lifecycle, successor, sunset }) =>
      [id, version, lifecycle, successor, sunset].join(" ").trim(),
    ),
  );
  expect(rows).toEqual([
    `${shop}/cart/v1 v1.0.0 stable`,
    `${v1} v1.1.1 deprecated ${v2} 2027-06-30`,
    `${v1} v1.1.0 stable`,
    `${v1} v1.0.0 stable`,
    `${v1} v1.0.0-beta.1 beta`,
    `${v2} v2.0.1 stable`,
    `${v2} v2.0.0 stable`,
    `${v2} v2.0.0-rc.1 beta`,
  ]);
});

test("stored tags are known as ours, with their acceptances and source commits, and a spent wish stays spent", async () => {
  const repo = restored();

  const { apis, earlier } = await planRelease({ cwd: repo.dir }, testHost());

  expect(apis.map(({ status }) => status)).toEqual(["unchanged", "unchanged", "unchanged"]);
  expect(earlier.map(({ tag }) => tag).sort()).toEqual(repo.git("tag").split("\n"));
  const made = (version: string) => earlier.find((release) => release.version === version)!;
  expect(made("v2.0.1").sourceCommit).toBe(repo.git("rev-parse", `${shop}/order/v2.0.1^`));
  expect(await made("v1.1.0").notes()).toContain(
    "Accepted by .github/api-steward.yml: Checked: none is longer",
  );
});

test("a stored submission is known as ours, and its wish is granted", async () => {
  const github = await GitHub.start();
  const canonical = restored(github.createRepo({ [file]: order() }));
  const stored = canonical.git("rev-parse", submitBranch);
  const GITHUB_TOKEN = github.issueToken({ contents: "write", "pull-requests": "write" });
  const upstream = upstreamOf(new Access({ ...testEnv, GITHUB_SERVER_URL: github.url, GITHUB_TOKEN }));
  const app = new Repo({ [`${v3}/order.json`]: order() });

  const { apis } = await submitRelease({ cwd: app.dir, canonicalRepo: "acme/apis" }, testHost(), upstream);
  expect(apis).toMatchObject([{ status: "submitted", branch: submitBranch }]);

  canonical.git("merge", "--quiet", stored);
  expect(await outcome(prepare(canonical, { targets: [v3], dryRun: true }))).toBe(`${v3}/v3.0.0-rc.2`);
});

test("a stored catalog is read whole, is up to date, and tells copied values from curated ones", async () => {
  const repo = restored();
  const text = fs.readFileSync(repo.path(catalogFile), "utf8");
  expect(await parseCatalog(catalogFile, text)).toMatchObject(parse(text));

  repo.git("init", "--quiet", "source");
  repo.git("-C", "source", "commit", "--allow-empty", "--message=Start");
  repo.git("-C", "source", "tag", "proto/iam/authz/v1.0.0");
  expect(await generate(repo)).toMatchObject({ changed: false, warnings: [] });

  const reworded = order([], 1, "Reworded.");
  const { entries } = await generate(
    repo.write({ [file]: reworded, "cart.schema.json": reworded, ".github/CODEOWNERS": "* @acme/sales" }),
  );
  expect(entries[v1]).toMatchObject({ description: "Reworded.", owners: ["@acme/sales"] });
  expect(entries[`${shop}/cart/v1`]).toMatchObject({
    description: "Written by its owners.",
    tags: ["checkout"],
  });
});

test("a stored artifact is pulled, and is not pushed again", async () => {
  const text = fs.readFileSync(restored().path(catalogFile), "utf8");
  const server = await Server.start({
    "/v2/acme/apis-catalog/manifests/latest": sample("manifest.txt"),
    [`/v2/acme/apis-catalog/blobs/sha256:${sha256(text)}`]: text,
  });
  const { find, network } = machine(server);

  const { apis } = await find({ apx: { catalog_registries: [{ org: "acme", repo: "apis" }] } });

  expect(apis.map(({ entry }) => entry)).toMatchObject(parse(text).modules);
  expect(await publishCatalog({ file: catalogFile, text }, network)).toMatchObject({ outcome: "unchanged" });
});

test("a stored site's files are replaced or removed", async () => {
  const list = sample("site-list.txt");
  const files = list.trim().split("\n").slice(1);
  const folder = catalogOf([]).write({
    ...Object.fromEntries(files.map((name) => [`_site/${name}`, "old"])),
    "_site/.api-steward-site": list,
  });

  const { read } = await site(folder);

  expect(files.filter((name) => fs.existsSync(folder.path(`_site/${name}`)) && read(name) === "old")).toEqual(
    [],
  );
});
