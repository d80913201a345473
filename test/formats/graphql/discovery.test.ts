import { expect, test } from "vitest";
import { graphql } from "../../../src/formats/graphql/index.ts";
import { FolderTree } from "../../../src/workspace/folder-tree.ts";
import { Folder, Repo } from "../../support/repo.ts";
import { check, cli } from "../../support/run.ts";

const users = "type Query { me: User }\ntype User { id: ID }";
const link = 'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: ["@key"])\n';

test.each<[string, Record<string, string>, string[]]>([
  [
    "client operations are no API",
    {
      "a.graphql": "query type($input: In = {type: 1}) { type { input } }",
      "b.gql": '#import "./a"\nfragment F on User { id }',
      "c.gql": "{ me }",
      "d.gql": "# none",
      "e.gql": "MATCH (n:Person) RETURN n",
    },
    [],
  ],
  [
    "a description is no definition",
    {
      "a.GraphQLS": '"""\ntype User { id: ID }\n"""\ntype Query { me: User }',
      "b.gql": "type User { id: ID }",
    },
    [": a.GraphQLS b.gql"],
  ],
  [
    "extensions in sub-folders",
    {
      "s/base/q.graphql": "type Query { a: Int }",
      "s/users/u.graphql": "extend type Query { me: User } type User { id: ID }",
      "s/posts/p.graphql": "extend type User { posts: [Int] }",
      "s/unused.graphql": "enum E { A }",
    },
    ["s: s/base/q.graphql s/posts/p.graphql s/unused.graphql s/users/u.graphql"],
  ],
  [
    "modules that each define Query",
    { "s/p.graphql": "type Query { author: User }", "s/u.graphql": users },
    ["s: s/p.graphql s/u.graphql"],
  ],
  [
    "unrelated schemas in one folder",
    { "a.graphql": users, "b.graphql": "type Query { pet: Pet } type Pet { id: ID }" },
    ["a.graphql: a.graphql", "b.graphql: b.graphql"],
  ],
  [
    "two schemas that share a file",
    { "a.graphql": "type Query { a: D }", "b.graphql": "type Query { b: D }", "d.graphql": "scalar D" },
    ["a.graphql: a.graphql + d.graphql", "b.graphql: b.graphql + d.graphql"],
  ],
  [
    "services with the same names",
    {
      "a/q.graphql": "type Query { me: User }",
      "a/u.graphql": "type User { id: ID }",
      "b/q.graphql": "type Query { me: User }",
      "b/u.graphql": "type User { id: ID }",
      "b/m.graphql": "type Mutation { add: User }",
    },
    ["a: a/q.graphql a/u.graphql", "b: b/m.graphql b/q.graphql b/u.graphql"],
  ],
  [
    "a project that lacks a type of another",
    { "a/go.mod": "", "a/s.graphql": "type Query { who: User }", "b/go.mod": "", "b/s.graphql": users },
    ["a/s.graphql: a/s.graphql", "b/s.graphql: b/s.graphql"],
  ],
  [
    "a printed copy beside its sources",
    {
      "all.graphql": "type Query { a: Int me: User } type User { id: ID }",
      "src/q.graphql": "type Query { a: Int }",
      "src/u.graphql": "extend type Query { me: User } type User { id: ID }",
    },
    ["all.graphql: all.graphql", "src: src/q.graphql src/u.graphql"],
  ],
  [
    "Federation 1 subgraphs",
    {
      "accounts.graphql": 'type Query { me: User } type User @key(fields: "id") { id: ID }',
      "reviews.graphql":
        'extend type Query { top: User } extend type User @key(fields: "id") { id: ID @external n: Int }',
    },
    ["accounts.graphql: accounts.graphql", "reviews.graphql: reviews.graphql"],
  ],
  [
    "Federation 2 subgraphs",
    {
      "a.graphql": `${link}type Query { a: Int }`,
      "b.graphql": `${link}type B @key(fields: "id") { id: ID }`,
    },
    ["a.graphql: a.graphql", "b.graphql: b.graphql"],
  ],
  [
    "lines of the standard layout",
    {
      "graphql/shop/cart/v1/q.graphql": "type Query { a: D }",
      "graphql/shop/cart/v2/q.graphql": "extend type Query { b: Int }",
      "graphql/d.graphql": "scalar D",
    },
    [
      "graphql/shop/cart/v1/q.graphql: graphql/shop/cart/v1/q.graphql + graphql/d.graphql",
      "graphql/shop/cart/v2/q.graphql: graphql/shop/cart/v2/q.graphql",
    ],
  ],
])("%s", async (_, files, expected) => {
  const tree = new FolderTree(new Folder(files).dir);
  const candidates = (await tree.files()).filter(graphql.claims);
  const apis = await graphql.discover({ tree, candidates, declared: new Set(), folder: "" });
  const shown = apis.map(({ path, files, reaches }) =>
    [`${path}:`, ...files, ...reaches.map((file) => `+ ${file}`)].join(" "),
  );
  expect(shown.sort()).toEqual(expected);
});

test("a removal is shown in the old file, and splitting a schema changes nothing else", async () => {
  const repo = new Repo({
    "api/schema.graphql": 'type Query { me: User }\ntype User {\n  id: ID\n  "Doc"\n  name: String\n}',
  });
  repo.write({
    "api/schema.graphql": "type Query { me: User }",
    "api/users/user.graphql": "type User { id: ID }",
  });
  const { apis } = await check(repo, { against: "HEAD" });
  expect(apis).toMatchObject([
    {
      path: "api",
      status: "failed",
      bump: "major",
      changes: [
        {
          rule: "graphql-field-removed",
          file: "api/schema.graphql",
          line: 5,
          side: "old",
          operations: ["Query.me"],
        },
      ],
    },
  ]);
});

test("a named file stands for its whole schema", async () => {
  const repo = new Repo({ "s/q.graphql": users, "s/more/x.graphql": "extend type Query { a: Int }" });
  repo.write({ "s/more/x.graphql": "extend type Query { a: Int b: Int }" });
  for (const file of ["s/q.graphql", "s/more/x.graphql"]) {
    const { apis } = await check(repo, { command: "diff", against: "HEAD", targets: [file] });
    expect(apis).toMatchObject([{ path: "s", bump: "minor", changes: [{ file: "s/more/x.graphql" }] }]);
  }
});

test("an ignored file is no part of the schema beside it", async () => {
  const files = { "q.graphql": users, "drafts/x.graphql": "extend type Query { me: Nope }" };
  const repo = new Repo({ ...files, ".github/api-steward.yml": "ignore: [drafts]" });
  expect((await check(repo, { command: "lint" })).apis).toMatchObject([{ status: "passed", findings: [] }]);
});

test("modules that start to use each other's types are not deleted", async () => {
  const repo = new Repo({ "s/u.graphql": users, "s/p.graphql": "type Query { count: Int }" });
  repo.write({ "s/p.graphql": "type Query { count: Int, author: User }" });
  expect((await check(repo, { against: "HEAD" })).ok).toBe(true);
});

test.each([
  ["type User {\n id: }", 2, "This is not GraphQL at column 6"],
  ["tpye User { id: ID }", 1, 'Unexpected Name "tpye"'],
  ["type User {\n<<<<<<< HEAD\n id: ID }", 2, "merge conflict"],
  ["type User {\n id: Strng }", 2, 'Did you mean "String"?'],
  ["type User { id: ID }\nextend type Query { me: User }", 2, "can only be defined once"],
])("a faulty part %j fails its schema", async (text, line, words) => {
  const folder = new Folder({ "s/q.graphql": "type Query { me: User }", "s/u.graphql": text });
  const { apis } = await check(folder, { command: "lint" });
  const message = expect.stringContaining(words);
  expect(apis).toMatchObject([
    { path: "s", status: "failed", findings: [{ file: "s/u.graphql", line, message }] },
  ]);
});

test("the built program compares a file with another beside it, however it was saved", async () => {
  const utf16 = Buffer.from(`\ufeff${users.replace("\n", "\r\n")}`, "utf16le");
  const folder = new Folder({ "old.gql": utf16, "new.gql": users.replace("id: ID", "id: Int") });
  const result = await cli(folder, ["breaking", "new.gql", "--against", "old.gql", "--json"]);
  expect(result.code).toBe(1);
  expect(result.json().apis).toMatchObject([
    { path: "new.gql", changes: [{ rule: "graphql-field-type-changed", line: 2 }] },
  ]);
});
