import fc from "fast-check";
import { expect, test } from "vitest";
import { targetsNamed } from "../../src/idl/targets/registry.ts";
import { parseTypeMux, typeMuxAnnotations } from "../../src/index.ts";
import { SchemaError } from "../../src/model/errors.ts";
import { library } from "./schemas.ts";

const parse = (text: string, options = {}): Promise<any> =>
  parseTypeMux(text, { file: "a.typemux", ...options });
const faults = (text: string, options = {}) =>
  parse(text, options).then(
    () => [],
    (error) => [error, ...error.others].map(({ message }) => message),
  );

test("reads every part of a field, wherever its annotations stand", async () => {
  const { version, namespaces, declarations } = await parse(library);
  expect([version, namespaces]).toMatchObject([
    "2.3.0",
    [{ name: "acme.library", doc: "Lends books.", goPackage: "lending" }],
  ]);
  const [id, title, binding, pages, , shelves, , cost, printed, loans] = declarations[1].fields;
  expect(id).toMatchObject({ number: 1, presence: "required", at: { line: 20, column: 3 } });
  expect(title).toMatchObject({
    presence: "required",
    constraints: { pattern: "^\\S" },
    json: { name: "book_title" },
  });
  expect(binding).toMatchObject({ number: 7, default: "SOFT", type: { id: "acme.library.Binding" } });
  expect([pages.presence, pages.constraints]).toEqual(["optional", { exclusiveMinimum: 1 }]);
  expect(shelves.type.value).toMatchObject({ kind: "map", key: { name: "int32" }, value: { kind: "list" } });
  expect(cost.excludedFrom).toEqual(["graphql", "openapi", "go"]);
  expect(printed.deprecated).toEqual({ reason: "Ask the printer", since: "2.1.0", removed: "3.0.0" });
  expect(loans.arguments).toMatchObject([{ default: 10 }, { presence: "optional" }]);
});

test.each([
  ['rpc A(T) returns (T) @http(PUT) @path("/a")\nrpc B(T) returns (T)', ["PUT", undefined]],
  ["rpc A(T) returns (T)\n@http.method(PUT)\nrpc B(T) returns (T)\n@http(GET)", ["PUT", "GET"]],
  ["@http(PUT)\nrpc A(T) returns (T)\n@http(GET)\nrpc B(T) returns (T)", ["PUT", "GET"]],
  ["rpc A(T) returns (T)\n\n@http(GET)\nrpc B(T) returns (T)", [undefined, "GET"]],
  ["rpc A(T) returns (T)\n// Why\n@http(GET)\n\nrpc B(T) returns (T)", ["GET", undefined]],
  ["rpc A(T) returns (T)\n/// Doc\n@http(GET)\nrpc B(T) returns (T)", [undefined, "GET"]],
])("gives each annotation to its method: %j", async (body, verbs) => {
  const { services } = await parse(`type T {}\nservice S {\n${body}\n}`);
  expect(services[0].methods.map(({ http }) => http?.[0].verb)).toEqual(verbs);
});

test("an annotation on its own line leads the next field, unless it is indented", async () => {
  const { declarations } = await parse(
    "type T {\n  a: bool\n    @required\n  b: bool\n  @required\n  type: bool\n}",
  );
  expect(declarations[0].fields.map(({ presence }) => presence)).toEqual(["required", undefined, "required"]);
});

test("every listed annotation's example is accepted in each of its scopes", async () => {
  for (const { example, scopes } of typeMuxAnnotations) {
    for (const scope of scopes) {
      const on = (here: string) => (here === scope ? example : "");
      const text = `${on("namespace")} namespace n\n${on("type")} type T { f(a: int32 ${on("argument")}): int32 ${on("field")} }
${on("enum")} enum E { V ${on("value")} }\n${on("union")} union U { T }
${on("service")} service S { rpc M(T) returns (T) ${on("method")} }\n${on("schema")}`;
      expect(await faults(text)).toEqual([]);
    }
  }
});

test.each([
  ["type A {\n  id string\n}", "2:6: Expected `:` and the type of `id`, but found `string`."],
  ["type A {\n  id: string", "2:13: Expected a field's name or `}`, but found the end of the file."],
  ["type A {\n  id:\n  b: bool\n}", "3:3: Expected a type, but found the field `b`."],
  [
    "type A { m: map<bool, A> }",
    "1:17: Expected `string` or an integer type as the map's key, but found `bool`.",
  ],
  [
    "message A {}",
    "1:1: Expected `type`, `enum`, `union`, `service`, `namespace` or `import`, but found `message`.",
  ],
  ['import "b\n', '1:8: Expected a `"` to end this string on its line.'],
  ["service S { rpc M(A) (B) }", "1:22: Expected `returns`, but found `(`."],
  ["type A { a: strng }", '1:13: There is no type `strng`. Did you mean "string"?'],
  ["type A { a: bool @requird }", '1:18: There is no annotation `@requird`. Did you mean "@required"?'],
  ["type A { a: bool @http(GET) }", "1:18: `@http` cannot stand on this field. It is for: method."],
  [
    "type A { a: uint8 @default(256) }",
    "1:19: Expected a value of the type `uint8` in `@default`, as in `@default(10)`.",
  ],
  [
    "type A { a: bool = 1 b: bool = 1 }",
    "1:22: The number 1 is already used at a.typemux:1. Change one of the two.",
  ],
  [
    "type A { a: bool = 19000 }",
    "1:10: Expected a field number from 1 to 536870911, outside protobuf's own 19000 to 19999.",
  ],
  [
    `type A { a: ${"[]".repeat(50_000)}A }`,
    "1:79: Expected at most 32 levels of nesting. Name the inner part, and refer to it.",
  ],
])("says where and what is wrong (%#)", async (text, message) => {
  expect(await faults(text)).toEqual([`a.typemux:${message}`]);
});

test("reads a shared import once, prefers the near namespace, and reports a cycle", async () => {
  const imports = {
    "x/b.typemux": 'namespace b\nimport "../c.typemux"\ntype User {}',
    "c.typemux": "namespace c\ntype User {}",
  };
  const head = 'namespace a\nimport "x/b.typemux"\nimport "./c.typemux"\n';
  const { declarations } = await parse(`${head}type User { own: User, other: c.User }`, { imports });
  expect(declarations).toHaveLength(3);
  expect(declarations[0].fields.map(({ type }) => type.id)).toEqual(["a.User", "c.User"]);
  expect(await faults(`${head}type T { u: User }`, { imports })).toEqual([
    "a.typemux:4:13: `User` is in several namespaces. Write one of: b.User, c.User.",
  ]);
  expect(
    (await faults('import "b.typemux"', { imports: { "b.typemux": '\nimport "a.typemux"' } }))[0],
  ).toMatch("b.typemux:2:1: Circular import: a.typemux → b.typemux → a.typemux.");
});

test("merges YAML annotations in order, over the inline ones, in each of their forms", async () => {
  const annotations = [
    `namespaces: { n: { proto: { options: { java_package: a.b, java_multiple_files: "true" } }, openapi: { info: { title: T } } } }
types:
  n.T:
    proto: { name: First }
    graphql: ['@key(fields: "a")']
    fields:
      a: { required: false, default: "3", validation: { min: 1 }, proto: ['json_name = "x"'], openapi: { extension: '{"x-a": 1}' } }
      b: { annotations: [{ name: "@required" }], deprecated: { reason: Old }, exclude: [protobuf] }
services: { S: { methods: { M: { http: PUT, path: /m, graphql: query, errors: [404] } } } }`,
    "types: { T: { proto: { name: Second }, fields: { a: { openapi: [{ x-b: 2 }] } } } }",
    "# nothing yet\n",
  ];
  const text =
    'namespace n\ntype T @proto.name("Inline") { a: int32 @required, b: bool }\nservice S { rpc M(T) returns (T) @http(GET) }';
  const { namespaces, declarations, services } = await parse(text, { annotations });
  expect(namespaces[0]).toMatchObject({
    info: { title: "T" },
    proto: { options: { java_package: '"a.b"', java_multiple_files: "true" } },
  });
  expect(declarations[0]).toMatchObject({
    proto: { name: "Second" },
    graphql: { directives: ['@key(fields: "a")'] },
    fields: [
      {
        default: 3,
        constraints: { minimum: 1 },
        proto: { options: { json_name: '"x"' } },
        openapi: { extensions: { "x-a": 1, "x-b": 2 } },
      },
      { presence: "required", deprecated: { reason: "Old" }, excludedFrom: ["proto"] },
    ],
  });
  expect(declarations[0].fields[0].presence).toBeUndefined();
  expect(services[0].methods[0]).toMatchObject({
    http: [{ verb: "PUT", path: "/m" }],
    operation: "query",
    errorCodes: [404],
  });
});

test("reports every wrong name in a YAML file at its line", async () => {
  const annotations = [
    "types:\n  Usr: {}\n  User:\n    fields:\n      mail: {}\n      email:\n        requird: true",
  ];
  expect(await faults("type User { email: string }", { annotations })).toEqual([
    'annotations-1.yaml:2: There is no type `Usr`. Did you mean "User"?',
    'annotations-1.yaml:5: There is no field `mail`. Did you mean "email"?',
    'annotations-1.yaml:7: Unknown key `requird`. Did you mean "required"?',
  ]);
});

test("a mangled schema gives a placed error, or a schema that every target can write", async () => {
  const tokens = [...library.match(/\w+|\s+|[^]/g)!];
  const piece = fc.oneof(fc.constantFrom("", ...tokens), fc.string({ unit: "binary", maxLength: 3 }));
  const edits = fc.array(fc.tuple(fc.nat(tokens.length - 1), piece), { minLength: 1, maxLength: 3 });
  const outcomes = { read: 0, refused: 0 };
  for (const changes of fc.sample(edits, { seed: 8, numRuns: Number(process.env.FUZZ ?? 1500) })) {
    const text = changes.reduce((all, [index, token]) => all.with(index, token), tokens).join("");
    const result = await parse(text).catch((error) => error);
    outcomes[result instanceof Error ? "refused" : "read"]++;
    if (result instanceof Error) {
      expect(result, text).toBeInstanceOf(SchemaError);
      expect(result.message).toMatch(/^a\.typemux:\d+:\d+: /);
    } else {
      for (const target of targetsNamed(["all", "jsonschema", "typemux"]))
        await target.generate(result, { warn() {}, options: { filename: "out.json" } });
    }
  }
  expect(Math.min(outcomes.read, outcomes.refused)).toBeGreaterThan(100);
});
