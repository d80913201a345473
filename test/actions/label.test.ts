import { describe, expect, test } from "vitest";
import { mergeGroup, noCommit, pullRequest, push } from "../support/github/events.ts";
import { spec } from "../support/specs.ts";
import { api, breaksOf, hostApis, invoices, label, orders } from "./support/apis.ts";
import { Job, runWorkflow } from "./support/job.ts";

const methods = ["merge", "squash", "rebase"] as const;

describe("on a pull request", () => {
  test("is read as it is now, not as the event had it", async () => {
    const { github, repo } = await hostApis();
    const pull = repo.propose(api(invoices, "a", "b"));
    const beforeLabel = pullRequest(pull);
    pull.label(label, "first").unlabel(label).label(label, "second").label("bug", "third");
    const afterLabel = pullRequest(pull);

    const accepted = await runWorkflow(github, beforeLabel);
    expect(breaksOf(accepted)).toEqual(["invoices GET /c (accepted by second)"]);
    expect(accepted).toMatchObject({ status: 0, outputs: { ok: "true", breaking: "1", bump: "major" } });

    pull.unlabel(label);
    expect((await runWorkflow(github, afterLabel)).status).toBe(1);
  });

  test("counts where nobody can tell who applied it", async () => {
    const { github, repo } = await hostApis();
    const pull = repo.propose(api(invoices, "a", "b")).label(label);

    const step = await runWorkflow(github, pullRequest(pull), { permissions: { contents: "read" } });

    expect(breaksOf(step)).toEqual([`invoices GET /c (accepted by the label ${label})`]);
    expect(step.status).toBe(0);
  });

  test("outlasts a passing outage", async () => {
    const { github, repo } = await hostApis();
    github.failOnce("pulls/get", 502);

    const step = await runWorkflow(github, pullRequest(repo.propose(api(invoices, "a", "b")).label(label)));

    expect(step.status).toBe(0);
  });
});

describe("on a push", () => {
  test.each(methods)("covers its own pull request's breaks and no others (%s)", async (method) => {
    const { github, repo } = await hostApis({ ...api("openapi/shop/carts/v1", "a", "b") });
    const before = repo.tip();
    const unlabelled = repo.propose(api(orders, "a", "b"));
    repo.commit(api("openapi/shop/carts/v1", "a"));
    const labelled = repo
      .propose(api(invoices, "a", "b"), api(invoices, "a"), { "README.md": "Docs" })
      .label(label);
    unlabelled.merge(method);
    labelled.merge(method);
    repo.commit(api(invoices, "d"));

    const step = await runWorkflow(github, push(repo, before));

    expect(breaksOf(step).sort()).toEqual([
      "carts GET /b",
      "invoices GET /a",
      "invoices GET /b (accepted by maintainer)",
      "invoices GET /c (accepted by maintainer)",
      "orders GET /c",
    ]);
    expect(step.status).toBe(1);
  });

  test("passes the merge of a labelled pull request in two calls", async () => {
    const { github, repo } = await hostApis();
    const before = repo.tip();
    repo
      .propose(api(invoices, "a", "b"), { "README.md": "Docs" })
      .label(label)
      .merge("merge");

    const step = await runWorkflow(github, push(repo, before));

    expect(step.status).toBe(0);
    expect(step.calls).toEqual(["repos/list-pull-requests-associated-with-commit", "issues/list-events"]);
  });

  test("covers the branch of an open pull request", async () => {
    const { github, repo } = await hostApis();
    const pull = repo.propose(api(invoices, "a", "b"), { "README.md": "Docs" }).label(label);

    expect((await runWorkflow(github, push(repo, noCommit, `refs/heads/${pull.branch}`))).status).toBe(0);
  });

  test("leaves the break standing, and says why, where the job may not read pull requests", async () => {
    const { github, repo } = await hostApis();
    const before = repo.tip();
    repo
      .propose(api(invoices, "a", "b"))
      .label(label)
      .merge("squash");

    const step = await runWorkflow(github, push(repo, before), { permissions: { contents: "read" } });

    expect(step.status).toBe(1);
    expect(step.warnings[0]?.message).toContain("pull-requests: read");
  });
});

describe("in a merge queue", () => {
  test.each(methods)("covers its own entry's breaks and no others (%s)", async (method) => {
    const { github, repo } = await hostApis();
    const unlabelled = repo.propose(api(orders, "a", "b"));
    const labelled = repo.propose(api(invoices, "a", "b"), { "README.md": "Docs" }).label(label);
    const groups = repo.enqueue(method, unlabelled, labelled, repo.propose({ "last.txt": "x" }));
    expect((await runWorkflow(github, mergeGroup(repo, groups[1]!))).status).toBe(0);

    const whole = { ...groups[2]!, base_sha: repo.tip() };
    const job = await Job.start(github, mergeGroup(repo, whole));
    const expected = ["invoices GET /c (accepted by maintainer)", "orders GET /c"];
    expect(breaksOf(await job.step())).toEqual(expected);

    unlabelled.merge(groups[0]!);
    expect(breaksOf(await job.step())).toEqual(expected);
  });
});

test("an acceptance holds against the latest release until the next one", async () => {
  const { github, repo } = await hostApis();
  repo.tag(`${invoices}.0.0`, "Release").tag(`${orders}.0.0`);
  repo
    .propose(api(invoices, "a", "b"))
    .label(label)
    .merge("squash");
  repo.commit({ "README.md": "Docs" });

  const event = pullRequest(repo.propose(api(invoices, "a")));
  const step = await runWorkflow(github, event, { with: { against: "latest-release" } });

  expect(breaksOf(step).sort()).toEqual(["invoices GET /b", "invoices GET /c (accepted by maintainer)"]);
});

test("against the latest release, a label covers its own pull request's breaks and not the main branch's", async () => {
  const { github, repo } = await hostApis();
  repo.tag(`${invoices}.0.0`, "Release").tag(`${orders}.0.0`);
  repo.commit(api(invoices, "a", "b"));

  const event = pullRequest(repo.propose(api(invoices, "a")).label(label));
  const step = await runWorkflow(github, event, { with: { against: "latest-release" } });

  expect(breaksOf(step).sort()).toEqual(["invoices GET /b (accepted by maintainer)", "invoices GET /c"]);
});

test.each([
  [true, 0],
  [false, 1],
])("two steps that narrow one limit pass a push only if both are labelled (%s)", async (both, status) => {
  const limited = (maxLength) => ({
    "a.yaml": spec({ schema: `{ type: string, maxLength: ${maxLength} }` }),
  });
  const { github, repo } = await hostApis(limited(100));
  const before = repo.tip();
  repo
    .propose(limited(50))
    .label(both ? label : "bug")
    .merge("squash");
  repo.propose(limited(20)).label(label).merge("squash");

  expect((await runWorkflow(github, push(repo, before))).status).toBe(status);
});
