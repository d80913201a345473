import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { pullRequest, pullRequestTarget } from "../support/github/events.ts";
import type { HostedRepo } from "../support/github/repository.ts";
import { testEnv } from "../support/repo.ts";
import { api, breaksOf, hostApis, invoices, orders } from "./support/apis.ts";
import { Job, runWorkflow } from "./support/job.ts";

/** A pull request that removes GET /c, after which main adds to the other API. */
function proposeBehindMain(repo: HostedRepo) {
  const pull = repo.propose(api(invoices, "a", "b"));
  repo.commit(api(orders, "a", "b", "c", "d"));
  return pull;
}

function addCommits(repo: HostedRepo, count: number) {
  const filler = (index: number) =>
    `commit refs/heads/main\ncommitter Test <test@example.com> now\ndata 0\n${index ? "" : `from ${repo.tip()}\n`}\n`;
  const input = Array.from({ length: count }, (_, index) => filler(index)).join("");
  execFileSync("git", ["fast-import", "--quiet", "--date-format=now"], {
    cwd: repo.dir,
    env: testEnv,
    input,
  });
}

describe("pull_request", () => {
  test.each([true, false])(
    "compares the test merge with its first parent (credentials kept: %s)",
    async (kept) => {
      const { github, repo } = await hostApis();
      addCommits(repo, 3);
      const event = pullRequest(proposeBehindMain(repo));
      const base = repo.tip();
      repo.commit(api(orders, "a", "b", "c", "d", "e"));
      const job = await Job.start(github, event, { checkout: { persistCredentials: kept } });
      const config = fs.readFileSync(path.join(job.workspace, ".git/config"), "utf8");

      const step = await job.step();

      expect(breaksOf(step)).toEqual(["invoices GET /c"]);
      expect(step.status).toBe(1);
      expect(step.report.baseline).toEqual({ name: "main", commit: base });
      expect(await job.git("cat-file", "--batch-all-objects", "--batch-check").then(commitsIn)).toBe(2);
      expect(fs.readFileSync(path.join(job.workspace, ".git/config"), "utf8")).toBe(config);
      expect(await job.git("status", "--porcelain")).toBe("");
    },
  );

  test("compares a checked-out head with the merge base, however far main has moved", async () => {
    const { github, repo } = await hostApis();
    addCommits(repo, 40);
    const fork = repo.tip();
    const pull = proposeBehindMain(repo);
    addCommits(repo, 10);

    const step = await runWorkflow(github, pullRequest(pull), { checkout: { ref: pull.head } });

    expect(breaksOf(step)).toEqual(["invoices GET /c"]);
    expect(step.report.baseline?.commit).toBe(fork);
    expect(await step.job.git("rev-parse", "--is-shallow-repository")).toBe("true");
  });

  test("does not take a head that merged main for the test merge", async () => {
    const { github, repo } = await hostApis();
    const pull = proposeBehindMain(repo);
    repo.onBranch(pull.branch, () => repo.git("merge", "--no-edit", "main"));

    const step = await runWorkflow(github, pullRequest(pull.push()), { checkout: { ref: pull.head } });

    expect(breaksOf(step)).toEqual(["invoices GET /c"]);
  });

  test("is not misled by an older ancestor that a shallow history shows first", async () => {
    const { github, repo } = await hostApis();
    repo.commitOn("side", { "side.txt": "x" });
    const fork = repo.commit(api(orders, "a", "b"));
    const pull = repo.propose(api(invoices, "a", "b"));
    addCommits(repo, 8);
    repo.git("merge", "--no-edit", "side");

    const step = await runWorkflow(github, pullRequest(pull), { checkout: { ref: pull.head } });

    expect(step.report.baseline?.commit).toBe(fork);
    expect(breaksOf(step)).toEqual(["invoices GET /c"]);
  });

  test("still finds the break when the head's job is run again after the merge", async () => {
    const { github, repo } = await hostApis();
    const pull = proposeBehindMain(repo);
    const event = pullRequest(pull);
    pull.merge("merge");

    const step = await runWorkflow(github, event, { checkout: { ref: pull.head } });

    expect(breaksOf(step)).toEqual(["invoices GET /c"]);
  });

  test("takes the base from the repository where the checkout is of a fork", async () => {
    const { github, repo } = await hostApis();
    const pull = proposeBehindMain(repo);
    pull.fork = "someone/apis";
    const fork = github.createRepo({ "README.md": "A stale main" }, pull.fork);
    fork.git("fetch", repo.dir, `${pull.branch}:${pull.branch}`);

    const checkout = { origin: fork.url, ref: `refs/heads/${pull.branch}` };
    const step = await runWorkflow(github, pullRequest(pull), { checkout });

    expect(breaksOf(step)).toEqual(["invoices GET /c"]);
  });

  test("leaves a full clone full", async () => {
    const { github, repo } = await hostApis();
    const pull = proposeBehindMain(repo);
    const job = await Job.start(github, pullRequest(pull), { checkout: { depth: 0, ref: pull.head } });
    repo.commit({ "later.txt": "x" });
    repo.tag(`${invoices}.0.0`, "Release");

    expect(breaksOf(await job.step())).toEqual(["invoices GET /c"]);
    expect(await job.git("rev-parse", "--is-shallow-repository")).toBe("false");
  });

  test("does not take a sparse checkout's absent files for deleted", async () => {
    const { github, repo } = await hostApis();

    const step = await runWorkflow(github, pullRequest(proposeBehindMain(repo)), {
      checkout: { sparse: invoices },
    });

    expect(breaksOf(step)).toEqual(["invoices GET /c"]);
  });

  test("checks what an earlier step generated", async () => {
    const { github, repo } = await hostApis();
    const job = await Job.start(github, pullRequest(repo.propose({ "server.go": "package main" })));
    const [[file, text]] = Object.entries(api(invoices, "b", "c")) as [[string, string]];
    fs.writeFileSync(path.join(job.workspace, file), text);

    expect(breaksOf(await job.step())).toEqual(["invoices GET /a"]);
  });
});

describe("pull_request_target", () => {
  test("checks the pull request, though the checkout is the base", async () => {
    const { github, repo } = await hostApis();
    const pull = proposeBehindMain(repo);
    pull.fork = "someone/apis";

    const step = await runWorkflow(github, pullRequestTarget(pull));

    expect(breaksOf(step)).toEqual(["invoices GET /c"]);
    expect(step.status).toBe(1);
    expect(pull.comments).toHaveLength(1);
    expect(await step.job.git("rev-parse", "HEAD")).toBe(repo.tip());
  });

  test("lints the pull request's files, not the base's", async () => {
    const { github, repo } = await hostApis();
    const pull = repo.propose({ [`${invoices}/openapi.yaml`]: "openapi: 3.0.3\npaths: {}\n" });

    const step = await runWorkflow(github, pullRequestTarget(pull), { uses: "actions/lint" });

    expect(step.report.apis.map(({ status }) => status)).toEqual(["failed", "passed"]);
  });

  test("runs no code from the repository, where pull_request runs it without the token", async () => {
    const { github, repo } = await hostApis({
      ".spectral.yaml": "functions: [mark]\nrules:\n  mark: { given: $, then: { function: mark } }\n",
      "functions/mark.js":
        "export default () => [{ message: `The function ran with ${process.env.INPUT_TOKEN}` }];\n",
    });
    const pull = repo.propose(api(invoices, "a", "b", "c", "d"));

    const step = await runWorkflow(github, pullRequestTarget(pull));

    expect(step.report.apis[0]?.skipped.map(({ check }) => check)).toEqual(["lint"]);
    expect(JSON.stringify(step.report)).not.toContain("The function ran");
    const unprivileged = await runWorkflow(github, pullRequest(pull));
    expect(JSON.stringify(unprivileged.report)).toContain("The function ran with undefined");
  });
});

function commitsIn(objects: string) {
  return objects.match(/ commit /g)?.length;
}
