import { describe, expect, test } from "vitest";
import { deletion, dispatch, mergeGroup, noCommit, push, schedule } from "../support/github/events.ts";
import { api, breaksOf, hostApis, invoices, orders } from "./support/apis.ts";
import { runWorkflow } from "./support/job.ts";

describe("push", () => {
  test("checks all the commits of a push to the default branch", async () => {
    const { github, repo } = await hostApis();
    const before = repo.tip();
    repo.commitOn("main", api(invoices, "a", "b"), { "README.md": "Docs" });

    const step = await runWorkflow(github, push(repo, before));

    expect(breaksOf(step)).toEqual(["invoices GET /c"]);
    expect(step.status).toBe(1);
  });

  test("makes no API call where nothing breaks", async () => {
    const { github, repo } = await hostApis();
    const before = repo.tip();
    repo.commit(api(invoices, "a", "b", "c", "d"));

    const step = await runWorkflow(github, push(repo, before));

    expect(step).toMatchObject({
      status: 0,
      calls: [],
      outputs: { ok: "true", breaking: "0", bump: "minor" },
    });
  });

  test("takes every API of the first push as new", async () => {
    const { github, repo } = await hostApis();
    repo.commit(api(invoices, "a"));

    const step = await runWorkflow(github, push(repo, noCommit));

    expect(step.report.apis.map(({ state }) => state)).toEqual(["new", "new"]);
    expect(step.status).toBe(0);
  });

  test("judges a working branch from where it left main, when it is new and afterwards", async () => {
    const { github, repo } = await hostApis();
    const first = repo.commitOn("work", api(invoices, "a", "b"));
    repo.commit(api(orders, "a", "b", "c", "d"));
    expect(breaksOf(await runWorkflow(github, push(repo, noCommit, "refs/heads/work")))).toEqual([
      "invoices GET /c",
    ]);

    repo.commit(api(orders, "a"));
    repo.onBranch("work", () => repo.git("rebase", "main"));
    const step = await runWorkflow(github, push(repo, first, "refs/heads/work", true));
    expect(breaksOf(step)).toEqual(["invoices GET /c"]);
  });

  test("judges a protected branch by its last push", async () => {
    const { github, repo } = await hostApis();
    const before = repo.commitOn("release", api(invoices, "a", "b"));
    repo.commitOn("release", api(orders, "b", "c"));

    const env = { GITHUB_REF_PROTECTED: "true" };
    const step = await runWorkflow(github, push(repo, before, "refs/heads/release"), { env });

    expect(breaksOf(step)).toEqual(["orders GET /a"]);
  });

  test("compares a force push to the default branch with what it replaced", async () => {
    const { github, repo } = await hostApis();
    const before = repo.commit(api(invoices, "a", "b", "c", "d"));
    repo.git("reset", "--hard", "HEAD~");
    repo.commit({ "README.md": "Docs" });

    const step = await runWorkflow(github, push(repo, before, "refs/heads/main", true));

    expect(breaksOf(step)).toEqual(["invoices GET /d"]);
  });

  test("says so where a force push's old commit is gone", async () => {
    const { github, repo } = await hostApis();
    repo.commit(api(invoices, "a", "b"));

    const step = await runWorkflow(github, push(repo, "1".repeat(40), "refs/heads/main", true));

    expect(breaksOf(step)).toEqual(["invoices GET /c"]);
    expect(step.warnings[0]?.message).toMatch(/force push replaced.*only the last commit/);
  });

  test("checks the commit of a pushed tag, and gets back the message that checkout dropped", async () => {
    const { github, repo } = await hostApis();
    repo.commit(api(invoices, "a", "b", "c", "d"));
    const ref = `refs/tags/${invoices}.1.0`;
    repo.tag(`${invoices}.1.0`, "The message");
    repo.commit(api(orders, "a"));

    const step = await runWorkflow(github, push(repo, noCommit, ref));

    expect(step.report.apis.map(({ id, bump }) => [id, bump])).toEqual([[invoices, "minor"]]);
    expect(await step.job.git("for-each-ref", "--format=%(contents)", ref)).toBe("The message");
  });

  test("has nothing to check where a branch is deleted", async () => {
    const { github, repo } = await hostApis();
    const before = repo.commit(api(invoices, "a"));

    const step = await runWorkflow(github, deletion(repo, "refs/heads/work", before));

    expect(step).toMatchObject({
      status: 0,
      calls: [],
      report: { apis: [] },
      outputs: { ok: "true", bump: "none" },
    });
  });
});

test("a checkout of another repository is checked by itself, whatever the event", async () => {
  const { github, repo } = await hostApis();
  const other = github.createRepo(api(orders, "a", "b"), "acme/other");
  other.commit(api(orders, "a"));

  const checkout = { origin: other.url, ref: "refs/heads/main" };
  const step = await runWorkflow(github, push(repo, repo.tip()), { checkout });

  expect(breaksOf(step)).toEqual(["orders GET /b"]);
});

test("merge_group checks the group against its base", async () => {
  const { github, repo } = await hostApis();
  const [, second] = repo.enqueue(
    "squash",
    repo.propose(api(orders, "a")),
    repo.propose(api(invoices, "a", "b")),
  );

  const step = await runWorkflow(github, mergeGroup(repo, second!));

  expect(breaksOf(step)).toEqual(["invoices GET /c"]);
  expect(repo.pulls.flatMap(({ comments }) => comments)).toEqual([]);
});

describe("with no commits of its own", () => {
  test.each([dispatch, schedule])("$name checks the default branch's last commit", async (start) => {
    const { github, repo } = await hostApis();
    repo.commitOn("main", api(orders, "a"), api(invoices, "a", "b"));

    expect(breaksOf(await runWorkflow(github, start(repo)))).toEqual(["invoices GET /c"]);
  });

  test("a manual run on a branch checks the whole branch", async () => {
    const { github, repo } = await hostApis();
    repo.commitOn("work", api(invoices, "a", "b"), { "README.md": "Docs" });
    repo.commit(api(orders, "a", "b", "c", "d"));

    expect(breaksOf(await runWorkflow(github, dispatch(repo, "refs/heads/work")))).toEqual([
      "invoices GET /c",
    ]);
  });
});
