import { spawnSync } from "node:child_process";
import { expect, test } from "vitest";
import { Folder } from "../support/repo.ts";
import { testHost } from "../support/run.ts";
import { generate, library } from "./schemas.ts";

const numberRules = (type: string) => `message ${type}Rules {
  oneof less_than { ${type} lt = 2; ${type} lte = 3; }
  oneof greater_than { ${type} gt = 4; ${type} gte = 5; }
  repeated ${type} in = 6;
}`;
const numbers = ["float", "double", "int32", "int64", "uint32", "uint64"];

/** Stands in for protovalidate's file. It has the real numbers, so buf's lint reads the options as the real ones. */
const validate = `syntax = "proto2";
package buf.validate;
import "google/protobuf/descriptor.proto";
extend google.protobuf.FieldOptions { optional FieldRules field = 1159; }
message FieldRules {
  optional bool required = 25;
  oneof type {
    ${numbers.map((type, index) => `${type}Rules ${type} = ${index + 1};`).join(" ")}
    StringRules string = 14; RepeatedRules repeated = 18;
  }
}
${numbers.map(numberRules).join("\n")}
message StringRules {
  optional uint64 min_len = 2; optional uint64 max_len = 3; optional string pattern = 6; repeated string in = 10;
  oneof well_known {
    bool email = 12; bool hostname = 13; bool ipv4 = 15; bool ipv6 = 16; bool uri = 17; bool uuid = 22;
  }
}
message RepeatedRules {
  optional uint64 min_items = 1; optional uint64 max_items = 2; optional bool unique = 3;
  optional FieldRules items = 4;
}`;

const types =
  "string bool bytes timestamp int32 int64 uint8 uint64 float32 float64 Part Kind map<string,int32>";
const constraints = [
  "min=1, max=9, exclusiveMin=2, exclusiveMax=10",
  "min=-1, max=1.5",
  "min=-4294967296, max=18446744073709551615",
  String.raw`minLength=1, maxLength=2, pattern="^\d\"", format="uuid"`,
  'pattern="^(?!a)"',
  "minItems=1, maxItems=2, uniqueItems=true",
];
const fields = [
  ...types
    .split(" ")
    .flatMap((type) => [type, `[]${type}`, `[][]${type}`])
    .flatMap((type) => constraints.map((it) => `${type} @required @validate(${it})`)),
  ...["email", "hostname", "ipv4", "ipv6", "uri"].map((format) => `string @validate(format="${format}")`),
  'string @validate(enum=["a", "b"])',
  "[]int32 @validate(enum=[1, -2])",
];
const everything = `type Part {}\nenum Kind { A }\ntype All {\n${fields.map((it, at) => `f${at}: ${it}\n`).join("")}}`;

test("buf compiles every buf.validate rule that is written, and its lint finds each sound", async () => {
  const folder = new Folder({
    "buf.yaml": "version: v2\nlint: { use: [PROTOVALIDATE] }\n",
    "buf/validate/validate.proto": validate,
    "library.proto": (await generate(library, "proto", { bufValidate: true })).text,
    "all.proto": (await generate(everything, "proto", { bufValidate: true })).text,
  });
  const lint = spawnSync(await testHost().findBuf(), ["lint"], { cwd: folder.dir, encoding: "utf8" });
  expect([lint.stdout + lint.stderr, lint.status]).toEqual(["", 0]);
});

test("of two bounds at one end the stricter is kept, and one that the type cannot hold is a warning", async () => {
  const schema = "type A { a: int32 @validate(min=1, exclusiveMin=2, max=4294967296) }";
  const { text, warnings } = await generate(schema, "proto", { bufValidate: true });
  expect(text).toContain("int32 a = 1 [(buf.validate.field).int32.gt = 2];");
  expect(warnings).toEqual([expect.stringContaining("`maximum`")]);
});
