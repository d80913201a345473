import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { dispatch, pullRequest, schedule } from "../support/github/events.ts";
import type { HostedRepo } from "../support/github/repository.ts";
import type { Files } from "../support/repo.ts";
import { api, hostApis, invoices, orders } from "./support/apis.ts";
import { Job, type JobOptions } from "./support/job.ts";

const file = "catalog/catalog.yaml";
const branch = "api-steward/catalog/main";
const permissions = { contents: "write", "pull-requests": "write" } as const;

async function released(files: Files = {}, options: JobOptions = {}) {
  const { github, repo } = await hostApis(files);
  repo.tag(`${invoices}/v1.0.0`, "Lifecycle: deprecated").commit();
  const job = await Job.start(github, dispatch(repo), { permissions, ...options });
  const run = (inputs: Record<string, string> = {}) => job.step({ uses: "actions/catalog", with: inputs });
  return { github, repo, job, run };
}

function hook(repo: HostedRepo, script: string) {
  fs.writeFileSync(repo.path(".git/hooks/pre-receive"), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
}

describe("mode: commit", () => {
  test("commits the one file from a shallow checkout, and a rerun changes nothing", async () => {
    const { repo, job, run } = await released();
    fs.writeFileSync(path.join(job.workspace, "staged.txt"), "");
    await job.git("add", "staged.txt");

    const step = await run();

    expect(step).toMatchObject({ status: 0, outputs: { changed: "true", file, commit: repo.tip() } });
    expect(repo.git("show", "--format=%an", "--name-only")).toBe(`github-actions[bot]\n\n${file}`);
    // By these a later version knows the commit of a pull request that is still open.
    expect(repo.git("log", "-1", "--format=%ce %s")).toBe(
      "41898282+github-actions[bot]@users.noreply.github.com Update the API catalog",
    );
    expect(repo.git("show", `main:${file}`)).toMatch(/org: acme[^]*lifecycle: deprecated/);
    expect(await job.git("status", "--short")).toBe("A  staged.txt\n?? catalog/");
    expect(step.summary).toContain(`| \`${invoices}\` | added |`);
    expect(await run()).toMatchObject({ status: 0, outputs: { changed: "false", commit: "" } });
    expect(repo.tip()).toBe(step.outputs.commit);
  });

  test("makes the catalog again on top of a push that won the race, with that push's tag", async () => {
    const { repo, run } = await released();
    const rival = repo.commitOn("rival", { CODEOWNERS: "* @acme/rival\n" });
    repo.git("config", "receive.denyCurrentBranch", "ignore");
    const env = "env -u GIT_DIR -u GIT_QUARANTINE_PATH -u GIT_OBJECT_DIRECTORY";
    hook(
      repo,
      `rm hooks/pre-receive; ${env} sh -c 'git update-ref refs/heads/main rival; git tag ${orders}/v1.0.0'`,
    );

    const step = await run();

    expect(step.log).toContain("main has moved");
    expect([step.status, repo.tip("main^")]).toEqual([0, rival]);
    expect(repo.git("show", `main:${file}`)).toMatch(/acme\/rival[^]*orders\/v1/);
  });

  test("a protected branch is told of the other mode", async () => {
    const { repo, run } = await released();
    hook(repo, "echo 'GH006: Protected branch update failed' >&2; exit 1");

    const step = await run();

    expect([step.status, step.errors[0]?.message]).toEqual([
      1,
      expect.stringMatching(/GH006.*mode: pull-request/),
    ]);
  });

  test("pushes with its own token and reads sources with the other, from a sparse checkout that kept a third", async () => {
    const apx = { "apx.yaml": "version: 1\norg: acme\nrepo: apis\napi_sources: [{ repo: acme/authz }]\n" };
    const checkout = { persistCredentials: true, sparse: "nothing" };
    const { github, repo, run } = await released(apx, { permissions: { contents: "read" }, checkout });
    github.createRepo({ a: "" }, "acme/authz").tag("proto/iam/authz/v1.0.0");
    const token = github.issueToken(permissions);

    const refused = await run({ token, "upstream-token": "expired" });
    expect([refused.status, refused.errors[0]?.message]).toEqual([1, expect.stringContaining("left alone")]);

    const step = await run({
      token,
      "upstream-token": github.issueToken({ contents: "read" }),
      output: "all.yaml",
    });
    expect(step.errors).toEqual([]);
    expect(repo.git("show", "main:all.yaml")).toMatch(/description: openapi\/billing[^]*iam\/authz/);
    expect(repo.git("show", "--format=", "--name-only")).toBe("all.yaml");
  });

  test("a checkout on no branch commits to the default one", async () => {
    const { github, repo } = await released();
    const job = await Job.start(github, schedule(repo), { permissions });
    await job.git("switch", "--detach");

    expect((await job.step({ uses: "actions/catalog" })).outputs.commit).toBe(repo.tip());
  });
});

test("builds the site from the catalog that it made, with each release's changes", async () => {
  const curated = `modules:\n  - { id: ${invoices}, description: Curated words }\n`;
  const { repo, job, run } = await released({ "all.yaml": curated });
  repo.commit(api(invoices, "a", "b", "c", "refunds"));
  repo.tag(`${invoices}/v1.1.0`).commit(api(invoices, "a", "b", "c", "refunds", "credits"));
  repo.tag(`${invoices}/v1.2.0`);

  const step = await run({ site: "public", output: "all.yaml", "site-history": "1" });

  const read = (name: string) => fs.readFileSync(path.join(job.workspace, "public", name), "utf8");
  expect([step.status, step.warnings.filter(({ message }) => !message.includes("want of"))]).toEqual([0, []]);
  expect(read("catalog.yaml").trim()).toBe(repo.git("show", "main:all.yaml"));
  expect(read(`apis/${invoices}/index.html`)).toMatch(/Curated words[^]*GET \/credits/);
  expect(read(`apis/${invoices}/index.html`)).not.toContain("GET /refunds");
});

test("on a pull request it only checks", async () => {
  const { github, repo } = await released();
  const job = await Job.start(github, pullRequest(repo.propose({ a: "" })), { permissions });

  const step = await job.step({ uses: "actions/catalog" });

  expect(step).toMatchObject({ status: 1, outputs: { changed: "true" } });
  expect(step.errors[0]?.message).toContain("out of date");
  expect(await job.git("status", "--short")).toBe("");
  expect(
    (await job.step({ uses: "actions/catalog", with: { mode: "commit" } })).errors[0]?.message,
  ).toContain("on no branch");
});

describe("mode: pull-request", () => {
  const mode = { mode: "pull-request" };

  test("keeps one pull request: still when the base moves, updated for a release, closed when needless", async () => {
    const { repo, run } = await released();

    expect((await run(mode)).outputs).toMatchObject({
      changed: "true",
      "pull-request-url": `${repo.url}/pull/1`,
    });
    const first = repo.tip(branch);
    repo.commit({ "README.md": "" });
    expect((await run(mode)).calls).not.toContain("pulls/update");
    expect(repo.tip(branch)).toBe(first);

    repo.tag(`${orders}/v1.0.0`);
    await run(mode);
    expect(repo.tip(`${branch}^`)).toBe(repo.tip());
    expect(repo.pulls).toMatchObject([{ body: expect.stringContaining(orders) }]);

    await run();
    expect(await run(mode)).toMatchObject({ status: 0, outputs: { changed: "false" } });
    expect([repo.pulls[0]!.isOpen, repo.git("branch", "--list", branch)]).toEqual([false, ""]);
  });

  test("respects a refusal, and someone's commit", async () => {
    const { repo, run } = await released();
    await run(mode);
    const pull = repo.pulls[0]!;

    pull.isDeclined = true;
    expect((await run(mode)).log).toContain("declined");
    pull.isDeclined = false;
    const { head } = pull.push({ "note.txt": "" });
    repo.tag(`${orders}/v1.0.0`);

    expect((await run(mode)).warnings[0]?.message).toContain("Someone has committed");
    expect([repo.tip(branch), repo.pulls.length]).toEqual([head, 1]);
  });
});
