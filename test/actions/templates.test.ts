// Runs the templates' own jobs against the stand-in, with their conditions, permissions and inputs.
import fs from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { dispatch, pullRequest, push, type WorkflowEvent } from "../support/github/events.ts";
import { GitHub } from "../support/github/server.ts";
import { api, invoices, label } from "./support/apis.ts";
import { Job } from "./support/job.ts";

/** The templates use only what GitHub's expressions and JavaScript have in common. */
function evaluate(expression: string, context: object) {
  const names = {
    ...context,
    cancelled: () => false,
    format: (text: string, value: string) => text.replace("{0}", value),
  };
  const code = expression.replace(/^\$\{\{|\}\}$/g, "").replace(/\.(\w+-\w+)/g, '["$1"]');
  return new Function(...Object.keys(names), `return ${code}`)(...Object.values(names));
}

/** The jobs that ran, each with the files that it uploaded. Every step must pass. */
async function play(github: GitHub, name: string, event: WorkflowEvent, given: object = {}) {
  const text = fs.readFileSync(new URL(`../../workflows-templates/${name}`, import.meta.url), "utf8");
  const { on, jobs } = parse(text.replaceAll("$default-branch", "main"));
  expect(on).toHaveProperty(event.name);
  const needs: Record<string, { result: string }> = {};
  const context = {
    github: { event_name: event.name, ref: event.ref },
    vars: {},
    secrets: {},
    needs,
    ...given,
  };
  const ran: Record<string, string[]> = {};
  for (const [id, { if: condition = "true", permissions, steps }] of Object.entries<any>(jobs)) {
    needs[id] = { result: evaluate(condition, context) ? "success" : "skipped" };
    if (needs[id].result === "skipped") continue;
    ran[id] = [];
    if (!steps[0].uses.startsWith("actions/checkout")) continue;
    const ref = steps[0].with.ref && `refs/heads/${steps[0].with.ref}`;
    const job = await Job.start(github, event, { permissions, checkout: { ref } });
    const fill = (value: unknown) =>
      String(value).replace(
        /\$\{\{.*?\}\}/g,
        (part) => evaluate(part, { ...context, runner: { temp: job.temp } }) ?? "",
      );
    for (const step of steps.slice(1).filter((step: any) => evaluate(step.if ?? "true", context))) {
      const inputs = Object.fromEntries(
        Object.entries(step.with ?? {}).map(([key, value]) => [key, fill(value)]),
      );
      const folder = /^OWNER\/api-steward(.*)@/.exec(step.uses)?.[1];
      if (folder === undefined) ran[id] = fs.readdirSync(inputs.path!);
      else {
        const { status, log } = await job.step({ uses: `.${folder}`, with: inputs });
        expect(status, log).toBe(0);
      }
    }
  }
  return ran;
}

test("a plain repository's API is checked, released, deprecated and catalogued", async () => {
  const github = await GitHub.start();
  const repo = github.createRepo(api("spec", "a", "b"), "acme/billing");
  repo.tag("v1.0.0");
  const before = repo.tip();
  const catalog = () => parse(repo.git("show", "main:catalog/catalog.yaml")).modules;

  const pull = repo.propose(api("spec", "a"));
  pull.label(label);
  expect(await play(github, "apis.yml", pullRequest(pull))).toEqual({ check: [] });
  expect(pull.comments).toHaveLength(1);

  pull.merge("squash");
  expect(await play(github, "apis.yml", push(repo, before))).toEqual({ release: [], catalog: [] });
  expect(catalog()).toMatchObject([{ version: "v1.1.0", lifecycle: "stable" }]);

  const inputs = { api: "", lifecycle: "deprecated", sunset: "2099-01-01", "dry-run": false };
  await play(github, "api-promote.yml", dispatch(repo), { inputs });
  const followed = { ...dispatch(repo), name: "workflow_run" };
  expect(await play(github, "apis.yml", followed, { vars: { API_STEWARD_PAGES: "true" } })).toEqual({
    release: [],
    catalog: expect.arrayContaining([".well-known", "index.html"]),
    pages: [],
  });
  expect(catalog()).toMatchObject([
    { version: "v1.1.1", lifecycle: "deprecated", sunset_date: "2099-01-01" },
  ]);
});

test("an app submits on a merge, and nothing is released from another branch", async () => {
  const github = await GitHub.start();
  const apx = { "apx.yaml": "version: 1\norg: acme\nrepo: apis\n" };
  const canonical = github.createRepo(apx);
  const app = github.createRepo(apx, "acme/billing");
  const before = app.tip();
  app.commit(api(`internal/apis/${invoices}`, "a"));
  const secrets = {
    API_STEWARD_UPSTREAM_TOKEN: github.issueToken({ contents: "write", "pull-requests": "write" }),
  };

  expect(await play(github, "apx-release.yml", push(app, before), { secrets })).toEqual({ submit: [] });
  expect(canonical.pulls).toHaveLength(1);

  app.git("branch", "draft");
  for (const name of ["apx-release.yml", "apis.yml", "on-merge.yml"])
    expect(await play(github, name, dispatch(app, "refs/heads/draft"))).toEqual({});
});
