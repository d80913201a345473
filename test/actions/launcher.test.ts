import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { schedule } from "../support/github/events.ts";
import { Folder } from "../support/repo.ts";
import { hostApis } from "./support/apis.ts";
import { runWorkflow } from "./support/job.ts";
import { copySource, node24, projectRoot } from "./support/tree.ts";

test("the actions run under Node 24, which does not take over npm's scripts", () => {
  expect(execFileSync(node24, ["--version"], { encoding: "utf8" })).toMatch(/^v24\./);
  expect(fs.existsSync(path.join(projectRoot, "node_modules/.bin/node"))).toBe(false);
});

test("with no bundle and no npm, the launcher names the cure and leaves no half-made build", async () => {
  const { github, repo } = await hostApis();

  const step = await runWorkflow(github, schedule(repo), { tree: copySource(new Folder().dir) });

  expect(step.status).toBe(1);
  expect(step.errors[0]?.message).toMatch(/no bundle, and npm ci could not be started.*release tag/);
  expect(fs.readdirSync(step.job.temp).filter((name) => name.startsWith("api-steward"))).toEqual([]);
});
