import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { expect, test } from "vitest";
import { api, hostApis, invoices } from "../actions/support/apis.ts";
import { Job } from "../actions/support/job.ts";
import { copySource, projectRoot } from "../actions/support/tree.ts";
import { dispatch, pullRequest } from "../support/github/events.ts";
import { GitHub } from "../support/github/server.ts";
import { Folder, Repo, testEnv } from "../support/repo.ts";
import { client, hostProducer, permissions, pins, v1 } from "../upgrades/support.ts";
import { install, run } from "./support.ts";

test("a release tag's committed files run every action, and install with no build", async () => {
  const [source, origin, download] = [new Repo(), new Folder(), new Folder()];
  copySource(source.dir);
  source.commit();
  fs.cpSync(path.join(projectRoot, "dist"), source.path("dist"), { recursive: true });
  source.git("clone", "--quiet", "--bare", ".", origin.dir);
  source.git("remote", "add", "origin", origin.dir);
  execFileSync(process.execPath, [path.join(projectRoot, "scripts/release.js")], {
    cwd: source.dir,
    env: testEnv,
    stdio: "pipe",
  });
  const tag = source.git("tag");
  // As the runner gets it. The steps have no npm, so none can build what is missing.
  source.git("archive", "--output", download.path("tree.tar"), tag);
  execFileSync("tar", ["xf", "tree.tar"], { cwd: download.dir });

  const { github, repo } = await hostApis();
  repo.tag(`${invoices}/v1.0.0`).commit(api(invoices, "a", "b", "c", "d"));
  const onPull = await Job.start(github, pullRequest(repo.propose(api(invoices, "a"))));
  const onMain = await Job.start(github, dispatch(repo), { permissions });
  const elsewhere = await GitHub.start();
  hostProducer(elsewhere);
  const consumer = elsewhere.createRepo({ ...pins(v1), ...client }, "acme/shop");
  const onConsumer = await Job.start(elsewhere, dispatch(consumer), { permissions });
  const cases: Record<string, [Job, object, Record<string, string>?]> = {
    ".": [onPull, { outputs: { breaking: "3" } }],
    "actions/breaking": [onPull, { outputs: { breaking: "3" } }],
    "actions/lint": [onPull, { outputs: { ok: "true" } }],
    "actions/policy": [onPull, { outputs: { ok: "true" } }],
    "actions/release": [onMain, { outputs: { tags: expect.stringContaining(`${invoices}/v1.1.0`) } }],
    "actions/catalog": [onMain, { outputs: { changed: "true" } }],
    "actions/upgrade": [onConsumer, { outputs: { outcomes: expect.stringContaining('"created"') } }],
    // Its generators are in test/toolchains. Here it gets as far as reading the repository's releases.
    "actions/gen": [
      onMain,
      { errors: [{ message: expect.stringContaining("v9 is no release") }] },
      { language: "go", tags: "v9" },
    ],
  };
  const declared = source.git("ls-files", "*action.yml").split("\n").map(path.dirname);
  expect(Object.keys(cases).sort()).toEqual(declared.sort());
  for (const [uses, [job, result, inputs]] of Object.entries(cases)) {
    const step = await job.step({ uses, with: inputs, tree: download.dir });
    expect(step, `${uses}: ${step.log}`).toMatchObject(result);
  }

  const project = await install(`git+${pathToFileURL(origin.dir)}#${tag}`);
  const installed = project.path("node_modules/api-steward");
  // A build would have left bytecode, which no release has.
  expect(fs.readdirSync(`${installed}/dist/chunks`).filter((name) => name.endsWith(".bin"))).toEqual([]);
  expect(fs.existsSync(`${installed}/dist/types/index.d.ts`)).toBe(true);
  const linted = await run(repo.dir, project.path("node_modules/.bin/api-steward"), ["lint"]);
  expect(linted.code, linted.log).toBe(0);
});
