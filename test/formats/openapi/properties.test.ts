import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { SchemaError } from "../../../src/model/errors.ts";
import { type Rewrite, rewrites, specs } from "./specs.ts";
import { api, changes, integer, json, object, query, string, webhook } from "./support.ts";

const seeded = (numRuns: number) => ({ seed: 20270115, numRuns });

/** A field that means nothing in OpenAPI 3, but keeps every operation off the fast path. */
const readInFull = (spec: object) => ({ ...spec, host: "example.com" });

const places = (value: any): [any, string][] =>
  typeof value === "object" && value !== null
    ? Object.keys(value).flatMap((key) => [[value, key] as [any, string], ...places(value[key])])
    : [];

/** A copy in which some values are replaced. */
function damage(spec: object, edits: [place: number, value: unknown][]) {
  const damaged = JSON.parse(JSON.stringify(spec));
  const all = places(damaged);
  for (const [index, value] of edits) {
    const [owner, key] = all[index % all.length]!;
    owner[key] = structuredClone(value);
  }
  return damaged;
}

test("a spec against itself has no change", () =>
  fc.assert(
    fc.asyncProperty(specs, async (spec) => {
      expect(await changes(spec, spec)).toEqual([]);
      expect(await changes(spec, readInFull(spec))).toEqual([]);
    }),
    seeded(40),
  ));

test("rewrites that keep the meaning are no change, either way", () =>
  fc.assert(
    fc.asyncProperty(specs, fc.subarray(Object.keys(rewrites), { minLength: 1 }), async (spec, names) => {
      const rewritten = names.reduce(
        (next, name) => (rewrites[name] as Rewrite)(structuredClone(next)),
        spec,
      );
      expect(await changes(spec, rewritten)).toEqual([]);
      expect(await changes(rewritten, spec)).toEqual([]);
    }),
    seeded(120),
  ));

test("the fast path hides no change", () => {
  const edit = fc.tuple(fc.nat(), fc.constantFrom<unknown>(undefined, true, false, "integer", "header", {}));
  const shared = rewrites["move everything into components"]!;
  const outcome = (before: object, after: object) => changes(before, after).catch((error) => error.reason);
  return fc.assert(
    fc.asyncProperty(specs, fc.boolean(), edit, async (plain, withReferences, one) => {
      const spec = withReferences ? shared(structuredClone(plain)) : plain;
      const edited = damage(spec, [one]);
      expect(await outcome(spec, edited)).toEqual(await outcome(spec, readInFull(edited)));
    }),
    seeded(120),
  );
});

test("a value of the wrong type, anywhere, is read or refused, and never crashes", () => {
  const junk = fc.constantFrom<unknown>(
    null,
    7,
    "",
    "x",
    true,
    [],
    [null],
    [[]],
    {},
    { a: null },
    { $ref: 1 },
    { $ref: "#" },
    { $ref: "#/paths" },
  );
  const damages = fc.array(fc.tuple(fc.nat(), junk), { minLength: 1, maxLength: 8 });
  return fc.assert(
    fc.asyncProperty(specs, damages, fc.boolean(), async (spec, edits, asSwagger) => {
      const damaged = damage(asSwagger ? { ...spec, openapi: undefined, swagger: "2.0" } : spec, edits);
      for (const run of [() => changes(spec, damaged), () => changes(damaged, spec)]) {
        const outcome = await run().catch((error) => error);
        if (!Array.isArray(outcome) && !(outcome instanceof SchemaError)) throw outcome;
      }
    }),
    seeded(120),
  );
});

describe("each edit is found at each position, in both directions", () => {
  type Schema = Record<string, unknown>;
  const bound = fc.integer({ min: 2, max: 50 });
  /** A schema, and one that accepts fewer values. */
  const narrowings: Record<string, fc.Arbitrary<[Schema, Schema]>> = {
    maximum: bound.map((n) => [
      { ...integer, maximum: n },
      { ...integer, maximum: n - 1 },
    ]),
    minLength: bound.map((n) => [string, { ...string, minLength: n }]),
    multipleOf: bound.map((n) => [integer, { ...integer, multipleOf: n }]),
    maxItems: bound.map((n) => [
      { type: "array", items: string, maxItems: n },
      { type: "array", items: string, maxItems: n - 1 },
    ]),
    type: fc.constant([{ type: "number" }, integer]),
    pattern: fc.constant([string, { ...string, pattern: "^[a-z]+$" }]),
    required: fc.constant([object({ a: string }), object({ a: string }, "a")]),
    nullable: fc.constant([{ type: ["string", "null"] }, string]),
  };
  const nestings: ((schema: Schema) => Schema)[] = [
    (schema) => object({ inner: schema, other: string }),
    (schema) => ({ type: "array", items: schema }),
    (schema) => ({
      oneOf: [
        object({ kind: { const: "a" }, value: schema }, "kind"),
        object({ kind: { const: "b" } }, "kind"),
      ],
    }),
    (schema) => ({ type: "object", additionalProperties: schema }),
  ];
  const callback = (post: object) => api({ callbacks: { done: { "{$request.query.url}": { post } } } });
  const positions: [string, "sends" | "receives", (schema: Schema) => object, number][] = [
    ["request body", "sends", (schema) => api({ requestBody: json(schema) }), 3],
    ["response body", "receives", (schema) => api({ responses: { 200: json(schema) } }), 3],
    ["query parameter", "sends", (schema) => api({ parameters: [query("q", { schema })] }), 0],
    ["request header", "sends", (schema) => api({ parameters: [query("H", { in: "header", schema })] }), 0],
    [
      "content parameter",
      "sends",
      (schema) => api({ parameters: [{ name: "q", in: "query", ...json(schema) }] }),
      2,
    ],
    [
      "response header",
      "receives",
      (schema) => api({ responses: { 200: { headers: { H: { schema } } } } }),
      0,
    ],
    ["callback request", "receives", (schema) => callback({ requestBody: json(schema) }), 2],
    ["callback response", "sends", (schema) => callback({ responses: { 200: json(schema) } }), 2],
    ["webhook request", "receives", (schema) => webhook({ requestBody: json(schema) }), 2],
  ];

  describe.each(positions)("%s", (_, client, place, depth) => {
    test.each(Object.keys(narrowings))("%s", (edit) =>
      fc.assert(
        fc.asyncProperty(
          narrowings[edit]!,
          fc.array(fc.constantFrom(...nestings), { maxLength: depth }),
          async (schemas, nests) => {
            const [wide, narrow] = schemas.map((schema) =>
              place(nests.reduce((inner, nest) => nest(inner), schema)),
            );
            const [harmful, harmless] =
              client === "sends"
                ? [
                    [wide!, narrow!],
                    [narrow!, wide!],
                  ]
                : [
                    [narrow!, wide!],
                    [wide!, narrow!],
                  ];
            const impacts = async ([before, after]: object[]) =>
              (await changes(before!, after!)).map(({ impact }) => impact);
            expect(await impacts(harmful!)).toEqual(["breaking"]);
            expect(await impacts(harmless!)).toEqual(["safe"]);
          },
        ),
        seeded(depth === 0 ? 1 : 4),
      ),
    );
  });
});
