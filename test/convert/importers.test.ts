import { describe, expect, test } from "vitest";
import { Folder } from "../support/repo.ts";
import { plan, roundTrip } from "./round-trip.ts";

const ways = ["model", "typemux"] as const;
const places = (warnings: { line: number; message: string }[]) =>
  warnings.map(({ line, message }) => `${line} ${message}`);

/** Each case breaks its clients on the way back, and must be told at its line. */
function warnsOfLoss(file: string, language: string, cases: [text: string, warning: RegExp][]) {
  test.each(cases)("warns of what is lost: %#", async (text, warning) => {
    const { breaks, warnings } = await roundTrip(
      new Folder({ [`old/${file}`]: text }),
      file,
      language,
      "model",
    );
    expect(breaks).not.toEqual([]);
    expect(places(warnings)).toContainEqual(expect.stringMatching(warning));
  });
}

describe("GraphQL", () => {
  const schema = `"A crate." type Crate { code: String! tags: [String] size: Size old: Int @deprecated(reason: "no") }
enum Size { SMALL LARGE }
type Pallet { weight: Float }
union Load = Crate | Pallet
input Filter { size: Size = LARGE codes: [String] = "a" }
type Query { loads(filter: Filter = { size: SMALL }, first: Int! = 10): [Load]! }
type Mutation { drop(code: String!): Boolean }
type Subscription { dropped: Crate }
`;

  test.each(ways)("comes back through the %s with no break and no warning", async (via) => {
    const folder = new Folder({ "old/schema.graphql": schema });
    expect(await roundTrip(folder, "schema.graphql", "graphql", via)).toEqual({ breaks: [], warnings: [] });
  });

  test("reads a folder as one schema, however its files are saved", async () => {
    const folder = new Folder({
      "a/base.graphql": Buffer.from('\ufeff"The root."\r\ntype Query { a: Int }\r\n', "utf16le"),
      "a/more.gql": "extend type Query { b: ID }\n",
    });
    const { files, warnings } = await plan(folder, "a", "typemux");
    expect(files[0]!.content).toContain("/// The root.\ntype Query {\n  a: int32\n  b: string\n}");
    expect(warnings).toMatchObject([
      { file: "a/more.gql", line: 1, message: expect.stringContaining("`ID`") },
    ]);
  });

  test("keeps a data type apart from the root whose name it has", async () => {
    const text = "schema { query: Query }\ntype Query { a: Int }\ntype Subscription { plan: String }\n";
    const { files } = await plan(new Folder({ "s.graphql": text }), "s.graphql", "openapi");
    expect(files[0]!.content).not.toContain("/plan");
  });

  warnsOfLoss("schema.graphql", "graphql", [
    ["type Query { a: A }\ninterface N { a: Int }\ntype A implements N { a: Int }", /^2 An interface/],
    ["type Query { a: Int }\ndirective @cached on FIELD", /^2 A directive's definition/],
    ["type Query { a: Int }\ninput Spare { a: Int }", /^2 An input type/],
  ]);
});

describe("protobuf", () => {
  const file = (body: string) => `syntax = "proto3";\npackage depot.v1;\n${body}\n`;
  const schema = file(`import "google/protobuf/timestamp.proto";
option go_package = "example.com/depot";
// A crate.
message Crate {
  string crate_id = 1;
  optional int32 weight = 4 [deprecated = true];
  repeated Size sizes = 2;
  map<string, Crate> inner = 7;
  google.protobuf.Timestamp seen = 9 [json_name = "at"];
}
enum Size { SIZE_UNSPECIFIED = 0; SIZE_LARGE = 5; }
service Depot { rpc Watch(stream Crate) returns (stream Crate); }`);

  test.each(ways)("comes back through the %s with no break and no warning", async (via) => {
    const folder = new Folder({ "old/depot.proto": schema });
    expect(await roundTrip(folder, "depot.proto", "proto", via)).toEqual({ breaks: [], warnings: [] });
  });

  test("keeps what only the model can hold", async () => {
    const text = file(`import "google/protobuf/wrappers.proto";
message Query { oneof by { sint64 id = 1; google.protobuf.BoolValue all = 2; } }`);
    const folder = new Folder({ "old/depot.proto": text });
    expect(await roundTrip(folder, "depot.proto", "proto", "model")).toEqual({ breaks: [], warnings: [] });
  });

  warnsOfLoss("depot.proto", "proto", [
    [file("message A {\nmessage B {}\nB b = 1; }"), /^4 A nested type/],
    [file("message A { reserved 2; }"), /^3 Reserved/],
    [
      'edition = "2023";\npackage a;\nmessage A { int32 a = 1 [default = 2]; }\n',
      /^2 The file becomes proto3/,
    ],
  ]);
});

describe("OpenAPI", () => {
  const body = (schema: string) => `{ content: { application/json: { schema: ${schema} } } }`;
  const crate = '{ $ref: "#/components/schemas/Crate" }';
  const spec = (
    operation: string,
    schemas = "{ Crate: { type: object, properties: { id: { type: string } } } }",
  ) =>
    `openapi: 3.0.3\ninfo: { title: Depot, version: "2" }\npaths:\n  /crates/{id}:
    parameters: [{ name: id, in: path, required: true, schema: { type: string } }]
${operation}\ncomponents:\n  schemas: ${schemas}\n`;
  const schema = spec(
    `    get:
      operationId: get-crate
      parameters: [{ name: sort-by, in: query, schema: { type: string, enum: [a-z, "", z-a], default: z-a } }]
      responses: { "200": ${body(crate)}, "404": { description: None } }
    put:
      requestBody: { required: true, content: { application/json: { schema: ${crate} } } }
      responses: { "204": { description: Done } }`,
    `
    Base: { type: object, required: [id], properties: { id: { type: string }, tags: { type: array, maxItems: 3 } } }
    Crate:
      allOf:
        - $ref: "#/components/schemas/Base"
        - type: object
          properties:
            tags: { items: { type: string, minLength: 1 } }
            weight: { type: number, format: double, minimum: 0, exclusiveMinimum: true, nullable: true }
            inner: { type: object, additionalProperties: ${crate} }
            load: { oneOf: [{ type: boolean }, { type: object, properties: { at: { type: string, format: date-time } } }] }`,
  );

  test.each(ways)("comes back through the %s with no break", async (via) => {
    const folder = new Folder({ "old/api.yaml": schema });
    const { breaks, warnings } = await roundTrip(folder, "api.yaml", "openapi", via);
    expect(breaks).toEqual([]);
    expect(warnings.filter(({ target }) => target !== "typemux")).toEqual([]);
  });

  test("reads Swagger, with a body that is optional and a property that is read-only", async () => {
    const text = `swagger: "2.0"\ninfo: { title: Depot, version: "1" }\nconsumes: [application/json]
paths:
  /crates:
    post:
      parameters: [{ name: it, in: body, schema: { $ref: "#/definitions/Crate" } }, { name: n, in: query, type: integer }]
      responses: { "201": { description: Made } }
definitions:
  Crate: { type: object, required: [id], properties: { id: { type: string, readOnly: true } } }\n`;
    const folder = new Folder({ "old/api.yaml": text });
    expect(await roundTrip(folder, "api.yaml", "openapi", "model")).toEqual({ breaks: [], warnings: [] });
  });

  test("writes TypeMUX that parses, whatever the source's defaults and paths are", async () => {
    const odd = `{ Crate: { type: object, properties: {
      a: { type: integer, default: many }, b: { default: [1] }, c: { oneOf: [{ type: string }, {}] },
      d: { $ref: "#/components/schemas/Deep" } } }, Deep: { type: array, items: { $ref: "#/components/schemas/Deep" } } }`;
    const text = spec(`    get: { responses: { "200": ${body(crate)} } }`, odd).replace("{id}:", "{id}#one:");
    const { warnings } = await roundTrip(
      new Folder({ "old/api.yaml": text }),
      "api.yaml",
      "openapi",
      "typemux",
    );
    const messages = warnings.map(({ message }) => message).join("\n");
    for (const part of ["A default", "same as another", "holds itself", "fragment"])
      expect(messages).toContain(part);
  });

  warnsOfLoss("api.yaml", "openapi", [
    [spec('    get: { responses: { "200": { content: { text/csv: {} } } } }'), /^6 Bodies are JSON/],
    [
      spec(`    get: { responses: { "200": ${body("{ type: string, not: { enum: [a] } }")} } }`),
      /^6 .*`not`/,
    ],
    [spec(`    get: { responses: { "404": ${body("{ type: string }")} } }`), /^6 Errors share/],
  ]);
});
