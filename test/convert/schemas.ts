import fc from "fast-check";
import { parseText } from "../../src/convert/library.ts";
import type { TargetOptions } from "../../src/idl/target.ts";
import { targetsNamed } from "../../src/idl/targets/registry.ts";

/** Uses every construct of the language. */
export const library = String.raw`@typemux("1.0.0")
@version("2.3.0")
/// Lends books.
@proto.option(go_package = "example.com/library")
@go.package("lending")
namespace acme.library

/// How a book is bound.
enum Binding {
  /// Sewn.
  HARD
  SOFT = 5
  SPIRAL @deprecated("Falls apart")
}

/// A "book" */ with """quotes""" | <b>and</b> markup.
/// @graphql A book, for GraphQL.
@graphql.directive(@key(fields: "id"))
type Book @openapi.extension({"x-owner": {"team": "shelves"}}) {
  id: string = 1 @required @validate(format="uuid")
  @required
  title: string @validate(minLength=1, pattern="^\S") @json.name("book_title")
  binding: Binding @default("SOFT") = 7
  pages: uint16? @validate(min=1, exclusiveMin=true) @since("2.0.0")
  tags: []string @validate(maxItems=3, maxLength=9)
  shelves: map<string, map<int32, []Book>>
  sequel: Book @json.nullable
  cost: int64 @only(proto)
  printed: timestamp @deprecated("Ask the printer", since="2.1.0", removed="3.0.0")
  loans(limit: int32 @default(10), open: bool?): []Loan
}

type Loan { days: int32 @required }
type Note { text: string }
union Item { Loan Note Binding }
type BookKey { id: string @required, filter: Note }
type Nothing {}

type Query {
  count(binding: Binding @default(HARD)): int32
}

service Shelf {
  rpc GetBook(BookKey) returns (Book) @http(GET) @path("/books/{id}") @errors(404)
  rpc AddBook(Book) returns (Book)
    @http.method(POST)
    @http.path("/books")
    @http.success(201, 204)
  rpc Attach(stream Item) returns (Nothing)
  rpc WatchItems(Nothing) returns (stream Item)
}
`;

export async function generate(text: string, to: string, options: TargetOptions = {}) {
  const warnings: string[] = [];
  const warn = (at, message) => void warnings.push(`${at.line}: ${message}`);
  const files = await targetsNamed([to])[0].generate(await parseText(text, {}), { warn, options });
  return { files, text: files[0].content, warnings };
}

const words = (text: string) => fc.constantFrom(...text.split(" "));
const typeNames =
  "Query Mutation Subscription String User UserInput user Error message StringIntEntry AEntry google UserService _x __y Status";
const memberNames = words(
  "id a a_b aB A type __typename true UNSPECIFIED STATUS_UNSPECIFIED User option value reserved _1 __proto__ MarshalJSON NO",
);
const scalar = words("string int32 int64 uint8 uint64 float32 bool bytes timestamp");
const notes = fc
  .subarray(
    [
      "@required",
      "@deprecated",
      '@json.name("a")',
      "@json.nullable",
      "@exclude(graphql)",
      "@only(proto)",
      "@validate(min=1, minLength=2)",
      "@proto.option([packed = false])",
      "@graphql.directive(@tag(name: X))",
      '@proto.name("a")',
      '@graphql.name("a")',
    ],
    { maxLength: 3 },
  )
  .map((list) => list.join(" "));
const doc = fc.constantFrom("", "", '/// """ \\ */ `x`\n', '/// ends in "\n');

/** Valid schemas whose names and shapes collide with what the targets reserve or forbid. */
const awkward = fc
  .uniqueArray(fc.tuple(words("a.v1 b"), words(typeNames)), { minLength: 1, maxLength: 7, selector: String })
  .chain((ids) => {
    const leaf = fc.oneof(scalar, fc.constantFrom(...ids.map((id) => id.join("."))));
    const type = fc
      .tuple(
        fc.constantFrom("T", "T", "T", "[]T", "[][]T", "map<string, T>", "map<int32, map<string, []T>>"),
        leaf,
      )
      .map(([shape, inner]) => shape.replace("T", inner));
    const members = (rest: fc.Arbitrary<string>, minLength: number) =>
      fc
        .uniqueArray(fc.tuple(doc, memberNames, rest), {
          minLength,
          maxLength: 4,
          selector: ([, name]) => name,
        })
        .map((all) => all.map((parts) => `${parts.join("")}\n`));
    const typed = fc
      .tuple(type, fc.constantFrom("", "?"), notes)
      .map(([spelled, mark, more]) => `: ${spelled}${mark} ${more}`);
    const field = fc.oneof(
      { weight: 3, arbitrary: typed },
      {
        weight: 1,
        arbitrary: fc.tuple(members(typed, 1), typed).map(([given, end]) => `(\n${given.join("")})${end}`),
      },
    );
    const body = fc.oneof(
      { weight: 3, arbitrary: members(field, 0).map((lines) => ["type", lines.join("")]) },
      {
        weight: 1,
        arbitrary: members(fc.constantFrom("", "", " = 0", " = 1"), 1).map((lines) => [
          "enum",
          lines.join(""),
        ]),
      },
      {
        weight: 1,
        arbitrary: fc
          .uniqueArray(type, { minLength: 1, maxLength: 3 })
          .map((lines) => ["union", lines.join("\n")]),
      },
    );
    const method = fc.tuple(
      words("GetUser User Watch _do"),
      type,
      type,
      fc.constantFrom("", '@path("/a/{id}")', '@http(DELETE) @path("/a/{a}")', "@errors(404)"),
    );
    const methods = fc
      .uniqueArray(method, { maxLength: 3, selector: ([name]) => name })
      .map((all) =>
        all
          .map(([name, input, output, more]) => `rpc ${name}(${input}) returns (${output}) ${more}\n`)
          .join(""),
      );
    return fc
      .tuple(methods, ...ids.map(() => body))
      .map(
        ([rpcs, ...bodies]) =>
          `${bodies.map(([kind, lines], index) => `namespace ${ids[index][0]}\n${kind} ${ids[index][1]} {\n${lines}}\n`).join("")}service UserService {\n${rpcs}}\n`,
      );
  });

export function sampleSchemas(count: number) {
  return [library, "// Nothing is declared.\n", ...fc.sample(awkward, { seed: 8, numRuns: count })];
}
