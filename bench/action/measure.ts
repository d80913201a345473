// The runs of bench/suites/action.js. They are under Vitest, as the stand-in for GitHub needs it.
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import { bufPlatform, bufVersion } from "../../src/host/buf-release.ts";
import { Job } from "../../test/actions/support/job.ts";
import { node24, projectRoot } from "../../test/actions/support/tree.ts";
import { pullRequest } from "../../test/support/github/events.ts";
import { GitHub } from "../../test/support/github/server.ts";
import { Folder } from "../../test/support/repo.ts";

const { FIGURES_FOLDER: folder = "", ROUNDS: rounds, GNU_TIME: gnuTime = "" } = process.env;
const example = (file: string) => fs.readFileSync(path.join(projectRoot, "examples", file), "utf8");
const [invoices, ledger] = [
  "openapi/billing/invoices/v1/invoices.yaml",
  "proto/payments/ledger/v1/ledger.proto",
];
const edits = {
  openapi: {
    [invoices]: example(invoices).replace("required: [id, amount]", "required: [id, amount, currency]"),
  },
  proto: { [ledger]: example(ledger).replace(/ string (\w+) = 1;/, " bool $1 = 1;") },
};

test.each(Object.entries(edits))("%s", async (name, edit) => {
  const github = await GitHub.start();
  const repo = github.createRepo({ [invoices]: example(invoices), [ledger]: example(ledger) });
  for (const file of [invoices, ledger]) repo.tag(`${path.dirname(file)}/v1.0.0`, "Lifecycle: stable");
  repo.commit({ "README.md": "Later than the releases." });
  const cache = new Folder({ "empty.js": "" });
  const buf = cache.path(`api-steward/buf/${bufVersion}/${bufPlatform()}/buf`);
  fs.mkdirSync(path.dirname(buf), { recursive: true });
  fs.symlinkSync(path.join(projectRoot, `node_modules/@bufbuild/buf-${bufPlatform()}/bin/buf`), buf);
  const timed = (who: string) =>
    ["--quiet", "--append", "--format=%e %U %S %M", `--output=${folder}/${name}-${who}`] as const;

  for (let round = 0; round <= Number(rounds); round++) {
    const pull = repo.propose(edit);
    const job = await Job.start(github, pullRequest(pull));
    const step = await job.step({
      under: [gnuTime, ...timed("ours")],
      env: { RUNNER_TOOL_CACHE: cache.dir },
    });
    expect([step.outputs.breaking, pull.comments.length], step.log).toEqual(["1", 1]);
    execFileSync(gnuTime, [...timed("peer"), node24, cache.path("empty.js")], { env: {} });
  }
});
