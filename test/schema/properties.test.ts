import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { edited, faultsOf, partsOf, schema, validator } from "./arbitrary.ts";
import { compare, integer, kinds, object, ref, request, response, string } from "./support.ts";

const settings = { seed: 20240115, numRuns: 150 };

it("never calls safe what Ajv can break, and shows only what Ajv confirms", async () => {
  let shown = 0;
  const property = fc.asyncProperty(fc.oneof(edited, fc.tuple(schema, schema)), async ([before, after]) => {
    const { faults, differences } = await faultsOf(before, after);
    shown += differences.filter((difference) => difference.shown).length;
    expect(faults).toEqual([]);
  });
  await fc.assert(property, settings);
  expect(shown).toBeGreaterThan(settings.numRuns);
});

const rewrites: Record<string, (part: any, $defs: any) => object> = {
  nothing: (part) => part,
  reordering: (part) =>
    Object.fromEntries(
      Object.entries(part)
        .reverse()
        .map(([keyword, value]: any) => [
          keyword,
          /Of$|^enum$|^required$/.test(keyword) && Array.isArray(value) ? value.toReversed() : value,
        ]),
    ),
  "a definition": (part, $defs) => (($defs.Part = part), ref("Part")),
  "wrapping in allOf": (part) => ({ allOf: [{}, part] }),
  "wrapping in oneOf": (part) => ({ oneOf: [part] }),
  "moving the type out": ({ type, ...rest }) => ({ ...(type && { type }), allOf: [rest] }),
  "a type list as a union": ({ type, ...rest }) =>
    type ? { allOf: [rest, { anyOf: [type].flat().map((each) => ({ type: each })) }] } : rest,
};

it.each(Object.keys(rewrites))("finds no change in a rewrite: %s", (name) => {
  const property = fc.property(schema, fc.nat(), (before, pick) => {
    const after = JSON.parse(JSON.stringify(before));
    const parts = partsOf(after);
    const part = parts[pick % parts.length];
    const $defs = {};
    const rewritten = rewrites[name]!({ ...part }, $defs);
    for (const keyword of Object.keys(part)) Reflect.deleteProperty(part, keyword);
    Object.assign(part, rewritten);
    for (const usage of [request, response]) expect(kinds(before, { ...after, $defs }, usage)).toEqual([]);
  });
  fc.assert(property, settings);
});

describe("each narrowing at each position", () => {
  const positions: Record<string, [path: string, (inner: object) => object]> = {
    root: ["", (inner) => inner],
    "nested property": ["a.b", (inner) => object({ a: object({ b: inner }) })],
    "array item": ["[]", (inner) => ({ type: "array", items: inner })],
    "tuple item": ["[1]", (inner) => ({ type: "array", prefixItems: [string, inner] })],
    "map value": ["*", (inner) => ({ type: "object", additionalProperties: inner })],
    "pattern property": ["*", (inner) => ({ type: "object", patternProperties: { "^x-": inner } })],
    "allOf part": ["a", (inner) => ({ allOf: [object({ id: string }, ["id"]), object({ a: inner })] })],
    "union branch": [
      "a",
      (inner) => ({
        oneOf: [object({ k: { const: 1 }, a: inner }, ["k"]), object({ k: { const: 2 } }, ["k"])],
      }),
    ],
    "recursive definition": [
      "a",
      (inner) => ({ ...ref("Node"), $defs: { Node: object({ a: inner, next: ref("Node") }) } }),
    ],
  };
  const narrowings: [wide: object, narrow: object, narrowed: string, widened: string][] = [
    [{ type: "number" }, integer, "type-narrowed", "type-widened"],
    [{ type: ["string", "null"] }, string, "type-narrowed", "type-widened"],
    [integer, { ...integer, minimum: 0 }, "constraint-tightened", "constraint-relaxed"],
    [string, { ...string, pattern: "^\\d+$" }, "constraint-tightened", "constraint-relaxed"],
    [{ enum: [1, 2, 3] }, { enum: [1, 2] }, "enum-value-removed", "enum-value-added"],
    [
      object({}),
      object({}, [], { additionalProperties: false }),
      "constraint-tightened",
      "constraint-relaxed",
    ],
  ];

  it.each(Object.keys(positions))("%s", async (position) => {
    const [path, wrap] = positions[position]!;
    for (const [wide, narrow, narrowed, widened] of narrowings) {
      const [loose, tight] = [wrap(wide), wrap(narrow)];
      for (const [usage, before, after, kind] of [
        [request, loose, tight, narrowed],
        [response, tight, loose, widened],
      ] as const) {
        const differences = compare(before, after, usage);
        expect(differences).toMatchObject([{ rule: `${usage.direction}-${kind}`, path }]);
        const { value } = (await differences[0]!.example())!;
        expect([validator(loose)(value), validator(tight)(value)]).toEqual([true, false]);
        expect(compare(after, before, usage).map(({ impact }) => impact)).toEqual(["safe"]);
      }
    }
  });
});
