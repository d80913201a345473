import { execFile } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { pullRequest } from "../support/github/events.ts";
import { listen } from "../support/github/listen.ts";
import { Folder } from "../support/repo.ts";
import { api, breaksOf, hostApis, invoices, ledger, orders } from "../actions/support/apis.ts";
import { Job } from "../actions/support/job.ts";
import { copySource } from "../actions/support/tree.ts";
import { npmEnv } from "./support.ts";

test("this repository's own workflow builds a ref that has no bundle, once for all the job's steps", async () => {
  const tree = copySource(new Folder().dir);
  const files = fs.readdirSync(tree);
  const { permissions, jobs } = parse(fs.readFileSync(`${tree}/.github/workflows/examples.yml`, "utf8"));
  const { uses, with: inputs } = jobs.check.steps.at(-1);
  const example = `examples/${invoices}`;
  const { github, repo } = await hostApis(api(example, "a", "b", "c"));
  const pull = repo.propose({ ...api(example, "a", "b"), ...api(orders, "a") });
  const job = await Job.start(github, pullRequest(pull), { permissions });

  const first = await job.step({ tree, uses, with: inputs, env: { ...npmEnv, NODE_ENV: "production" } });
  // This step has no npm, so it passes only on the first one's build.
  const second = await job.step({ tree, uses: "actions/lint" });

  expect(breaksOf(first)).toEqual(["invoices GET /c"]);
  expect(pull.comments[0]?.body).toContain("1 breaking change");
  expect(second.outputs.ok).toBe("true");
  expect(fs.readdirSync(tree)).toEqual(files);
  const builds = fs.readdirSync(job.temp).map((name) => path.join(job.temp, name, "node_modules"));
  const installed = builds.filter((folder) => fs.existsSync(folder));
  expect(installed).toHaveLength(1);
  for (const unneeded of ["@octokit/openapi", "@bufbuild/buf", "probot"])
    expect(fs.existsSync(path.join(installed[0]!, unneeded))).toBe(false);
});

test("the real buf package passes its checksum, and is downloaded once", async () => {
  const folder = new Folder();
  const requests: string[] = [];
  const registry = await listen(async (request, response) => {
    requests.push(request.url!);
    const [, name, version] = /^\/(.+)\/-\/.+-([\d.]+)\.tgz$/.exec(request.url!)!;
    const packed = await promisify(execFile)(
      "npm",
      ["pack", "--silent", "--prefer-offline", `${name}@${version}`],
      {
        cwd: folder.dir,
      },
    );
    fs.createReadStream(folder.path(packed.stdout.trim())).pipe(response);
  });
  const { github, repo } = await hostApis(ledger("id", "memo"));
  const job = await Job.start(github, pullRequest(repo.propose(ledger("id"))));

  for (const uses of [".", "actions/breaking"]) {
    const step = await job.step({ uses, env: { npm_config_registry: registry } });
    expect(step.outputs, step.log).toMatchObject({ ok: "false", breaking: "1" });
  }
  expect(requests).toHaveLength(1);
});
