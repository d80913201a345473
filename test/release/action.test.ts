import { expect, test } from "vitest";
import { type JobOptions, runWorkflow } from "../actions/support/job.ts";
import { dispatch, pullRequest, push, type WorkflowEvent } from "../support/github/events.ts";
import { GitHub } from "../support/github/server.ts";
import { file, id, order } from "./support.ts";

const label = "api-break-accepted";

async function start() {
  const github = await GitHub.start();
  const repo = github.createRepo({ [file]: order(["a", "b", "c"]) }).tag(`${id}/v1.0.0`);
  const run = (
    event: WorkflowEvent,
    inputs: Record<string, string> = {},
    permissions: JobOptions["permissions"] = { contents: "write", "pull-requests": "read" },
  ) => runWorkflow(github, event, { uses: "actions/release", with: inputs, permissions });
  return { github, repo, run };
}

test("a merge releases from a shallow checkout, honouring earlier labels, and a rerun only finishes", async () => {
  const { github, repo, run } = await start();
  repo
    .propose({ [file]: order(["a", "b"]) }, { "README.md": "Hello" })
    .label(label, "ana")
    .merge("rebase");
  // This one comes by way of another branch.
  const indirect = repo.propose({ [file]: order(["a"]) }).label(label, "bo");
  indirect.mergedAs = repo.onBranch("develop", () => indirect.applyHere("squash"));
  indirect.commits.push(indirect.mergedAs);
  const before = repo.tip();
  repo.git("merge", "--no-ff", "-m", "Merge develop", "develop");
  const event = push(repo, before);

  github.failOnce("repos/create-release", 403);
  const first = await run(event);
  expect(first.outputs).toMatchObject({ ok: "false", released: "true", tags: `["${id}/v1.1.0"]` });
  expect(first.errors[0]?.message).toContain("running this again publishes what is missing");
  expect(repo.tip(`${id}/v1.1.0`)).toBe(repo.tip());
  const refs = repo.git("show-ref");

  expect((await run(event)).outputs).toMatchObject({ ok: "true", released: "false" });
  expect(repo.releases).toMatchObject([{ tag_name: `${id}/v1.1.0`, prerelease: false }]);
  expect(repo.releases[0]!.body).toMatch(
    /`b` was removed.*\n.*\n.*by bo.*#2[^]*`c` was removed.*\n.*\n.*by ana.*#1/,
  );
  expect((await run(event)).calls).toEqual(["repos/list-releases"]);
  expect(repo.git("show-ref")).toBe(refs);
});

test("nothing is tagged for a pull request, without the permission, or with a break that no one accepted", async () => {
  const { repo, run } = await start();
  const pull = repo.propose({ [file]: order(["a", "b", "c", "d"]) });
  expect((await run(pullRequest(pull))).summary).toContain(`Would tag \`${id}/v1.1.0\``);

  pull.merge("merge");
  const barred = await run(dispatch(repo), {}, { contents: "read" });
  expect([barred.status, barred.outputs.released]).toEqual([1, "false"]);
  expect(barred.errors[0]?.message).toContain("`contents: write`");
  expect(barred.summary).not.toContain("Would tag");

  repo.propose({ [file]: order(["a"]) }).merge("squash");
  const refused = await run(dispatch(repo));
  expect(refused.status).toBe(1);
  expect(refused.errors[0]?.message).toContain("2 breaking changes since v1.0.0");
  expect(repo.git("tag")).toBe(`${id}/v1.0.0`);
});

test("a plain repository's branch is released on the line that it descends from", async () => {
  const { github, run } = await start();
  const repo = github.createRepo({ "order.schema.json": order() }, "acme/plain").tag("v1.0.0");
  repo.onBranch("old", () => {
    repo.commit();
    repo.tag("v1.0.1", "Release");
  });
  repo.commit({ "order.schema.json": order(["a"]) });
  repo.tag("v2.0.0-beta.1").commit({ "order.schema.json": order(["z"]) });
  expect((await run(dispatch(repo))).outputs.tags).toBe('["v2.0.0-beta.2"]');
});

test("a manual run announces an end on the released commit", async () => {
  const { repo, run } = await start();
  const shipped = repo.tip();
  repo.commit({ "README.md": "Hello" });
  const step = await run(dispatch(repo), {
    command: "promote",
    paths: id,
    lifecycle: "deprecated",
    sunset: "2099-01-01",
  });
  expect(step.outputs.tags).toBe(`["${id}/v1.0.1"]`);
  expect(repo.tip(`${id}/v1.0.1`)).toBe(shipped);
  expect(repo.releases[0]!.body).toMatch(/\*\*deprecated\*\*.*2099-01-01/);
});

test("an app submits with the upstream token, and its label and its tag's version follow the change", async () => {
  const { github, repo, run } = await start();
  const app = github.createRepo({ [`internal/apis/${file}`]: order(["a", "b", "c"]) }, "acme/shop");
  app
    .propose({ [`internal/apis/${file}`]: order(["a", "b"]) })
    .label(label)
    .merge("squash");
  app.tag(`${id}/v1.5.0`);
  const token = github.issueToken({ contents: "write", "pull-requests": "write" });
  const inputs = { command: "submit", "canonical-repo": "acme/apis", "upstream-token": token };
  const step = await run(dispatch(app), inputs, { contents: "read", "pull-requests": "read" });
  expect(step.outputs).toMatchObject({ ok: "true", "pull-requests": `["${repo.url}/pull/1"]` });
  expect(repo.pulls[0]!.title).toBe(`Release ${id} v1.5.0`);
  expect(step.log + step.summary).not.toContain(token);
});
