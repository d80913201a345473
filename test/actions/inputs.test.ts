import fs from "node:fs";
import path from "node:path";
import { describe, expect, test } from "vitest";
import { pullRequest } from "../support/github/events.ts";
import { listen } from "../support/github/listen.ts";
import type { Files } from "../support/repo.ts";
import { api, breaksOf, hostApis, invoices, orders } from "./support/apis.ts";
import { Job, type JobOptions } from "./support/job.ts";

async function jobFor(change: Files, base: Files = {}, options: JobOptions = {}) {
  const { github, repo } = await hostApis(base);
  return Job.start(github, pullRequest(repo.propose(change)), options);
}

const twoBreaks = { ...api(invoices, "a", "b"), ...api(orders, "b", "c") };

test("publishes outputs, annotations, a summary and SARIF", async () => {
  const job = await jobFor(twoBreaks);

  const step = await job.step({ with: { "sarif-file": "out/api.sarif" } });

  expect(step.outputs).toMatchObject({ ok: "false", breaking: "2", bump: "major" });
  expect(step.errors.map(({ file }) => file)).toEqual([`${invoices}/openapi.yaml`, `${orders}/openapi.yaml`]);
  expect(step.summary).toMatch(/^### ❌/);
  const sarif = JSON.parse(fs.readFileSync(path.join(job.workspace, "out/api.sarif"), "utf8"));
  expect(sarif.runs[0].results.filter(({ level }: any) => level === "error")).toHaveLength(2);
});

test("paths and working-directory narrow the check, and annotations keep their whole path", async () => {
  const job = await jobFor(twoBreaks);

  expect(breaksOf(await job.step({ with: { paths: `${orders}\n` } }))).toEqual(["orders GET /a"]);
  expect(breaksOf(await job.step({ with: { paths: "openapi/shop\r\n  openapi/billing" } }))).toHaveLength(2);
  const step = await job.step({ with: { "working-directory": "openapi/shop" } });
  expect(step.errors.map(({ file }) => file)).toEqual([`${orders}/openapi.yaml`]);
});

test("the settings hold until an input overrides them", async () => {
  const job = await jobFor(twoBreaks, {
    ".github/api-steward.yml": "fail-on: never\n",
    "strict.yml": "fail-on: breaking\n",
  });

  expect((await job.step()).status).toBe(0);
  expect((await job.step({ with: { "fail-on": "breaking" } })).status).toBe(1);
  expect((await job.step({ with: { settings: "strict.yml" } })).outputs).toMatchObject({
    ok: "false",
    breaking: "2",
  });
});

test("a schema's text is never a workflow command", async () => {
  const name = "x\n::add-mask::one ##[add-mask]two";
  const job = await jobFor(api(invoices, "a"), api(invoices, "a", name));

  const step = await job.step();

  expect(step.outputs.breaking).toBe("1");
  expect(step.commands.map((command) => command.name)).not.toContain("add-mask");
});

test("the token does not follow the checkout's origin to another server", async () => {
  const seen: unknown[] = [];
  const elsewhere = await listen((request, response) => {
    seen.push(request.headers.authorization);
    response.writeHead(404).end();
  });
  const job = await jobFor(twoBreaks);
  await job.git("remote", "set-url", "origin", `${elsewhere}/acme/apis`);

  expect((await job.step()).status).toBe(1);
  expect(new Set(seen)).toEqual(new Set([undefined]));
});

test("the token does not follow a redirect", async () => {
  const seen: unknown[] = [];
  const elsewhere = await listen((request, response) => {
    seen.push(request.url);
    response.writeHead(404).end();
  });
  const server = await listen((request, response) => {
    response.writeHead(302, { location: elsewhere + request.url }).end();
  });
  const job = await jobFor(twoBreaks);
  await job.git("remote", "set-url", "origin", `${server}/acme/apis`);

  expect((await job.step({ env: { GITHUB_SERVER_URL: server } })).status).toBe(1);
  expect(seen).toEqual([]);
});

test("an SSH checkout is completed over HTTP, with the token", async () => {
  const job = await jobFor(twoBreaks);
  await job.git("remote", "set-url", "origin", "git@127.0.0.1:acme/apis.git");

  expect(breaksOf(await job.step())).toHaveLength(2);
});

test("a full clone needs no token", async () => {
  const job = await jobFor(api(invoices, "a", "b", "c", "d"), {}, { checkout: { depth: 0 } });

  const step = await job.step({ with: { token: "", comment: "never" } });

  expect(step.outputs).toMatchObject({ ok: "true", bump: "minor" });
  expect(step.warnings[0]?.message).toContain("Only the checkout's own tags");
});

test("without a repository, lint works and check names the cure", async () => {
  const job = await jobFor(twoBreaks);
  fs.rmSync(path.join(job.workspace, ".git"), { recursive: true });

  expect((await job.step({ uses: "actions/lint" })).report.apis).toHaveLength(2);
  expect((await job.step()).errors[0]?.message).toMatch(/no git repository.*actions\/checkout/);
});

describe("names the cause and the cure, and fails", () => {
  const addition = api(invoices, "a", "b", "c", "d");

  test.each([
    [{ against: "no-such-branch" }, /`no-such-branch`, which is no branch.*Correct it/],
    [{ against: "--upload-pack=x" }, /which is no branch/],
    [{ against: "1".repeat(40) }, /Could not fetch the commit 1{40}.*Check/],
    [{ "fail-on": "always" }, /fail-on is `always`.*breaking, dangerous, never/],
    [{ comment: "yes" }, /comment is `yes`.*auto, never/],
    [{ "working-directory": "nowhere" }, /`nowhere`, which is not a folder.*Give a path/],
    [{ config: "nowhere.yaml" }, /nowhere.yaml: No such file.*Correct/],
    [{ paths: "nowhere" }, /nowhere/],
    [{ token: "" }, /Could not fetch.*contents: read/],
    [{ "sarif-file": `${invoices}/openapi.yaml/x` }, /Could not write.*Name a file/],
  ])("%j", async (inputs, message) => {
    const step = await (await jobFor(addition)).step({ with: inputs });

    expect(step).toMatchObject({ status: 1, outputs: { ok: "false" }, report: { ok: false } });
    expect(step.errors[0]?.message).toMatch(message);
    expect(step.summary).toContain("could not be checked");
    expect(step.log).not.toMatch(/at .*\.js:\d/);
  });

  test("a broken $ref", async () => {
    const file = `${invoices}/openapi.yaml`;
    const text = "openapi: 3.0.3\ninfo: { title: x, version: '1' }\npaths:\n  /a:\n    $ref: ./gone.yaml\n";

    const step = await (await jobFor({ [file]: text })).step();

    expect(step).toMatchObject({ status: 1, outputs: { ok: "false" } });
    expect(step.errors).toContainEqual(
      expect.objectContaining({ file, line: "5", message: expect.stringContaining("gone.yaml") }),
    );
  });
});
