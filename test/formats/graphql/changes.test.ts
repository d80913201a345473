import fc from "fast-check";
import { buildSchema, findBreakingChanges } from "graphql";
import { expect, test } from "vitest";
import { changeRules } from "../../../src/formats/graphql/rules.ts";
import { changesOf } from "./support.ts";

const link =
  'extend schema @link(url: "https://specs.apollo.dev/federation/v2.3", import: [{ name: "@key", as: "@id" }])';

/** `«old»new»` marks an edit. */
const cases: [string, ...string[]][] = [
  ["type Query { a: Int «»b: B» } «»type B { c: C } type C { x: Int }»", "safe field-added Query.b"],
  ["type Query { a: Int «b: B»» } «type B { c: C } type C { b: B }»»", "breaking field-removed Query.b"],
  ["type Query { a: Int } «type C { x: Int } type B { c: C }»»", "breaking type-removed B"],
  ["type Query { a: Int } «»type Mutation { m: P } type P { x: Int }»", "safe type-added Mutation"],
  ["type Query { a: Int } «type Mutation { m: Int }»»", "breaking type-removed Mutation"],
  [
    "type Query { a: «Int!»Int» b: «[Int]»[Int!]!» c: «Int»Float» d: «Int»[Int]» }",
    "breaking field-type-changed Query.a",
    "safe field-type-changed Query.b",
    "breaking field-type-changed Query.c",
    "breaking field-type-changed Query.d",
  ],
  [
    "type Query { a(x: «Int = 1»Int! = 2», y: «[Int!]!»[Int]»): Int }",
    "breaking input-type-changed Query.a(x:)",
    "safe input-type-changed Query.a(y:)",
  ],
  [
    "type Query { a(«w: Int»x: Int!, y: Int! = 1, z: Int»): Int }",
    "breaking input-removed Query.a(w:)",
    "breaking required-input-added Query.a(x:)",
    "safe optional-input-added Query.a(y:)",
    "safe optional-input-added Query.a(z:)",
  ],
  [
    "input F { a: Int = «1»2» b: Int! «= 1»» c: Int! «»= 1» d: Int «= 1»» e: Int «»= 1» }",
    "dangerous default-changed F.a",
    "breaking input-became-required F.b",
    "safe default-changed F.c",
    "dangerous default-changed F.d",
    "dangerous default-changed F.e",
  ],
  [
    'input F { x: Float, y: [ID] } type Query { a(f: F = «{x: 1.0, y: 2}»{y: ["2"], x: 1}», s: String = «"a"»"""a"""»): Int }',
  ],
  [
    "input F «»@oneOf» { a: Int } input G «@oneOf»» { a: Int }",
    "breaking one-of-changed F",
    "safe one-of-changed G",
  ],
  [
    "enum In { A «»B» } enum Out { «Z»» A «»B» } type Query { a(x: In, y: Out): Out }",
    "safe enum-value-added In.B",
    "breaking enum-value-removed Out.Z",
    "dangerous enum-value-added Out.B",
  ],
  [
    "union U = A | «B»C» type A { x: Int } type «B»C» { x: Int }",
    "breaking union-member-removed U",
    "dangerous union-member-added U",
  ],
  [
    "interface I { x: Int } type A «implements I»» { x: Int } type B «»implements I» { x: Int }",
    "breaking implementation-removed A",
    "dangerous implementation-added B",
  ],
  ["«interface I { x: Int }»» type A «implements I»» { x: Int }", "breaking type-removed I"],
  [
    "interface I { x: Int «y: Int»» } type A implements I { x: Int «y: Int z: Int»» }",
    "breaking field-removed I.y",
    "breaking field-removed A.z",
  ],
  ["«enum S { A }»scalar S» type Query { s: S }", "breaking type-kind-changed S"],
  [
    "«»schema { query: Root }» type «Query»Root» { a: Int «b: Int»» self: «Query»Root» }",
    "breaking type-renamed Query",
    "breaking field-removed Query.b",
  ],
  [
    "type Query { a: «U»V» b: [«U»V»!] } type «U»V» { p: «P»Q» } type «P»Q» { x: Int }",
    "breaking type-renamed U",
    "breaking type-renamed P",
  ],
  [
    "schema { query: Query «mutation: Mutation»» } type Query { a: Int } type Mutation { m: Int }",
    "breaking root-changed Mutation",
  ],
  ['«»schema { query: Query }» type Query { «b: Int a: Int }»"Doc" a: Int } extend type Query { b: Int }»'],
  [
    'type Query { a: Int «»@deprecated(reason: "no")» b: Int «@deprecated»» }',
    "safe deprecation-changed Query.a",
    "safe deprecation-changed Query.b",
  ],
  ['scalar D @specifiedBy(url: «"a"»"b"»)', "dangerous scalar-specification-changed D"],
  [
    "directive «@a»@b» on FIELD directive @c«»(x: Int!)» «repeatable»» on FIELD | «QUERY»MUTATION»",
    "breaking directive-removed @a",
    "safe directive-added @b",
    "breaking required-input-added @c(x:)",
    "breaking directive-locations-changed @c",
    "breaking directive-locations-changed @c",
    "safe directive-locations-changed @c",
  ],
  [
    "«directive @auth(role: Role) on FIELD_DEFINITION enum Role { A }»» type Query { a: Int «@auth(role: A)»» }",
    "safe directive-use-changed Query.a",
  ],
  ['type U @key(fields: «"id"»"sku"») { id: ID sku: ID }', "breaking key-removed U"],
  ['type U @key(fields: "id" «»resolvable: false») { id: ID }', "breaking key-removed U"],
  ['type U @key(fields: «"id sku"»"sku,  id"») «»@key(fields: "id")» { id: ID sku: ID }', "safe key-added U"],
  [`«extend type U @key»${link} type U @id»(fields: "id") { id: ID }`],
  ["type Query { a: Int «_service: _Service } type _Service { sdl: String»» }"],
  [
    "type Query { a: Int «»@inaccessible» b: Int «»@federation__inaccessible» c: Int «@inaccessible»» «d: Int @inaccessible»e: Int @inaccessible» }",
    "breaking field-removed Query.a",
    "breaking field-removed Query.b",
    "safe field-added Query.c",
  ],
  [
    "type Query { a: Int t: T «»@inaccessible» } type T «»@inaccessible» { x: Int }",
    "breaking field-removed Query.t",
  ],
  [
    "type Query { a: Int «@shareable»» b: Int «»@shareable» c: Int «»@authenticated» }",
    "dangerous federation-changed Query.a",
    "safe federation-changed Query.b",
    "dangerous federation-changed Query.c",
  ],
];

function changesIn(edit: string) {
  return changesOf(edit.replace(/«(.*?)».*?»/gs, "$1"), edit.replace(/«.*?»(.*?)»/gs, "$1"));
}

test.each(cases)("%s", (edit, ...expected) => {
  const found = changesIn(edit).map(
    ({ impact, rule, place }) => `${impact} ${rule.slice("graphql-".length)} ${place}`,
  );
  expect(found).toEqual(expected);
});

test("every rule has a case", () => {
  const met = new Set(cases.flatMap(([edit]) => changesIn(edit).map(({ rule }) => rule)));
  expect([...met].sort()).toEqual(Object.keys(changeRules).sort());
});

test("a change names the root fields that reach it, through interfaces, unions and inputs", () => {
  const changes = changesIn(`
    type Query { node: Node, search(by: By): [Hit], count: Int } type Mutation { save(by: By): Saved }
    type Saved { query: Query } interface Node { id: ID } union Hit = User
    type User implements Node { id: ID «name: String»» }
    input By { range: Range } input Range { from: Int «to: Int»» }`);
  expect(changes.map(({ place, operations }) => [place, operations])).toEqual([
    ["User.name", ["Query.node", "Query.search"]],
    ["Range.to", ["Mutation.save", "Query.search"]],
  ]);
});

test("what is new or deprecated asks for a minor version, and markup does not", () => {
  const changes = changesIn('type Query { a: Int «»@deprecated» b: Int «»@tag(name: "x") c: Int» }');
  expect(changes.map(({ place, addition }) => [place, addition])).toEqual([
    ["Query.c", true],
    ["Query.a", true],
    ["Query.b", undefined],
  ]);
});

test("graphql-js agrees on whether an edit breaks", () => {
  const slots = [
    ["Int", "Int!", "[Int]", "[Int!]", "[Int]!", "String", "A", "U", "E"],
    ["", "(x: Int)", "(x: Int!)", "(x: Int = 1)", "(x: [Int!] = [1])", "(x: [Int])", "(x: F)", "(y: E!)"],
    ["", "b: Int", "b: Int!", "b: Int = 2", "b: [E!]", "b: [E]"],
    ["", "Y", "Y Z"],
    ["A", "A | B", "B"],
    ["", "implements I"],
    ["", "directive @d on FIELD", "directive @d(x: Int!) repeatable on FIELD | QUERY"],
    ["", "type T { x: Int }", "input T { x: Int }"],
  ];
  const sdl = ([type, args, input, values, members, heritage, directive, extra]: string[]) => `
    type Query { f${args}: ${type} } input F { a: Int ${input} } enum E { X ${values} } union U = ${members}
    interface I { x: Int } type A ${heritage} { x: Int } type B { x: Int } ${directive} ${extra}`;
  const choices = fc.tuple(...slots.map((slot) => fc.constantFrom(...slot)));
  const verdicts = fc
    .sample(fc.tuple(choices, choices, fc.nat(slots.length - 1)), { seed: 4, numRuns: 400 })
    .map(([old, other, slot]) => {
      const [before, after] = [sdl(old), sdl(old.with(slot, other[slot]!))];
      // It calls a standard scalar that is no longer used a removed type, which no client can notice.
      const theirs = findBreakingChanges(buildSchema(before), buildSchema(after)).some(
        ({ description }) => !description.startsWith("Standard scalar"),
      );
      expect(
        changesOf(before, after).some(({ impact }) => impact === "breaking"),
        `${before}\n${after}`,
      ).toBe(theirs);
      return theirs;
    });
  expect(verdicts.filter(Boolean).length).toBeGreaterThan(100);
});
