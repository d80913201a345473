import { describe, expect, test } from "vitest";
import { noCommit, pullRequest, push } from "../support/github/events.ts";
import { api, breaksOf, hostApis, invoices, orders } from "./support/apis.ts";
import { Job, runWorkflow } from "./support/job.ts";

describe("the input against", () => {
  test("fetches the branch, tag or commit that it names", async () => {
    const { github, repo } = await hostApis();
    repo.commitOn("production", api(invoices, "a", "b", "c", "branch"));
    repo.onBranch("old", () => {
      repo.commit(api(invoices, "a", "b", "c", "light"));
      repo.tag("light");
      repo.commit(api(invoices, "a", "b", "c", "annotated"));
      repo.tag("annotated", "A message");
      repo.commit(api(invoices, "a", "b", "c", "commit"));
    });
    const job = await Job.start(github, pullRequest(repo.propose({ "README.md": "Docs" })));
    const cases = {
      "old~2": "light",
      production: "branch",
      "origin/production": "branch",
      light: "light",
      annotated: "annotated",
    };

    for (const [against, lost] of Object.entries({ ...cases, [repo.tip("old")]: "commit" })) {
      const step = await job.step({ with: { against } });
      expect(breaksOf(step), against).toEqual([`invoices GET /${lost}`]);
      expect(step.report.baseline?.name).toBe(against);
    }
    expect(breaksOf(await job.step({ with: { against: "production..." } }))).toEqual([]);
    expect(repo.pulls[0]?.comments).toEqual([]);
  });

  test("does not blame a branch for what main did since, where it names main", async () => {
    const { github, repo } = await hostApis();
    const pull = repo.propose(api(invoices, "a", "b"));
    const events = [pullRequest(pull), push(repo, noCommit, `refs/heads/${pull.branch}`)];
    repo.commit(api(orders, "a", "b", "c", "d"));

    for (const event of events) {
      expect(breaksOf(await runWorkflow(github, event, { with: { against: "main" } }))).toEqual([
        "invoices GET /c",
      ]);
    }
  });

  test("does not compare a push to main with itself, where it names main", async () => {
    const { github, repo } = await hostApis();
    const before = repo.tip();
    repo.commit(api(invoices, "a", "b"));

    const step = await runWorkflow(github, push(repo, before), { with: { against: "origin/main" } });

    expect(breaksOf(step)).toEqual(["invoices GET /c"]);
  });

  test("takes the zeros of a new branch's `before` for no input", async () => {
    const { github, repo } = await hostApis();
    repo.commitOn("work", api(invoices, "a", "b"));

    const step = await runWorkflow(github, push(repo, noCommit, "refs/heads/work"), {
      with: { against: noCommit },
    });

    expect(breaksOf(step)).toEqual(["invoices GET /c"]);
  });

  test("takes each API's newest tag for latest-release, but not the tag being pushed", async () => {
    const { github, repo } = await hostApis();
    repo.tag(`${invoices}.0.0`).tag(`${orders}.0.0`);
    repo.commit(api(invoices, "a", "b", "c", "d"));
    repo.tag(`${invoices}.1.0`, "Release");
    repo.commitOn("main", api(invoices, "a", "b", "c"), { "README.md": "Docs" });
    repo.tag(`${invoices}.2.0`, "Release");

    const event = push(repo, noCommit, `refs/tags/${invoices}.2.0`);
    const step = await runWorkflow(github, event, { with: { against: "latest-release" } });

    expect(breaksOf(step)).toEqual(["invoices GET /d"]);
    expect(await step.job.git("tag", "--points-at", "HEAD")).toBe(`${invoices}.2.0`);
  });
});

describe("release tags", () => {
  test("give the lifecycle and the next version, and come without history or other tags", async () => {
    const { github, repo } = await hostApis();
    const unneeded = repo.tip();
    repo.tag("deployed-on-monday");
    repo.commit({ "README.md": "Docs" });
    repo.tag(`${invoices}.4.0`, "Release\n\nLifecycle: deprecated\nSunset: 2099-01-01");
    repo.commit({ "README.md": "More docs" });

    const step = await runWorkflow(github, pullRequest(repo.propose(api(invoices, "a", "b", "c", "d"))));

    expect(step.report.apis).toMatchObject([
      { lifecycle: "deprecated", sunset: "2099-01-01", nextVersion: "v1.5.0" },
    ]);
    expect(await step.job.git("tag")).toBe(`${invoices}.4.0`);
    await expect(step.job.git("cat-file", "-e", unneeded)).rejects.toThrow();
  });

  test("do not cut the history that the checkout asked for", async () => {
    const { github, repo } = await hostApis();
    const before = repo.commitOn("main", {}, {}, {}, {}, {});
    repo.tag(`${invoices}.0.0`, "Release");
    repo.commit(api(invoices, "a", "b", "c", "d"));

    const step = await runWorkflow(github, push(repo, before), { checkout: { depth: 5 } });

    expect(step.report.apis[0]?.nextVersion).toBe("v1.1.0");
    expect(await step.job.git("rev-list", "--count", "HEAD")).toBe("5");
  });

  test("wait until an API is touched, where there are many", async () => {
    const { github, repo } = await hostApis();
    for (let minor = 0; minor < 60; minor++)
      repo.write({ [`.git/refs/tags/${invoices}.${minor}.0`]: `${repo.tip()}\n` });

    const docs = await runWorkflow(github, pullRequest(repo.propose({ "README.md": "Docs" })));
    const addition = await runWorkflow(github, pullRequest(repo.propose(api(invoices, "a", "b", "c", "d"))));

    expect(docs.status).toBe(0);
    expect(await docs.job.git("tag")).toBe("");
    expect(addition.report.apis[0]?.nextVersion).toBe("v1.60.0");
  });
});
