import fs from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { Site } from "../../src/setup/site.ts";
import { planWorkflows, type SyncRequest } from "../../src/setup/workflows/plan.ts";
import { type Files, Folder, Repo } from "../support/repo.ts";
import { cli, testHost } from "../support/run.ts";

const folder = ".github/workflows";
const apx = (repo: string, more = "") => ({ "apx.yaml": `version: 1\norg: acme\nrepo: ${repo}\n${more}` });
const readTemplate = async (name: string) =>
  fs.readFileSync(new URL(`../../workflows-templates/${name}`, import.meta.url), "utf8");

function clone(files: Files = {}) {
  const repo = new Repo().write(files);
  repo.git("remote", "add", "origin", "git@example.com:acme/shop.git");
  return repo;
}

/** Plans, and writes what is planned. */
async function sync(place: Folder, request: Partial<SyncRequest> = {}, where: object = {}) {
  const plan = await planWorkflows(new Site({ cwd: place.dir, ...where }, testHost()), {
    readTemplate,
    ...request,
  });
  for (const { file, content } of plan.files) if (content) place.write({ [file]: content });
  const statuses = plan.files.map(({ file, status, conflict }) =>
    [file.slice(folder.length + 1), status, conflict].join(" ").trim(),
  );
  return { ...plan, statuses };
}

const textOf = (place: Folder, name: string) => fs.readFileSync(place.path(`${folder}/${name}`), "utf8");

test.each<[string, Files]>([
  ["plain", { "openapi.yaml": "", "proto/shop.proto": "", [`${folder}/ci.yml`]: "name: Tests" }],
  ["plain", apx("shop", "module_roots: [spec]")],
  ["canonical", { "proto/payments/ledger/v1/ledger.proto": "" }],
  ["canonical", apx("Shop", "module_roots: [./proto/]")],
  ["canonical", { [`${folder}/on-merge.yml`]: "run: apx catalog generate" }],
  ["app", { ...apx("apis"), "proto/payments/ledger/v1/ledger.proto": "" }],
  ["app", apx("shop", "module_roots: [internal/apis/proto]")],
  ["app", { [`${folder}/apx-release.yml`]: "name: Old" }],
])("detects a %s repository: %j", async (kind, files) => {
  expect((await sync(clone(files))).choices.kind).toBe(kind);
});

test("updates its own files, and keeps what an earlier run was told", async () => {
  const repo = clone();
  await sync(repo, { actionRef: "tools/steward@v1.2.3", branch: "1.0", kind: "canonical" });
  expect((await sync(repo)).statuses).toEqual([
    "ci.yml unchanged",
    "on-merge.yml unchanged",
    "api-promote.yml unchanged",
  ]);

  repo.write({ [`${folder}/ci.yml`]: `\ufeff${textOf(repo, "ci.yml").replaceAll("\n", "\r\n")}\r\n` });
  const newer = await sync(repo, { readTemplate: async (name) => `${await readTemplate(name)}# newer\n` });
  expect(newer.statuses).toEqual(["ci.yml updated", "on-merge.yml updated", "api-promote.yml updated"]);
  expect(textOf(repo, "ci.yml")).toMatch(/uses: tools\/steward@v1.2.3\r\n# newer\r\n$/);
  expect(parse(textOf(repo, "on-merge.yml")).on.push.branches).toEqual(["1.0"]);
  expect(textOf(repo, "on-merge.yml")).toContain("uses: tools/steward/actions/release@v1.2.3\n");
});

test.each<[string, (text: string) => string]>([
  ["edited", (text) => text.replace("ubuntu-latest", "self-hosted")],
  ["edited", (text) => `# Mine\n${text}`],
  ["edited", (text) => text.replace('{"kind"', "{kind")],
  ["foreign", (text) => text.replace(/^# api-steward:.*\n/m, "")],
  ["foreign", () => ""],
])("overwrites a file that is %s only by force", async (conflict, edit) => {
  const repo = clone();
  await sync(repo);
  const ours = textOf(repo, "apis.yml");
  repo.write({ [`${folder}/apis.yml`]: edit(ours) });
  expect((await sync(repo)).statuses).toEqual([`apis.yml kept ${conflict}`, "api-promote.yml unchanged"]);
  expect(textOf(repo, "apis.yml")).toBe(edit(ours));
  await sync(repo, { force: true });
  expect(textOf(repo, "apis.yml")).toBe(ours);
});

test("finds the default branch, not the one that is checked out", async () => {
  const repo = clone();
  repo.commit();
  repo.git("switch", "--quiet", "--create", "feature");
  expect((await sync(repo)).branch).toBe("main");
  repo.git("symbolic-ref", "refs/remotes/origin/HEAD", "refs/remotes/origin/trunk");
  expect((await sync(repo)).branch).toBe("trunk");
});

test("tells each action of a configuration that is not in its usual place", async () => {
  const repo = clone({ "my apis/apx.yaml": apx("shop")["apx.yaml"], "my apis/ours.yml": "" });
  await sync(repo, {}, { cwd: repo.path("my apis"), settingsFile: "ours.yml" });
  const { jobs } = parse(textOf(repo, "apis.yml"));
  for (const job of ["check", "release", "catalog"])
    expect(jobs[job].steps.find(({ uses }: any) => uses.includes("/api-steward")).with).toMatchObject({
      config: "my apis/apx.yaml",
      settings: "my apis/ours.yml",
    });
  expect((await sync(repo)).statuses).toEqual(["apis.yml unchanged", "api-promote.yml unchanged"]);
});

test("refuses what cannot stand in a workflow", async () => {
  await expect(sync(new Folder())).rejects.toThrow("--action-ref OWNER/REPO@REF");
  for (const actionRef of ["", "acme/steward", "acme/steward@v1\nrun: x"])
    await expect(sync(new Folder(), { actionRef })).rejects.toThrow("names no action");
  await expect(sync(new Folder(apx("shop")), { branch: "it's" })).rejects.toThrow("cannot be named");
});

test("the command shows a diff, writes unless it is a dry run, and clears away another kind's files", async () => {
  const repo = clone({ [`${folder}/ci.yml`]: "name: Tests\n" });
  const run = (...args: string[]) => cli(repo, ["workflows", "sync", ...args]);
  const files = () => fs.readdirSync(repo.path(folder)).sort();

  const dry = await run("--dry-run");
  expect(dry.stdout).toContain(`--- /dev/null\n+++ b/${folder}/apis.yml\n`);
  expect(dry.stdout).toContain("+      - uses: acme/api-steward@main\n");
  expect([dry.code, files()]).toEqual([0, ["ci.yml"]]);
  expect(await run("--quiet")).toMatchObject({ code: 0, stdout: "" });
  expect(files()).toEqual(["api-promote.yml", "apis.yml", "ci.yml"]);

  const switched = await run("--kind", "canonical", "--json");
  expect([switched.code, switched.json().ok, files()]).toEqual([
    1,
    false,
    ["api-promote.yml", "ci.yml", "on-merge.yml"],
  ]);
  expect(switched.json().files[0]).toMatchObject({
    status: "kept",
    diff: expect.stringContaining("\n-name: Tests\n"),
  });
  expect(textOf(repo, "ci.yml")).toBe("name: Tests\n");
});

test.each([
  [{ "apx.lock": "version: 1\ndependencies:\n  proto/a/b/v1:\n    ref: v1.0.0\n" }, true],
  [{ ".github/api-steward.yml": "upgrades:\n" }, true],
  [{ "apx.lock": "version: 1\ndependencies: {}\n", "api.yaml": "openapi: 3.0.3\n" }, false],
])("with %j, the workflow for upgrades is written: %s", async (files, isWritten) => {
  const { statuses } = await sync(clone(files));
  expect(statuses.includes("api-upgrade.yml created")).toBe(isWritten);
});
