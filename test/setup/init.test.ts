import fs from "node:fs";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { formats } from "../../src/formats/registry.ts";
import { Site } from "../../src/setup/site.ts";
import { starterFormats } from "../../src/setup/starters.ts";
import { validateConfiguration } from "../../src/setup/validation.ts";
import { Folder, Repo } from "../support/repo.ts";
import { check, cli, testHost } from "../support/run.ts";

const apxOf = (folder: Folder, file = "apx.yaml") => parse(fs.readFileSync(folder.path(file), "utf8"));

test.each([
  ["init"],
  ["init canonical"],
  ["init app proto/pay/card-vault/v0"],
  ...starterFormats.map((format) => [`init app internal/apis/${format}/payments/ledger`]),
])("what `%s` writes is valid and passes as it is", async (command) => {
  const repo = new Repo({});
  expect(await cli(repo, [...command.split(" "), "--org", "acme", "--quiet"])).toMatchObject({
    code: 0,
    stdout: "",
  });
  const validation = await validateConfiguration(new Site({ cwd: repo.dir }, testHost()));
  expect(validation).toMatchObject({ errors: [], warnings: [] });
  expect((await check(repo, { against: "HEAD" })).apis).toMatchObject([{ status: "passed", findings: [] }]);
});

test("every format has a starter but TypeSpec, whose project needs packages installed", () => {
  expect([...starterFormats, "typespec"].sort()).toEqual(formats.map(({ name }) => name).sort());
});

test.each([
  ["git@example.com:Acme-Corp/my.apis.git", "example.com/Acme-Corp/my.apis"],
  ["https://user:secret@example.com/Acme-Corp/my.apis/", "example.com/Acme-Corp/my.apis"],
  ["work-alias:Acme-Corp/my.apis", undefined],
  ["git@github.com:Acme-Corp/my.apis.git", undefined],
])("the remote %s names the organisation, the repository and any other server", async (url, source) => {
  const repo = new Repo();
  repo.git("remote", "add", "origin", url);
  await cli(repo, ["config", "init", "--config", "other.yaml"]);
  expect(apxOf(repo, "other.yaml")).toMatchObject({ org: "Acme-Corp", repo: "my.apis" });
  expect(apxOf(repo, "other.yaml").source?.repo).toBe(source);
});

test("an app's files name the canonical repository, and say that only CI tags", async () => {
  const repo = new Repo();
  repo.git("remote", "add", "upstream", "git@example.com:acme/ledger.git");
  const { stdout } = await cli(repo, ["init", "app", "proto/pay/ledger/v1"]);
  expect(stdout).toContain("will bring the API to acme/apis");
  expect(apxOf(repo)).toMatchObject({ org: "acme", repo: "apis", release: { ci_only: true } });
  expect(fs.readFileSync(repo.path("proto/pay/ledger/v1/ledger.proto"), "utf8")).toContain(
    '"example.com/acme/apis/proto/pay/ledger/v1"',
  );
});

test("nothing is overwritten, and APIs that were there stay checked", async () => {
  const repo = new Repo({ "readme.rst": "Ours", "spec/schema.graphql": "type Query { a: Int }" });
  const args = ["init", "canonical", "--org", "acme", "--json"];
  expect((await cli(repo, args)).json().kept).toEqual(["readme.rst"]);
  expect(apxOf(repo).module_roots).toContain("spec");
  repo.commit({ "apx.yaml": "ours", "buf.yaml": "# ours" });
  expect((await cli(repo, args)).json()).toMatchObject({
    created: [],
    notes: [expect.stringContaining("invalid")],
  });
  expect(await cli(repo, ["config", "init"])).toMatchObject({
    code: 2,
    stderr: expect.stringContaining("kept"),
  });
  expect(repo.git("status", "--porcelain")).toBe("");
});

test("a second API follows the apx.yaml that is kept", async () => {
  const folder = new Folder({
    "apx.yaml": "org: acme\nimport_root: go.example.com/x\nmodule_roots: [openapi]\n",
  });
  const result = await cli(folder, ["init", "app", "api/proto/users/v2"]);
  expect(result.stdout).toContain("Add `api/proto` to `module_roots`");
  expect(fs.readFileSync(folder.path("api/proto/users/v2/users.proto"), "utf8")).toContain(
    '"go.example.com/x/proto/users/v2"',
  );
});

test.each([
  ["init canonical", "--org"],
  ["init app api/users --org acme", "<format>/<domain>/<name>/<line>"],
  ["init app ../proto/users/v1 --org acme", "out of the repository"],
  ["init --org acme/apis", "--org must be one name"],
  ["init cannonical", "cannonical"],
])("`%s` writes nothing, and says why", async (command, words) => {
  const folder = new Folder();
  expect(await cli(folder, command.split(" "))).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(words),
  });
  expect(fs.readdirSync(folder.dir)).toEqual([]);
});
