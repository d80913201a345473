import fs from "node:fs";
import { expect, test } from "vitest";
import { readCodeOwners } from "../../../src/catalog/generate/codeowners.ts";
import { describe } from "../../../src/catalog/generate/describe.ts";
import { FolderTree } from "../../../src/workspace/folder-tree.ts";
import { GitHub } from "../../support/github/server.ts";
import { Folder } from "../../support/repo.ts";
import { invoicesId, spec } from "../../support/specs.ts";
import { apxYaml, catalogFile, generate, invoicesRepo, tagged } from "./support.ts";

const authz = "proto/iam/authz/v1";

async function withSource(more = "") {
  const github = await GitHub.start();
  const source = github.createRepo({ "README.md": "" }, "acme/authz");
  const repo = invoicesRepo({ "apx.yaml": `${apxYaml}api_sources:\n  - repo: acme/authz\n${more}` });
  const server = { GITHUB_SERVER_URL: github.url, GITHUB_API_URL: github.apiUrl };
  const env = { ...server, API_STEWARD_UPSTREAM_TOKEN: github.issueToken({ contents: "read" }) };
  return { source, repo, server, env, address: `${new URL(github.url).host}/acme/authz` };
}

test("lists a private source's APIs, with its tags' messages and the path_map", async () => {
  const { source, repo, env, address } = await withSource(`    path_map: { ${authz}: pkg/pb }\n`);
  source.tag(`${authz}/v1.0.0`).tag(`${authz}/v1.0.1`, "Lifecycle: deprecated").tag("proto/iam/authz/v2.0.0");

  const { entries } = await generate(repo, {}, env);

  expect(entries[authz]).toMatchObject({
    version: "v1.0.1",
    lifecycle: "deprecated",
    successor: "proto/iam/authz/v2",
    path: "pkg/pb",
    origin: "sourced",
    managed_repo: address,
    import_mode: "preserve",
  });
  expect(repo.git("tag")).toBe(`${invoicesId}/v1.0.0`);
});

test.each(["true", "false"])(
  "a source's schemas and CODEOWNERS describe its APIs, with allowFilter %s",
  async (allowFilter) => {
    const { source, repo, env } = await withSource(`    path_map: { ${authz}: pkg/pb }\n`);
    const roles = "openapi/iam/roles/v1";
    const proto = (comment: string) => ({ "pkg/pb/authz.proto": `// ${comment}\npackage iam.authz.v1;\n` });
    source.git("config", "uploadpack.allowFilter", allowFilter);
    source.commit({
      ...proto("Says who may."),
      [`internal/apis/${roles}/roles.yaml`]: spec({ description: "Names the roles." }),
      ".github/CODEOWNERS": "* @acme/iam\n/pkg/ @acme/authz\n",
    });
    source.tag(`${authz}/v1.0.0`).tag(`${roles}/v1.0.0`, "Release");
    const described = async () => {
      const { entries, warnings } = await generate(repo, {}, env);
      return [...[authz, roles].map((id) => [entries[id]?.description, entries[id]?.owners]), ...warnings];
    };

    expect(await described()).toEqual([
      ["Says who may.", ["@acme/authz"]],
      ["Names the roles.", ["@acme/iam"]],
    ]);

    const edited = fs.readFileSync(repo.path(catalogFile), "utf8").replace("Names the roles.", "Ours.");
    repo.write({ [catalogFile]: edited });
    source.commit({ ...proto("Decides."), ".github/CODEOWNERS": `${"*a".repeat(9)} @acme/iam` });
    expect(await described()).toEqual([
      ["Decides.", undefined],
      ["Ours.", undefined],
      expect.stringMatching(/authz get no owners from it\. \.github\/CODEOWNERS:1: /),
    ]);
  },
);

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
  const { source, repo, env, address } = await withSource();
  source.tag(`${invoicesId}/v1.5.0`);

  await expect(generate(repo, {}, env)).rejects.toThrow(
    `both from this repository's tags and from the tags of ${address}`,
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
  ["![Logo](a.png)\n\nSee [the **guide**](https://a.test/b).", "See the guide."],
  [
    '<h1>Shop</h1><p>Gets <code>/a/<id></code><br/>by <a href="b">name</a>.</p><p>More.</p>',
    "Gets `/a/<id>` by name.",
  ],
  ["Matches src/**/a and b/**, where a < b.", "Matches src/**/a and b/**, where a < b."],
])("the description %j is listed as plain text", async (description, plain) => {
  const tree = new FolderTree(new Folder({ "a.json": { description } }).dir);

  expect(await describe("jsonschema", [{ tree, files: ["a.json"] }])).toBe(plain);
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
