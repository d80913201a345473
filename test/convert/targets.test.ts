import Ajv from "ajv/dist/2020.js";
import { buildSchema, printType } from "graphql";
import { micromark } from "micromark";
import { gfm, gfmHtml } from "micromark-extension-gfm";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { generate, library } from "./schemas.ts";

const code = (text: string) => text.replace(/^\s*(\/\/|""").*\n/gm, "").replace(/\s+/g, " ");

test("protobuf: numbers, a zero value, wrappers, unions, streams and fields with arguments", async () => {
  const { text, warnings } = await generate(library, "proto");
  for (const part of [
    'option go_package = "example.com/library";',
    "enum Binding { BINDING_UNSPECIFIED = 0; HARD = 1; SOFT = 5; SPIRAL = 6 [deprecated = true]; }",
    'string title = 2 [json_name = "book_title"]; Binding binding = 7; optional uint32 pages = 8; repeated string tags = 9;',
    "map<string, Int32BookListMap> shelves = 10;",
    "message Int32BookListMap { map<int32, BookList> values = 1; }",
    "message Item { oneof value { Loan loan = 1; Note note = 2; Binding binding = 3; } }",
    "rpc WatchItems(Nothing) returns (stream Item);",
    "service BookService { rpc Loans(BookLoansRequest) returns (LoanList); }",
  ]) {
    expect(code(text)).toContain(part);
  }
  expect(warnings).toContain("23: proto3 has no default values, so this one is left out.");
});

test("protobuf: a file for each namespace, and one for those that use each other", async () => {
  const apart = await generate("namespace a\ntype A { b: b.B }\nnamespace b\ntype B {}", "proto");
  expect(apart.files.map(({ path }) => path)).toEqual(["a.proto", "b.proto"]);
  expect(code(apart.text)).toContain('import "b.proto"; message A { .b.B b = 1; }');
  const tangled = await generate("namespace a\ntype A { b: B }\nnamespace b\ntype B { a: A }", "proto");
  expect([tangled.files.length, tangled.warnings]).toEqual([
    1,
    [expect.stringContaining("`b` is written into `a`")],
  ]);
});

test("protobuf: constraints become buf.validate's rules on request", async () => {
  const { text } = await generate(library, "proto", { bufValidate: true });
  expect(text).toContain('import "buf/validate/validate.proto";');
  expect(text).toContain(
    "[(buf.validate.field).repeated.max_items = 3, (buf.validate.field).repeated.items.string.max_len = 9]",
  );
  expect(text).toContain("[(buf.validate.field).uint32.gt = 1]");
});

test("GraphQL: operations, input types, maps and unions", async () => {
  const { text, warnings } = await generate(library, "graphql");
  const schema = buildSchema(text);
  const type = (name: string) => code(printType(schema.getType(name)!));
  expect(type("Query")).toBe(
    "type Query { count(binding: Binding = HARD): Int getBook(input: BookKey): Book }",
  );
  expect(type("Mutation")).toBe(
    "type Mutation { addBook(input: BookInput): Book attach(input: ItemInput): Nothing }",
  );
  expect(type("Subscription")).toBe("type Subscription { watchItems: Item }");
  expect(type("Item")).toBe("union Item = Loan | Note | BindingValue");
  expect(type("ItemInput")).toBe(
    "input ItemInput @oneOf { loan: LoanInput note: NoteInput binding: Binding }",
  );
  expect(type("StringIntBookListMapEntry")).toContain("{ key: String! value: [IntBookListEntry!]! }");
  expect(type("Book")).toContain("loans(limit: Int = 10, open: Boolean): [Loan]");
  expect(type("Book")).not.toContain("cost");
  expect(schema.getType("Book")!.description).toBe("A book, for GraphQL.");
  expect(text).toContain("directive @key(fields: String!) on OBJECT");
  expect(warnings).toContain("49: GraphQL has no stream of inputs, so this takes one.");
});

test("GraphQL: a `Subscription` that is data is no root", async () => {
  const { text } = await generate(
    "type Subscription { plan: string }\nservice S { rpc GetIt(string) returns (Subscription) }",
    "graphql",
  );
  expect(buildSchema(text).getSubscriptionType()).toBeUndefined();
});

test("OpenAPI: routes, parameters, statuses and schemas", async () => {
  const { info, paths, components } = parse((await generate(library, "openapi")).text);
  expect(info).toEqual({ title: "acme.library", description: "Lends books.", version: "2.3.0" });
  expect(Object.keys(paths)).toEqual([
    "/books/{id}",
    "/books",
    "/shelf/attach",
    "/shelf/watchitems",
    "/book/{id}/loans",
    "/count",
  ]);
  expect(paths["/books/{id}"].get.parameters).toEqual([
    { name: "id", in: "path", required: true, schema: { type: "string" } },
    { name: "filter.text", in: "query", schema: { type: "string" } },
  ]);
  expect(paths["/books"].post.responses).toEqual({
    201: {
      description: "Created",
      content: { "application/json": { schema: { $ref: "#/components/schemas/Book" } } },
    },
    204: { description: "No Content" },
  });
  expect(components.schemas.Book).toMatchObject({
    "x-owner": { team: "shelves" },
    required: ["id", "book_title"],
    properties: {
      pages: { minimum: 1, exclusiveMinimum: true },
      binding: { default: "SOFT" },
      tags: { maxItems: 3, items: { maxLength: 9 } },
    },
  });
});

test("JSON Schema: accepts and rejects what the source does", async () => {
  const ajv = new Ajv({ strict: false, validateFormats: false }).addSchema(
    JSON.parse((await generate(library, "jsonschema")).text),
    "s",
  );
  const accepts = (more: object) => ajv.validate("s#/$defs/Book", { id: "1", book_title: "T", ...more });
  expect([{ sequel: null }, { pages: 2 }, { shelves: { a: { 1: [] } } }].map(accepts)).toEqual([
    true,
    true,
    true,
  ]);
  expect(
    [{ pages: 1 }, { pages: 70_000 }, { binding: "X" }, { shelves: { a: { b: [] } } }].map(accepts),
  ).not.toContain(true);
  // A `Loan` is a valid `Note` too, which `oneOf` would hold against it.
  expect([{ days: 1 }, "HARD", 3].map((item) => ajv.validate("s#/$defs/Item", item))).toEqual([
    true,
    true,
    false,
  ]);
});

test("Markdown: descriptions stay text, and every link has its anchor", async () => {
  const options = { allowDangerousHtml: true, extensions: [gfm()], htmlExtensions: [gfmHtml()] };
  const html = micromark((await generate(library, "markdown")).text, options);
  expect(html).toContain("| &lt;b&gt;and&lt;/b&gt; markup.");
  const links = Array.from(html.matchAll(/href="#(.*?)"/g), ([, anchor]) => anchor);
  expect(links).toContain("type-acme-library-book");
  expect(links.filter((anchor) => !html.includes(`id="${anchor}"`))).toEqual([]);
});
