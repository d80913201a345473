import { dirname } from "node:path";
import { expect, test } from "vitest";
import { convert } from "../../../src/index.ts";
import { Folder, Repo } from "../../support/repo.ts";
import { check, cli } from "../../support/run.ts";

// The real compiler is tested in test/toolchains/typespec.

const main = 'import "@typespec/http";\nimport "./models.tsp";\n@service namespace Depot;\n';
const config = (folder: string) =>
  `emit: ["@typespec/openapi3"]\nparameters: { to: { default: "${folder}" } }
options: { "@typespec/openapi3": { emitter-output-dir: "{project-root}/{to}" } }\n`;
const spec = (...paths: string[]) =>
  `openapi: 3.0.0\ninfo: { title: Depot, version: "1" }\npaths:\n${paths
    .map((path) => `  ${path}: { get: { responses: { "200": { description: OK } } } }\n`)
    .join("")}`;
const project = {
  "spec/main.tsp": main,
  "spec/models.tsp": "model A {}\n",
  "spec/tspconfig.yaml": config("../docs"),
};
const edit = { "spec/models.tsp": "model B {}\n" };
const bot = { runsRepositoryCode: false };
const summary = (report: Awaited<ReturnType<typeof check>>) =>
  report.apis.map(({ id, status, changes }) => [
    id,
    status,
    ...changes.map(({ rule, file }) => `${rule} ${file}`),
  ]);

test("finds entries, and not the files that they import or libraries", async () => {
  const repo = new Repo({
    ...project,
    "spec/client.tsp": 'import "./main.tsp";\n',
    "other/person.tsp": '@jsonSchema model P {}\n// import "../spec/main.tsp";\n',
    "library/main.tsp": '@doc("no @service here") model Shared {}\n',
  });
  const ids = async (...targets: string[]) =>
    (await check(repo, { command: "lint", targets }, bot)).apis.map(({ id }) => id);
  expect(await ids()).toEqual(["other/person.tsp", "spec/main.tsp"]);
  expect(await ids("spec/models.tsp")).toEqual(["spec/main.tsp"]);
});

test("checks a project when a library of the same repository changes", async () => {
  const library = { "lib/package.json": { name: "@acme/lib" }, "lib/main.tsp": "model S {}\n" };
  const repo = new Repo({ ...library, "api/main.tsp": 'import "@acme/lib";\n@service namespace A;\n' });
  const report = await check(repo.write({ "lib/main.tsp": "model T {}\n" }), {}, bot);
  expect(summary(report)).toEqual([["api/main.tsp", "partial"]]);
});

test("where no code may run, judges the committed output and says so", async () => {
  const repo = new Repo({
    ...project,
    "docs/openapi.yaml": spec("/a", "/b"),
    "docs/other.yaml": spec("/a", "/b"),
  });
  repo.write({ ...edit, "docs/openapi.yaml": spec("/a"), "docs/other.yaml": spec("/a") });
  const report = await check(repo, {}, { ...bot, node: "/no/such/program" });
  expect(summary(report)).toEqual([
    ["docs/other.yaml", "failed", "operation-removed docs/other.yaml"],
    ["spec/main.tsp", "failed", "operation-removed docs/openapi.yaml"],
  ]);
  expect(report.notices).toEqual([expect.stringContaining("The committed output was judged")]);
  expect(report.apis[1]!.skipped.map(({ check }) => check)).toEqual(["lint", "drift"]);
});

test("with no committed output either, passes nothing", async () => {
  const { apis } = await check(new Repo(project).write(edit), {}, bot);
  expect(apis[0]!.skipped.map(({ check }) => check)).toEqual(["breaking", "lint"]);
});

test("leaves output with an id to be an API of its own", async () => {
  const file = "spec/openapi/shop/depot/v1/openapi.yaml";
  const repo = new Repo({
    ...project,
    "spec/tspconfig.yaml": config("openapi/shop/depot/v1"),
    [file]: spec("/a", "/b"),
  });
  expect(summary(await check(repo.write({ ...edit, [file]: spec("/a") }), {}, bot))).toEqual([
    ["openapi/shop/depot/v1", "failed", `operation-removed ${file}`],
    ["spec/main.tsp", "partial"],
  ]);
});

test("compares a spec with its old self when it becomes generated, and when it stops being so", async () => {
  const repo = new Repo({ "docs/openapi.yaml": spec("/a", "/b") });
  const broken = ["docs/openapi.yaml", "failed", "operation-removed docs/openapi.yaml"];
  repo.write({ ...project, "docs/openapi.yaml": spec("/a") });
  expect(summary(await check(repo, {}, bot))).toEqual([broken, ["spec/main.tsp", "partial"]]);
  repo.commit();
  repo.write({ spec: null, "docs/openapi.yaml": spec("/c") });
  const [output, source] = summary(await check(repo, {}, bot));
  expect([output!.slice(0, 3), source!.slice(0, 2)]).toEqual([broken, ["spec/main.tsp", "passed"]]);
});

test.each([
  ["spec/main.tsp", "\n", /is empty/],
  ["spec/models.tsp", "<<<<<<< ours\nmodel A {}\n=======\n>>>>>>> theirs\n", /merge conflict/],
  ["lone/main.tsp", "version https://git-lfs.github.com/spec/v1\n", /LFS pointer/],
])("names what befell %s", async (file, text, cause) => {
  const folder = new Folder({ ...project, [file]: text });
  const { apis } = await check(folder, { command: "lint" }, bot);
  expect(apis.flatMap(({ findings }) => findings)).toMatchObject([
    { rule: "schema-unreadable", file, message: expect.stringMatching(cause) },
  ]);
  await expect(convert({ cwd: folder.dir, source: dirname(file) })).rejects.toThrow(cause);
});

test("says how to install the compiler", async () => {
  const repo = new Repo(project).write(edit);
  const { code, json } = await cli(repo, ["convert", "spec", "--json"]);
  expect(code).toBe(2);
  expect(json().error.message).toMatch(
    /`npm install --save-dev @typespec\/compiler @typespec\/http @typespec\/openapi3`.*Node 20.*1\.11/,
  );
  const devDependencies = { "@typespec/compiler": "1", "@typespec/http": "1", "@typespec/openapi3": "1" };
  repo.write({ "spec/package.json": { devDependencies }, "spec/package-lock.json": {} });
  expect((await check(repo)).apis[0]!.error?.message).toContain("Run `npm ci` in spec.");
});
