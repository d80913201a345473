import { expect, test } from "vitest";
import { readCodeOwners } from "../../../src/catalog/generate/codeowners.ts";
import { FolderTree } from "../../../src/workspace/folder-tree.ts";
import { GitHub } from "../../support/github/server.ts";
import { Folder } from "../../support/repo.ts";
import { invoicesId, spec } from "../../support/specs.ts";
import { apxYaml, generate, invoicesRepo, tagged } from "./support.ts";

const authz = "proto/iam/authz/v1";

async function withSource(more = "") {
  const github = await GitHub.start();
  const source = github.createRepo({ "README.md": "" }, "acme/authz");
  const repo = invoicesRepo({ "apx.yaml": `${apxYaml}api_sources:\n  - repo: acme/authz\n${more}` });
  const server = { GITHUB_SERVER_URL: github.url, GITHUB_API_URL: github.apiUrl };
  const env = { ...server, API_STEWARD_UPSTREAM_TOKEN: github.issueToken({ contents: "read" }) };
  return { source, repo, server, env };
}

test("lists a private source's APIs, with its tags' messages and the path_map", async () => {
  const { source, repo, env } = await withSource(`    path_map: { ${authz}: pkg/pb }\n`);
  source.tag(`${authz}/v1.0.0`).tag(`${authz}/v1.0.1`, "Lifecycle: deprecated").tag("proto/iam/authz/v2.0.0");

  const { entries } = await generate(repo, {}, env);

  expect(entries[authz]).toMatchObject({
    version: "v1.0.1",
    lifecycle: "deprecated",
    successor: "proto/iam/authz/v2",
    path: "pkg/pb",
    origin: "sourced",
    managed_repo: "acme/authz",
    import_mode: "preserve",
  });
  expect(repo.git("tag")).toBe(`${invoicesId}/v1.0.0`);
});

test("a source that is out of reach fails, one that lost its tags is kept, and one that is removed goes", async () => {
  const { source, repo, server, env } = await withSource();
  source.tag(`${authz}/v1.0.0`);
  await generate(repo, {}, env);

  await expect(generate(repo, {}, server)).rejects.toThrow(/apx\.yaml:5.*left alone.*upstream-token/);
  source.git("tag", "--delete", `${authz}/v1.0.0`);
  expect(await generate(repo, {}, env)).toMatchObject({ changed: false, ids: [invoicesId, authz] });
  expect((await generate(repo.write({ "apx.yaml": apxYaml }), {}, env)).ids).toEqual([invoicesId]);
});

test("an API with two homes is refused", async () => {
  const { source, repo, env } = await withSource();
  source.tag(`${invoicesId}/v1.5.0`);

  await expect(generate(repo, {}, env)).rejects.toThrow(
    /both from this repository's tags and from the tags of acme\/authz/,
  );
});

test("external_apis are listed as apx.yaml has them today", async () => {
  const external = {
    id: "proto/google/pubsub/v1",
    managed_repo: "git.test/acme/contrib",
    upstream_repo: "git.test/googleapis/googleapis",
    upstream_path: "google/pubsub/v1",
    description: "Pub/Sub",
    lifecycle: "deprecated",
    version: "v1.0.0",
    owners: ["platform"],
  };
  const apx = (entry: object) => ({
    "apx.yaml": `${apxYaml}external_apis: [${JSON.stringify({ ...entry, managed_path: "pubsub" })}]\n`,
  });
  const repo = invoicesRepo(apx(external));
  expect((await generate(repo)).entries[external.id]).toMatchObject({
    ...external,
    path: "pubsub",
    origin: "external",
  });

  const revised = {
    ...external,
    lifecycle: "stable",
    version: "v1.1.0",
    description: "Messages",
    owners: ["data"],
  };
  expect((await generate(repo.write(apx(revised)))).entries[external.id]).toMatchObject(revised);
});

test("each format describes itself", async () => {
  const schemas = {
    "asyncapi/a/b/v1/a.yaml": ["asyncapi: 3.0.0\ninfo: { title: Events, version: '1' }\n", "Events"],
    "avro/a/b/v1/a.avsc": ['{"type":"record","name":"A","doc":"A row.","fields":[]}', "A row."],
    "graphql/a/b/v1/a.graphql": ['"""\nThe shop.\n"""\ntype Query { a: Int }\n', "The shop."],
    "jsonschema/a/b/v1/a.json": ['{"$schema":"http://json-schema.org/draft-07/schema#","title":"A"}', "A"],
    "openapi/a/b/v1/a.yaml": [spec({ description: '"# Title\\n\\nOne\\ntwo.\\n\\nMore."' }), "One two."],
    "proto/a/b/v1/a.proto": [
      'syntax = "proto3";\n// Copyright\npackage a.b.v1;\n// Keeps books.\nservice S {}\n',
      "Keeps books.",
    ],
  };
  const files = Object.fromEntries(Object.entries(schemas).map(([file, [text]]) => [file, text!]));

  const { catalog } = await generate(
    tagged(files, ...Object.keys(files).map((file) => file.replace(/[^/]+$/, "v1.0.0"))),
  );

  expect(catalog.modules.map(({ description }) => description)).toEqual(
    Object.values(schemas).map(([, text]) => text),
  );
});

test.each([
  ["*.proto @a", "proto/x/a.proto", ["@a"]],
  ["* @a\n/proto/ @b me@example.com # note", "proto/x/a.proto", ["@b", "me@example.com"]],
  ["* @a\n/proto/x", "proto/x/a.proto", []],
  ["/proto/x/ @a\n*.proto @b\n/proto/y/ @c", "proto/x/a.proto", ["@b"]],
  ["/proto/x*/a.* @a", "proto/xy/a.proto", ["@a"]],
  ["/x/ @a", "proto/x/a.proto", []],
  ["x/ @a", "proto/x/a.proto", ["@a"]],
  ["proto/* @a", "proto/x/a.proto", []],
  ["proto/**/a.proto @a", "proto/a.proto", ["@a"]],
  ["**/x @a", "proto/x/a.proto", ["@a"]],
  ["/pro @a", "proto/a.proto", []],
  ["/my\\ apis/ @a", "my apis/a.proto", ["@a"]],
  ["* @a\n* nobody", "a.proto", ["@a"]],
  ["\ufeff* @a\r\n", "a.proto", ["@a"]],
])("CODEOWNERS %j gives %s to %j", async (text, file, owners) => {
  const ownersOf = await readCodeOwners(new FolderTree(new Folder({ "docs/CODEOWNERS": text }).dir));

  expect(ownersOf([file])).toEqual(owners);
});
