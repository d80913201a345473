// The workflows that `init canonical` and `workflows sync` give, played from a first pull request to an API's end.
import { expect, test } from "vitest";
import { api, invoices } from "../../actions/support/apis.ts";
import { play } from "../../actions/support/play.ts";
import { dispatch, pullRequest, push } from "../../support/github/events.ts";
import { GitHub } from "../../support/github/server.ts";
import { Folder } from "../../support/repo.ts";
import { cli } from "../../support/run.ts";
import { startRegistry } from "./server.ts";

test("a canonical repository's API is checked, released, published and deprecated", async () => {
  const [github, registry] = [await GitHub.start(), await startRegistry()];
  const env = { API_STEWARD_REGISTRY: registry.url, GITHUB_SERVER_URL: github.url };
  const setting = { env, vars: { API_STEWARD_PAGES: "true" }, caches: new Map<string, Buffer>() };
  const repo = github.createRepo(api(invoices, "a"));
  await cli(repo, ["init", "canonical", "--org", "acme", "--repo", "apis"], env);
  await cli(repo, ["workflows", "sync"], env);
  const before = repo.commit();
  repo.tag(`${invoices}/v1.0.0`);
  const published = async () => {
    const consumer = new Folder({ "apx.yaml": "catalog_registries: [{ org: acme, repo: apis }]" });
    const cache = { API_STEWARD_CACHE: consumer.path("cache") };
    return (await cli(consumer, ["search", "--json"], { ...env, ...cache })).json().apis;
  };

  const pull = repo.propose(api(invoices, "a", "b"));
  expect(await play(github, "ci.yml", pullRequest(pull))).toEqual({ check: [] });
  expect(pull.comments).toMatchObject([{ body: expect.stringContaining("v1.1.0") }]);

  pull.merge("squash");
  expect(await play(github, "on-merge.yml", push(repo, before), setting)).toEqual({
    release: [],
    catalog: expect.arrayContaining([".well-known", "apis", "index.html"]),
    pages: [],
  });
  expect(repo.releases).toMatchObject([
    { tag_name: `${invoices}/v1.1.0`, body: expect.stringContaining("GET /b") },
  ]);
  expect(await published()).toMatchObject([{ id: invoices, version: "v1.1.0", lifecycle: "stable" }]);
  expect(String(setting.caches.get("api-site-"))).toContain("GET /b");

  const inputs = { api: invoices, lifecycle: "deprecated", sunset: "2099-01-01", "dry-run": false };
  // The secret is used in place of the job's own token, which would have been enough.
  const refusals: unknown[] = [];
  const secrets = { API_STEWARD_PROMOTE_TOKEN: github.issueToken({ contents: "read" }) };
  await play(github, "api-promote.yml", dispatch(repo), {
    inputs,
    secrets,
    onStep: ({ errors }) => refusals.push(errors[0]?.message),
  });
  expect(refusals).toEqual([expect.stringContaining("API_STEWARD_PROMOTE_TOKEN")]);
  await play(github, "api-promote.yml", dispatch(repo), { inputs });
  await play(github, "on-merge.yml", { ...dispatch(repo), name: "workflow_run" }, setting);
  expect(await published()).toMatchObject([{ version: "v1.1.1", lifecycle: "deprecated" }]);
});
