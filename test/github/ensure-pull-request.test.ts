import { expect, test } from "vitest";
import { connect } from "../../src/github/connect.ts";
import { ensurePullRequest } from "../../src/github/ensure-pull-request.ts";
import { GitHub } from "../support/github/server.ts";
import type { Access } from "../support/github/tokens.ts";

async function setUp(access: Access = "write") {
  const github = await GitHub.start();
  const repo = github.createRepo({ "a.txt": "a" });
  const head = repo.commitOn("topic", { "a.txt": "b" });
  const octokit = connect(github.issueToken({ "pull-requests": access }), github.apiUrl);
  const wanted = { branch: "topic", base: "main", title: "Title", body: "Body\n", head };
  const ensure = (change = {}) =>
    ensurePullRequest({ octokit, owner: "acme", repo: "apis" }, { ...wanted, ...change });
  return { github, repo, ensure };
}

test("opens one pull request, and then writes only a difference", async () => {
  const { github, repo, ensure } = await setUp();
  expect(await ensure()).toEqual({ outcome: "created", number: 1, url: `${repo.url}/pull/1` });
  expect((await ensure()).outcome).toBe("unchanged");
  expect(github.calls).not.toContain("pulls/update");
  expect((await ensure({ body: "Other" })).outcome).toBe("updated");
  expect(repo.pulls.map(({ body }) => body)).toEqual(["Other"]);
});

test("two runs at once open one", async () => {
  const { repo, ensure } = await setUp();
  const results = await Promise.all([ensure(), ensure()]);
  expect(results.map(({ outcome }) => outcome).sort()).toEqual(["created", "unchanged"]);
  expect(repo.pulls).toHaveLength(1);
});

test("a closed one stays closed until the branch changes", async () => {
  const { repo, ensure } = await setUp();
  await ensure();
  repo.pulls[0]!.isDeclined = true;
  expect((await ensure()).outcome).toBe("declined");
  const head = repo.commitOn("topic", { "a.txt": "c" });
  expect(await ensure({ head })).toMatchObject({ outcome: "created", number: 2 });
});

test("names the permission that is missing", async () => {
  const { ensure } = await setUp("read");
  await expect(ensure()).rejects.toThrow("pull-requests: write");
});
