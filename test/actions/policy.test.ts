import { expect, test } from "vitest";
import { pullRequest } from "../support/github/events.ts";
import { hostApis } from "./support/apis.ts";
import { runWorkflow } from "./support/job.ts";

const allow = (...plugins: string[]) => ({ "apx.yaml": { policy: { allowed_proto_plugins: plugins } } });
const gorm = { "buf.gen.yaml": "version: v2\nplugins:\n  - local: protoc-gen-gorm\n" };

test.each([".", "actions/policy"])("%s fails on a plugin that the change itself allows", async (uses) => {
  const { github, repo } = await hostApis(allow("go"));
  const pull = repo.propose({ ...allow("go", "gorm"), ...gorm });

  const step = await runWorkflow(github, pullRequest(pull), { uses });

  expect(step).toMatchObject({ status: 1, outputs: { ok: "false" } });
  expect(step.errors).toMatchObject([
    { file: "buf.gen.yaml", message: expect.stringContaining("protoc-gen-gorm") },
  ]);
  expect(pull.comments).toMatchObject([{ body: expect.stringContaining("policy.allowed_proto_plugins") }]);
});

test("actions/policy checks every API, and starts no comment where the change touches none", async () => {
  const { github, repo } = await hostApis(allow("go"));
  const pull = repo.propose({ "README.md": "Docs" });

  const step = await runWorkflow(github, pullRequest(pull), { uses: "actions/policy" });

  expect(step.status).toBe(0);
  expect(step.summary).toContain("no problems in 2 APIs");
  expect(pull.comments).toEqual([]);
});
