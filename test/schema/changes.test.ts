import { describe, expect, it } from "vitest";
import { schemaRules } from "../../src/schema/rules.ts";
import {
  closed,
  compare,
  integer,
  kinds,
  object,
  parameter,
  ref,
  request,
  response,
  string,
} from "./support.ts";

const card = object({ kind: { const: "card" }, number: string }, ["kind"]);
const bank = object({ kind: { const: "bank" }, iban: string }, ["kind"]);
const at = (schema: unknown) => object({ a: schema });

/** The kind, a schema before and after, the path, and the message. */
const cases: [string, object, object, string, string][] = [
  ["type-narrowed", at({ type: ["string", "null"] }), at(string), "a", "`a` can no longer be null"],
  [
    "type-widened",
    at(integer),
    at({ type: "number" }),
    "a",
    "the type of `a` changed from `integer` to `number`",
  ],
  ["type-changed", integer, string, "", "the type of the value changed from `integer` to `string`"],
  [
    "constraint-tightened",
    at({ ...string, maxLength: 9 }),
    at({ ...string, maxLength: 5 }),
    "a",
    "`maxLength` of `a` changed from `9` to `5`",
  ],
  [
    "constraint-relaxed",
    at({ ...integer, format: "int32" }),
    at({ ...integer, format: "int64" }),
    "a",
    "`format` of `a` changed from `int32` to `int64`",
  ],
  ["constraint-changed", at({ const: 1 }), at({ const: 2 }), "a", "`a` must be `2` instead of `1`"],
  ["enum-value-added", at({ enum: ["x"] }), at({ enum: ["x", "y", 1] }), "a", '`a` can now be `"y"` or `1`'],
  ["enum-value-removed", at({ enum: ["x", "y"] }), at({ enum: ["y"] }), "a", '`a` can no longer be `"x"`'],
  [
    "extensible-enum-value-added",
    at({ "x-extensible-enum": ["x"] }),
    at({ "x-extensible-enum": ["x", "y"] }),
    "a",
    '`x-extensible-enum` of `a` gained `"y"`',
  ],
  ["property-added", object({}), at(string), "a", "`a` was added"],
  ["property-removed", at(string), object({}), "a", "`a` was removed"],
  [
    "required-property-removed",
    object({ a: string }, ["a"]),
    object({}),
    "a",
    "`a` was removed, and was required",
  ],
  ["property-became-required", at(string), object({ a: string }, ["a"]), "a", "`a` is now required"],
  ["property-became-optional", object({ a: string }, ["a"]), at(string), "a", "`a` is no longer required"],
  [
    "closed-object-property-added",
    object({}, [], closed),
    object({ a: string }, [], closed),
    "a",
    "`a` was added to an object that allowed no other properties",
  ],
  [
    "closed-object-property-removed",
    object({ a: string }, [], closed),
    object({}, [], closed),
    "a",
    "`a` was removed, and is now rejected",
  ],
  [
    "variant-added",
    { oneOf: [card] },
    { oneOf: [bank, card] },
    "",
    'the value can now be an object with `kind: "bank"`',
  ],
  [
    "variant-removed",
    { oneOf: [card, ref("Bank")], $defs: { Bank: bank } },
    card,
    "",
    "the value can no longer be `Bank`",
  ],
  ["default-added", at(integer), at({ ...integer, default: 1 }), "a", "`a` now defaults to `1`"],
  [
    "default-changed",
    at({ ...integer, default: 1 }),
    at({ ...integer, default: 2 }),
    "a",
    "the default of `a` changed from `1` to `2`",
  ],
  ["value-deprecated", at(string), at({ ...string, deprecated: true }), "a", "`a` is now deprecated"],
  [
    "change-undecided",
    { ...string, pattern: "^a+$" },
    { ...string, pattern: "^aa*$" },
    "",
    "`pattern` of the value changed from `^a+$` to `^aa*$`, which may break clients: no string was found that tells them apart",
  ],
];

describe("the catalogue", () => {
  it("has each kind in each direction, and a case for it here", () => {
    const ids = ["request", "response", "data"].flatMap((direction) =>
      cases.map(([kind]) => `${direction}-${kind}`),
    );
    expect(schemaRules.map(({ id }) => id)).toEqual(ids);
    expect(schemaRules.filter(({ purpose, example, cure }) => !purpose || !example || !cure)).toEqual([]);
  });

  it.each(cases)(
    "%s has its rule's impact, and a payload where it breaks",
    async (kind, before, after, path, message) => {
      for (const usage of [request, response]) {
        const rule = `${usage.direction}-${kind}`;
        const impact = schemaRules.find(({ id }) => id === rule)!.level;
        const differences = compare(before, after, usage);
        expect(differences).toMatchObject([{ rule, impact, path, message }]);
        if (impact === "breaking") expect(await differences[0]!.example()).toBeDefined();
      }
    },
  );
});

describe("edits", () => {
  it("lists each independent edit at its keyword", () => {
    const line = (sku: object, required: string[]) => ({
      $defs: { Line: object({ sku, n: integer }, required) },
    });
    const before = object(
      { lines: { type: "array", items: ref("Line") }, note: string },
      [],
      line(string, []),
    );
    const after = object(
      { lines: { type: "array", items: ref("Line"), minItems: 1 }, memo: string },
      [],
      line({ ...string, pattern: "^[A-Z]" }, ["n"]),
    );
    expect(
      compare(before, after).map(({ rule, path, namedPlace, at, side }) => [
        rule,
        path,
        namedPlace,
        at.pointer,
        side,
      ]),
    ).toEqual([
      ["request-property-added", "memo", "api.memo", "/properties/memo", "new"],
      ["request-property-removed", "note", "api.note", "/properties/note", "old"],
      ["request-constraint-tightened", "lines", "api.lines", "/properties/lines/minItems", "new"],
      ["request-property-became-required", "lines[].n", "Line.n", "/$defs/Line/required/0", "new"],
      [
        "request-constraint-tightened",
        "lines[].sku",
        "Line.sku",
        "/$defs/Line/properties/sku/pattern",
        "new",
      ],
    ]);
  });

  it("reports a shared or recursive schema once", () => {
    const tree = (id: object) =>
      object({ a: ref("Node"), b: ref("Node") }, [], {
        $defs: { Node: object({ id, next: ref("Node"), all: { items: ref("Node") } }) },
      });
    expect(kinds(tree(string), tree(integer))).toEqual(["type-changed a.id"]);
  });

  it("tells a new required property once: a break when sent, an addition when received", () => {
    const after = object({ a: string }, ["a"]);
    expect(kinds(object({}), after)).toEqual(["property-became-required a"]);
    expect(compare(object({}), after, response)).toMatchObject([
      { rule: "response-property-added", addition: true },
    ]);
  });

  it("swaps the impact for a webhook", () => {
    const webhook = { ...request, client: "receives" } as const;
    expect(compare(object({ a: string }, ["a"]), at(string), webhook)).toMatchObject([
      { rule: "request-property-became-optional", impact: "breaking" },
    ]);
  });

  const tightenings: [string, object, object][] = [
    ["closing an object", at(string), { ...at(string), ...closed }],
    ["typing other properties", at(string), { ...at(string), additionalProperties: integer }],
    ["patternProperties", at(string), { ...at(string), patternProperties: { "^x-": string } }],
    ["propertyNames", at(string), { ...at(string), propertyNames: { pattern: "^[a-z]+$" } }],
    ["unevaluatedProperties", { allOf: [at(string)] }, { allOf: [at(string)], unevaluatedProperties: false }],
    [
      "unevaluatedProperties over a union",
      { oneOf: [card, bank], ...object({}), unevaluatedProperties: true },
      { oneOf: [card, bank], ...object({}), unevaluatedProperties: false },
    ],
    ["dependentRequired", at(string), { ...at(string), dependentRequired: { a: ["b"] } }],
    ["dependentSchemas", at(string), { ...at(string), dependentSchemas: { a: object({ b: string }) } }],
    ["a condition", at(string), { ...at(string), if: at({ const: "x" }), then: { required: ["b"] } }],
    ["not", string, { ...string, not: { const: "admin" } }],
    ["an enum", string, { ...string, enum: ["a"] }],
    ["a narrower float", { type: "number", format: "double" }, { type: "number", format: "float" }],
    ["a format", string, { ...string, format: "uuid" }],
    [
      "a length under a format",
      { ...string, format: "email" },
      { ...string, format: "email", maxLength: 254 },
    ],
    [
      "a length under a pattern",
      { ...string, pattern: "^[A-Z]{2}-\\d+$" },
      { ...string, pattern: "^[A-Z]{2}-\\d+$", maxLength: 30 },
    ],
    ["an exclusive bound", { type: "number", maximum: 1 }, { type: "number", exclusiveMaximum: 1 }],
    ["multipleOf", { type: "number", multipleOf: 0.25 }, { type: "number", multipleOf: 0.5 }],
    ["uniqueItems", { type: "array", items: card }, { type: "array", items: card, uniqueItems: true }],
    [
      "maxItems of a set",
      { type: "array", items: string, uniqueItems: true },
      { type: "array", items: string, uniqueItems: true, maxItems: 40 },
    ],
    [
      "minContains",
      { type: "array", contains: integer },
      { type: "array", contains: integer, minContains: 2 },
    ],
    [
      "closing a tuple",
      { type: "array", prefixItems: [string] },
      { type: "array", prefixItems: [string], items: false },
    ],
    ["maxProperties", at(string), { ...at(string), maxProperties: 2 }],
  ];
  it.each(tightenings)("%s tightens, and taking it back relaxes", async (_, loose, tight) => {
    for (const [differences, rule] of [
      [compare(loose, tight), "request-constraint-tightened"],
      [compare(tight, loose, response), "response-constraint-relaxed"],
    ] as const) {
      expect(differences.map((each) => [each.rule, each.impact])).toEqual([[rule, "breaking"]]);
      expect(await differences[0]!.example()).toBeDefined();
    }
    expect(compare(tight, loose).map(({ impact }) => impact)).toEqual(["safe"]);
  });

  it("sees that a property declared in a map narrows it", () => {
    const map = { type: "object", additionalProperties: string };
    expect(kinds(map, { ...map, properties: { n: integer } })).toEqual([
      "property-added n",
      "type-changed n",
    ]);
  });

  it("treats the names of keywords and of Object's members as names", async () => {
    const named = (type: object) =>
      JSON.parse(
        `{"type":"object","properties":{${["description", "constructor", "__proto__", "$ref"].map((name) => `"${name}":${JSON.stringify(type)}`)}}}`,
      );
    expect(kinds(named(string), named(integer))).toEqual(
      ["description", "constructor", "__proto__", "$ref"].map((name) => `type-changed ${name}`),
    );
    expect(await compare(object({}), object({}, ["constructor"]))[0]!.example()).toEqual({ value: {} });
  });

  it("tells integers beyond 2^53 apart", () => {
    const upTo = (maximum: bigint) => ({ ...integer, maximum });
    expect(compare(upTo(2n ** 63n - 1n), upTo(2n ** 63n - 2n))).toMatchObject([
      { impact: "breaking", after: { maximum: 2n ** 63n - 2n } },
    ]);
    expect(kinds({ enum: [2n ** 60n, 2n ** 60n + 1n] }, { enum: [2 ** 60] })).toEqual(["enum-value-removed"]);
  });

  it("compares what a string holds", () => {
    const holding = (contentMediaType: string, id: object) => ({
      ...string,
      contentMediaType,
      contentSchema: object({ id }),
    });
    const json = holding("application/json", string);
    expect(kinds(json, holding("application/json", integer))).toEqual(["type-changed (content).id"]);
    expect(kinds(json, holding("application/xml", integer))).toEqual(["constraint-changed"]);
    expect(kinds({ ...json, contentEncoding: "base64" }, { ...json, contentEncoding: "base32" })).toEqual([
      "constraint-changed",
    ]);
  });
});

describe("readOnly and writeOnly", () => {
  const id = { ...string, readOnly: true };

  it("does not ask a request for a read-only property, wherever it is required", () => {
    expect(kinds(object({}), object({ id }, ["id"]))).toEqual([]);
    expect(kinds({ allOf: [object({ id })] }, { allOf: [object({ id }), { required: ["id"] }] })).toEqual([]);
    expect(kinds(object({ id }, ["id"]), object({ id: string }, ["id"]))).toEqual([
      "property-became-required id",
    ]);
  });

  it("does not promise a write-only property in a response", () => {
    const after = object({ id: { ...string, writeOnly: true } }, ["id"]);
    expect(kinds(object({ id: string }, ["id"]), after, response)).toEqual(["required-property-removed id"]);
    expect(kinds(object({ id: string }, ["id"]), after)).toEqual([]);
  });
});

describe("values that travel as text", () => {
  it.each([
    [integer, string, ["type-widened"]],
    [{ type: "boolean" }, string, ["type-widened"]],
    [string, integer, ["type-narrowed"]],
    [{ ...string, enum: ["1", "2"] }, { ...integer, enum: [1, 2] }, []],
    [integer, { ...string, format: "uuid" }, ["type-changed"]],
    [integer, { ...string, maxLength: 3 }, ["type-changed"]],
    [{ type: ["string", "null"] }, string, ["type-narrowed"]],
    [{ type: "array", items: integer }, { type: "array", items: string }, ["type-widened []"]],
    [{ oneOf: [string, integer] }, string, []],
  ])("%j to %j", (before, after, expected) => {
    expect(kinds(before, after, parameter)).toEqual(expected);
  });
});

describe("examples", () => {
  it("are whole, minimal, and made of the schema's own values", async () => {
    const order = (quantity: object) =>
      object(
        {
          id: { ...string, format: "uuid" },
          email: string,
          code: { ...string, pattern: "^[A-Z]{3}-\\d{2}$" },
          note: string,
          lines: {
            type: "array",
            items: object({ sku: { ...string, examples: ["TEA-1"] }, quantity }, ["sku"]),
          },
        },
        ["id", "email", "code"],
      );
    const [difference] = compare(order(integer), order({ ...integer, maximum: 99 }));
    expect(await difference!.example()).toEqual({
      value: {
        id: "3fa85f64-5717-4562-b3fc-2c963f66afa6",
        email: "user@example.com",
        code: "ABC-45",
        lines: [{ sku: "TEA-1", quantity: 100 }],
      },
    });
  });

  it("are not shown where Ajv cannot confirm them", async () => {
    const [difference] = compare({ ...integer, maximum: 2n ** 62n + 1n }, { ...integer, maximum: 2n ** 62n });
    expect(difference!.impact).toBe("breaking");
    expect(await difference!.example()).toBeUndefined();
  });
});
