// Runs the templates' own jobs against the stand-in, with their conditions, permissions and inputs.
import { expect, test } from "vitest";
import { parse } from "yaml";
import { dispatch, pullRequest, push, schedule } from "../support/github/events.ts";
import { GitHub } from "../support/github/server.ts";
import { hostProducer, pins, v1 } from "../upgrades/support.ts";
import { api, invoices, label } from "./support/apis.ts";
import { play } from "./support/play.ts";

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

test("a consumer gets its upgrade on schedule", async () => {
  const github = await GitHub.start();
  hostProducer(github);
  const repo = github.createRepo(pins(v1), "acme/shop");
  await play(github, "api-upgrade.yml", schedule(repo));
  expect(repo.pulls).toHaveLength(1);
});
