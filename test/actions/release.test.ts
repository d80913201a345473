import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { schedule } from "../support/github/events.ts";
import { Folder, Repo, testEnv } from "../support/repo.ts";
import { hostApis } from "./support/apis.ts";
import { runWorkflow } from "./support/job.ts";
import { projectRoot, releasedTree } from "./support/tree.ts";

/** Where the bundle is not run, these will do for it. */
const smallBuild = {
  "actions/lint/main.ts": "",
  "dist/actions/lint.js": "",
  "dist/THIRD-PARTY-NOTICES.txt": "",
};

function project() {
  const origin = new Folder();
  const repo = new Repo({ ".gitignore": "/dist/\n" });
  repo.write(smallBuild);
  repo.git("init", "--quiet", "--bare", origin.dir);
  repo.git("remote", "add", "origin", origin.dir);
  const script = path.join(projectRoot, "scripts/release.js");
  const run = () => spawnSync(process.execPath, [script], { cwd: repo.dir, env: testEnv, encoding: "utf8" });
  const release = (version: string) => {
    repo.commit({ "package.json": { type: "module", version } });
    return run();
  };
  const published = (ref: string) => repo.git("--git-dir", origin.dir, "rev-parse", `${ref}^{commit}`);
  return { origin, repo, run, release, published };
}

test("a release tag holds a bundle that runs, with its notices, and no branch does", async () => {
  const { origin, repo, release, published } = project();
  fs.cpSync(releasedTree, repo.dir, { recursive: true });
  expect(release("1.2.0").status).toBe(0);
  const download = new Folder();
  repo.git("clone", "--branch", "v1", origin.dir, download.dir);

  const hosted = await hostApis();
  const step = await runWorkflow(hosted.github, schedule(hosted.repo), { tree: download.dir });

  expect(step.outputs.ok).toBe("true");
  expect(fs.readFileSync(download.path("dist/THIRD-PARTY-NOTICES.txt"), "utf8")).toMatch(
    /@actions\/core [\d.]+ \(MIT\)[^=]+Permission is hereby granted/,
  );
  expect(published("v1.2.0^")).toBe(repo.git("rev-parse", "main"));
  expect(repo.git("ls-files", "dist")).toBe("");
});

test("the major tag follows the newest stable version alone", () => {
  const { release, published } = project();

  for (const version of ["1.2.0", "2.0.0", "1.3.0", "1.2.1", "1.4.0-beta.1"])
    expect(release(version).status).toBe(0);

  expect(published("v1")).toBe(published("v1.3.0"));
  expect(published("v2")).toBe(published("v2.0.0"));
});

test("a released version, uncommitted work and a missing bundle are refused", () => {
  const { repo, run, release, published } = project();
  release("1.0.0");
  const commit = published("v1.0.0");

  expect(release("1.0.0")).toMatchObject({ status: 1, stderr: expect.stringContaining("released already") });
  repo.write({ "package.json": { version: "1.1.0" } });
  expect(run()).toMatchObject({ status: 1, stderr: expect.stringContaining("Commit or drop") });
  repo.write({ "dist/actions/lint.js": null });
  expect(release("1.1.0")).toMatchObject({
    status: 1,
    stderr: expect.stringContaining("lint.js is missing"),
  });
  expect([published("v1.0.0"), published("v1")]).toEqual([commit, commit]);
});
