import fs from "node:fs";
import path from "node:path";
import { buildSchema, type GraphQLObjectType, validateSchema } from "graphql";
import { expect, test } from "vitest";
import { parse } from "yaml";
import { Folder } from "../support/repo.ts";
import { check } from "../support/run.ts";
import { plan } from "./round-trip.ts";

const plugin = `syntax = "proto2";
package acme.graphql;
import "google/protobuf/descriptor.proto";
enum Type { DEFAULT = 0; MUTATION = 1; QUERY = 2; }
message Rpc { optional Type type = 1; optional bool ignore = 2; }
extend google.protobuf.MethodOptions { optional Rpc rpc = 65030; }
`;

const depot = `syntax = "proto3";
package depot.v1;
import "google/api/annotations.proto";
import "google/api/field_behavior.proto";
import "google/protobuf/duration.proto";
import "google/protobuf/field_mask.proto";
import "google/protobuf/wrappers.proto";
import "graphql.proto";

// A wooden box.
message Crate {
  string name = 1;
  uint64 serial_number = 2 [(google.api.field_behavior) = OUTPUT_ONLY]; // Stamped on it.
  google.protobuf.Duration shelf_life = 3;
  google.protobuf.StringValue note = 4;
}
message Page { int32 max_size = 1; }
message ListRequest { string parent = 1; Page page = 2; repeated Page others = 3; }
message ListResponse { repeated Crate crates = 1; }
message UpdateRequest { Crate crate = 1; google.protobuf.FieldMask update_mask = 2; }
message FindRequest { string hall = 1; string text = 2; }

service Depot {
  // Lists crates.
  rpc Browse(ListRequest) returns (ListResponse) {
    option (google.api.http) = {
      get: "/v1/{parent=halls/*}/crates"
      response_body: "crates"
      additional_bindings { get: "/v1/{parent=yards/*}/crates" }
    };
  }
  rpc Update(UpdateRequest) returns (Crate) {
    option (google.api.http) = { patch: "/v1/{crate.name=halls/*/crates/*}" body: "crate" };
  }
  rpc Seek(FindRequest) returns (ListResponse) {
    option (google.api.http) = { post: "/v1/halls/{hall}:seek" body: "*" };
    option (acme.graphql.rpc) = { type: QUERY };
  }
  rpc Repair(Crate) returns (Crate) { option (acme.graphql.rpc) = { ignore: true }; }
}
`;

let made: Awaited<ReturnType<typeof plan>> | undefined;
async function generated() {
  made ??= await plan(
    new Folder({ "depot.proto": depot, "graphql.proto": plugin }),
    "depot.proto",
    "openapi",
    "graphql",
  );
  return { openapi: parse(made.files[0]!.content), graphql: made.files[1]!.content, warnings: made.warnings };
}
const parametersOf = (operation: any) => operation.parameters.map((it: any) => `${it.in} ${it.name}`);
const json = (holder: any) => holder.content["application/json"].schema;

test("gives each binding its path, with the other fields in the query or the body", async () => {
  const { openapi, warnings } = await generated();
  const { paths } = openapi;
  expect(Object.keys(paths)).toEqual([
    "/v1/halls/{hallsId}/crates",
    "/v1/yards/{yardsId}/crates",
    "/v1/halls/{hallsId}/crates/{cratesId}",
    "/v1/halls/{hall}:seek",
  ]);
  const [{ get }, , { patch }, { post }] = Object.values<any>(paths);
  expect(parametersOf(get)).toEqual(["path hallsId", "query page.maxSize"]);
  expect([get.description, json(get.responses[200]).type]).toEqual(["Lists crates.", "array"]);
  expect(parametersOf(patch)).toEqual(["path hallsId", "path cratesId", "query updateMask"]);
  expect(json(patch.requestBody)).toEqual({ $ref: "#/components/schemas/Crate" });
  expect(Object.keys(json(post.requestBody).properties)).toEqual(["text"]);
  expect(warnings.map(({ line, target }) => `${line} ${target}`)).toEqual(["18 openapi", "39 openapi"]);
});

test("follows the proto3 JSON mapping, and keeps comments", async () => {
  expect((await generated()).openapi.components.schemas.Crate).toEqual({
    description: "A wooden box.",
    type: "object",
    properties: {
      name: { type: "string" },
      serialNumber: { type: "string", format: "uint64", readOnly: true, description: "Stamped on it." },
      shelfLife: { type: "string", pattern: expect.stringMatching(/s\$$/) },
      note: { type: "string", nullable: true },
    },
  });
});

test("takes a query or a mutation from the method's option, else from its verb", async () => {
  const schema = buildSchema((await generated()).graphql);
  const fields = (name: string) => Object.keys((schema.getType(name) as GraphQLObjectType).getFields());
  expect(validateSchema(schema)).toEqual([]);
  expect([fields("Query"), fields("Mutation")]).toEqual([["browse", "seek"], ["update"]]);
  expect(fields("CrateInput")).toEqual(["name", "shelfLife", "note"]);
  expect(schema.getQueryType()!.getFields().browse!.description).toBe("Lists crates.");
});

test("serves a source with no rules at gRPC's own paths", async () => {
  const text = 'syntax = "proto3";\npackage a;\nmessage M {}\nservice S { rpc Go(M) returns (M); }\n';
  const { files } = await plan(new Folder({ "a.proto": text }), "a.proto", "openapi");
  expect(Object.keys(parse(files[0]!.content).paths["/a.S/Go"])).toEqual(["post"]);
});

test("gives the line of a fault", async () => {
  const folder = new Folder({ "a.proto": 'syntax = "proto3";\nmessage M { Nope a = 1; }\n' });
  await expect(plan(folder, "a.proto", "openapi")).rejects.toThrow(/^a\.proto:2.*Nope/);
});

test("makes valid contracts of Google's Pub/Sub", async () => {
  const source = path.resolve(import.meta.dirname, "../../node_modules/google-proto-files/google/pubsub");
  const folder = new Folder();
  fs.cpSync(source, folder.path("google/pubsub"), { recursive: true });
  const { files } = await plan(folder, "google/pubsub/v1", "openapi", "graphql", "proto", "typemux");
  const output = new Folder(Object.fromEntries(files.map((file) => [file.path, file.content])));
  const { apis } = await check(output, { command: "lint" });
  expect(apis.map(({ format, status }) => `${format} ${status}`).sort()).toEqual(
    ["graphql", "openapi", "proto", "typemux"].map((format) => `${format} passed`),
  );
});

test("output names a line's folder with the one above it", async () => {
  const folder = new Folder({
    "proto/shop/v1/a.proto": 'syntax = "proto3";\npackage shop.v1;\nmessage A { string id = 1; }\n',
  });
  const { files } = await plan(folder, "proto/shop/v1", "graphql");
  expect(files[0]!.content).toContain("Code generated by api-steward from shop/v1. DO NOT EDIT.");
});
