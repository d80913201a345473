import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { expect, test } from "vitest";
import { templates } from "../../../src/setup/workflows/templates.ts";
import { kinds } from "../../../src/setup/workflows/stamp.ts";
import { Repo } from "../../support/repo.ts";
import { cli } from "../../support/run.ts";

const root = new URL("../../../", import.meta.url);

/** With no file named, it reads all of the repository's workflows. */
function actionlint(cwd: string | URL) {
  const { error, status, stdout, stderr } = spawnSync("actionlint", ["-oneline"], { cwd, encoding: "utf8" });
  if (error) throw error;
  return { status, output: stdout + stderr };
}

const clean = { status: 0, output: "" };

test.each(kinds)("passes what sync writes for a %s repository", async (kind) => {
  const repo = new Repo().write({ "ours.yml": "" });
  const args = ["--kind", kind, "--action-ref", "acme/api-steward@v0", "--settings", "ours.yml"];
  expect((await cli(repo, ["workflows", "sync", ...args])).code).toBe(0);
  expect(actionlint(repo.dir)).toEqual(clean);
});

test("passes every template as GitHub fills it in, and would not pass a fault", () => {
  const repo = new Repo();
  for (const name of Object.keys(templates)) {
    const template = fs.readFileSync(new URL(`workflows-templates/${name}`, root), "utf8");
    repo.write({ [`.github/workflows/${name}`]: template.replaceAll("$default-branch", "main") });
  }
  expect(actionlint(repo.dir)).toEqual(clean);

  const promote = ".github/workflows/api-promote.yml";
  repo.write({
    [promote]: fs.readFileSync(repo.path(promote), "utf8").replace("inputs.sunset", "inputs.sunrise"),
  });
  expect(actionlint(repo.dir)).toEqual({
    status: 1,
    output: expect.stringContaining('"sunrise" is not defined'),
  });
});

test("passes this repository's own workflows", () => {
  expect(actionlint(root)).toEqual(clean);
});
