import { expect, test } from "vitest";
import { pullRequest } from "../support/github/events.ts";
import { api, hostApis, invoices } from "./support/apis.ts";
import { Job, runWorkflow } from "./support/job.ts";

const marker = "<!-- api-steward comment: check -->";

test("one comment follows the pull request: red, unchanged, green, and then untouched", async () => {
  const { github, repo } = await hostApis();
  const pull = repo.propose(api(invoices, "a", "b"));
  const job = await Job.start(github, pullRequest(pull));
  await job.step();
  const { id, body } = pull.comments[0]!;
  expect(body.startsWith(`${marker}\n### ❌`)).toBe(true);
  expect(body).toContain(`${repo.url}/blob/${repo.tip()}/${invoices}/openapi.yaml#L`);

  expect((await job.step()).calls).toEqual(["pulls/get", "issues/list-comments", "issues/list-comments"]);

  await runWorkflow(github, pullRequest(pull.push(api(invoices, "a", "b", "c", "d"))));
  expect(pull.comments).toMatchObject([{ id, body: expect.stringContaining("### ✅") }]);
  expect(pull.comments[0]?.body).toContain(invoices);

  await runWorkflow(github, pullRequest(pull.push(api(invoices, "a", "b", "c"))));
  expect(pull.comments).toMatchObject([{ id, body: expect.not.stringContaining(invoices) }]);
});

test.each([".", "actions/lint", "actions/breaking"])(
  "%s starts none where no API is touched",
  async (uses) => {
    const { github, repo } = await hostApis();
    const pull = repo.propose({ "README.md": "Docs" });

    const step = await runWorkflow(github, pullRequest(pull), { uses });

    expect(step).toMatchObject({
      status: 0,
      calls: ["issues/list-comments"],
      outputs: { ok: "true", bump: "none" },
    });
    expect(step.summary).not.toBe("");
  },
);

test("each action, folder and key has its own comment", async () => {
  const { github, repo } = await hostApis();
  const pull = repo.propose(api(invoices, "a", "b"));
  const job = await Job.start(github, pullRequest(pull));

  await job.step();
  await job.step({ uses: "actions/lint" });
  await job.step({ uses: "actions/breaking", with: { "working-directory": "./openapi/billing/" } });
  await job.step({ uses: "actions/breaking", with: { "working-directory": "openapi/billing" } });
  await job.step({ with: { "comment-key": "a --> b" } });

  expect(pull.comments.map(({ body }) => body.split("\n")[0])).toEqual(
    ["check", "lint", "breaking%3Aopenapi%2Fbilling", "a%20--%3E%20b"].map((key) =>
      marker.replace("check", key),
    ),
  );
});

test("comment: never leaves comments alone", async () => {
  const { github, repo } = await hostApis();
  const event = pullRequest(repo.propose(api(invoices, "a", "b", "c", "d")));

  expect(await runWorkflow(github, event, { with: { comment: "never" } })).toMatchObject({
    status: 0,
    calls: [],
  });
});

test.each(["github-actions[bot]", "our-app[bot]", "machine-user"])(
  "as %s, edits its own comment on a later page and no look-alike",
  async (login) => {
    const { github, repo } = await hostApis();
    const pull = repo.propose(api(invoices, "a", "b"));
    pull.comment("someone", `${marker}\nAll is well`);
    pull.comment("other-app[bot]", `${marker}\nAll is well`);
    pull.comment(login, `A quotation:\n${marker}`);
    for (let index = 0; index < 120; index++) pull.comment("someone", "Talk");
    const others = structuredClone(pull.comments);
    const own = pull.comment(login, `${marker}\nOld`);

    const token = github.issueToken({ contents: "read", "pull-requests": "write" }, login);
    await runWorkflow(github, pullRequest(pull), { with: { token } });

    expect(pull.comments).toEqual([...others, own]);
    expect(own.body).toContain("### ❌");
  },
);

test("a late run does not overwrite a newer commit's comment", async () => {
  const { github, repo } = await hostApis();
  const pull = repo.propose(api(invoices, "a", "b", "c", "d"));
  const late = await Job.start(github, pullRequest(pull));
  await runWorkflow(github, pullRequest(pull.push(api(invoices, "a"))));

  expect((await late.step()).status).toBe(0);
  expect(pull.comments).toMatchObject([{ body: expect.stringContaining("### ❌") }]);
});

test.each([
  [0, ["a", "b", "c", "d"]],
  [1, ["a"]],
])("a fork's refused comment is a warning, and the status stays %i", async (status, names) => {
  const { github, repo } = await hostApis();
  const pull = repo.propose(api(invoices, ...names));
  pull.fork = "someone/apis";

  const step = await runWorkflow(github, pullRequest(pull));

  expect(step.status).toBe(status);
  expect(step.warnings.at(-1)?.message).toMatch(/Could not comment.*pull-requests: write/);
  expect(step.summary).toContain(invoices);
  expect(pull.comments).toEqual([]);
});

test("a failure to do the job takes the place of a green comment", async () => {
  const { github, repo } = await hostApis();
  const pull = repo.propose(api(invoices, "a", "b", "c", "d"));
  const job = await Job.start(github, pullRequest(pull));
  await job.step();

  await job.step({ with: { against: "@everyone" } });

  expect(pull.comments).toMatchObject([
    { body: expect.stringMatching(/could not be checked[^]*`@everyone`/) },
  ]);
  expect(pull.comments[0]?.body).not.toContain("✅");
});

test("a huge report shrinks to fit, and links to the run", async () => {
  const names = Array.from({ length: 1500 }, (_, index) => `resource-number-${index}`);
  const { github, repo } = await hostApis(api(invoices, "a", ...names));
  const pull = repo.propose(api(invoices, "a"));

  const step = await runWorkflow(github, pullRequest(pull));

  expect(step.outputs.breaking).toBe("1500");
  expect(pull.comments[0]?.body).toContain(`${repo.url}/actions/runs/7`);
});
