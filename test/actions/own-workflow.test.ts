import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { pullRequest } from "../support/github/events.ts";
import { GitHub } from "../support/github/server.ts";
import { runWorkflow } from "./support/job.ts";
import { projectRoot } from "./support/tree.ts";

const read = (file: string) => fs.readFileSync(path.join(projectRoot, file), "utf8");

test("this repository's own workflow finds a break in the examples, and none elsewhere", async () => {
  const { permissions, jobs } = parse(read(".github/workflows/examples.yml"));
  const { uses, with: inputs } = jobs.check.steps.at(-1);
  const file = "examples/openapi/billing/invoices/v1/invoices.yaml";
  const edited = read(file).replace("required: [id, amount]", "required: [id, amount, currency]");
  const github = await GitHub.start();
  const repo = github.createRepo({ [file]: read(file), "test/a.yaml": read(file) });
  const pull = repo.propose({ [file]: edited, "test/a.yaml": edited });

  const step = await runWorkflow(github, pullRequest(pull), { permissions, uses, with: inputs });

  expect([uses, step.outputs.breaking, pull.comments.length]).toEqual(["./", "1", 1]);
});
