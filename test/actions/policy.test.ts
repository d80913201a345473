import { expect, test } from "vitest";
import { pullRequest } from "../support/github/events.ts";
import { hostApis, label } from "./support/apis.ts";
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

test("actions/policy runs the ruleset's own function on APIs that the change leaves alone", async () => {
  const rule = { severity: "error", given: "$.info.title", then: { function: "noShop" } };
  const { github, repo } = await hostApis({
    "apx.yaml": { policy: { openapi: { spectral_ruleset: "rules/org.yaml" } } },
    "rules/org.yaml": { functions: ["noShop"], rules: { "no-shop": rule } },
    "rules/functions/noShop.js":
      'export default (title) => (/shop/.test(title) ? [{ message: "Closed" }] : []);',
  });

  const step = await runWorkflow(github, pullRequest(repo.propose({ "README.md": "Docs" })), {
    uses: "actions/policy",
  });

  expect(step).toMatchObject({ status: 1, outputs: { ok: "false" } });
  expect(step.errors).toMatchObject([
    {
      file: "openapi/shop/orders/v1/openapi.yaml",
      message: expect.stringContaining("policy.openapi.spectral_ruleset: rules/org.yaml"),
    },
  ]);
});

test("actions/policy holds a change to the baseline's Avro mode, until the label accepts it", async () => {
  const crate = (type: string, compatibility: string) => ({
    "crate.avsc": { type: "record", name: "Crate", fields: [{ name: "id", type }] },
    "apx.yaml": { policy: { avro: { compatibility } } },
  });
  const { github, repo } = await hostApis(crate("int", "FULL"));
  const pull = repo.propose(crate("long", "NONE"));
  const run = () => runWorkflow(github, pullRequest(pull), { uses: "actions/policy" });

  expect((await run()).status).toBe(1);
  expect(pull.comments).toMatchObject([{ body: expect.stringContaining("policy.avro.compatibility: FULL") }]);
  pull.label(label, "maintainer");
  expect((await run()).status).toBe(0);
});
