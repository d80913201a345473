import { expect, test } from "vitest";
import { fingerprintOf } from "../../src/model/fingerprint.ts";
import { schemaKeywords, schemaMapKeywords, valueKeywords } from "../../src/schema/read/dialects.ts";
import { api, changes, json, query, swagger, verdicts } from "../formats/openapi/support.ts";
import { compare, integer, kinds, object, ref, request, response, string } from "./support.ts";

const unprintable = { toString: 1, valueOf: 1 };
const wrongValues = [unprintable, [unprintable], { a: [unprintable] }, [[]], null, -1, "[", true, 10n ** 20n];
const keywords = [...valueKeywords, ...schemaKeywords, ...schemaMapKeywords, "$ref", "example", "examples"];

test.each(keywords)("`%s` with a value of the wrong kind is compared without a crash", async (keyword) => {
  for (const value of wrongValues) {
    const version = (required: string[]) => ({
      ...object({ a: { [keyword]: value } }, required),
      [keyword]: value,
    });
    expect(kinds(version(["a"]), { ...version(["a"]), title: "Same" })).toEqual([]);
    const found = [
      ...compare(version(["a"]), version(["a", "b"])),
      ...compare({ anyOf: [string, { [keyword]: value }] }, string),
    ];
    for (const difference of found) await difference.example();
  }
});

test("a type that is no name does not hide the edit beside it", async () => {
  const [found] = compare({ type: unprintable, maximum: 5 }, { type: unprintable, maximum: 4 });
  expect([found?.rule, await found?.example()]).toEqual(["request-constraint-tightened", { value: 5 }]);
});

test("`x-extensible-enum` may grow, and may not shrink where it is sent", async () => {
  const known = (...values: unknown[]) => ({ ...string, "x-extensible-enum": values });
  const told = (...args: Parameters<typeof compare>) =>
    compare(...args).map(({ impact, message }) => `${impact}: ${message}`);
  const lost = '`x-extensible-enum` of the value lost `"b"`';
  expect(told(known("a", "b"), known("a"), request)).toEqual([`breaking: ${lost}`]);
  expect(told(known("a", "b"), known("a"), response)).toEqual([`safe: ${lost}`]);
  expect(told({ ...string, enum: ["a", "b"] }, known("a"))).toContain(`breaking: ${lost}`);
  expect(told(known("a"), known("a", "b"), response)).toEqual([
    'safe: `x-extensible-enum` of the value gained `"b"`',
  ]);
  expect(told(known("a", "b"), known({ value: "b", description: "B" }, "a"))).toEqual([]);
  expect(told(known("a", "b"), string)).toEqual([]);

  const removed = ["breaking request-enum-value-removed"];
  const inQuery = (schema: object) => api({ parameters: [query("q", { schema })] });
  const inSwagger = (schema: object) => swagger({ parameters: [{ name: "q", in: "query", ...schema }] });
  for (const make of [inQuery, inSwagger])
    expect(await verdicts(make(known("a", "b")), make(known("a")))).toEqual(removed);
});

const fingerprints = async (before: object, after: object) => {
  const found = await changes(api({ requestBody: json(before) }), api({ requestBody: json(after) }));
  return found.map((fact) => fingerprintOf("api", fact));
};

test("an edit inside `not` is spelled out", () => {
  const version = (minimum: number) => ({ not: ref("big"), $defs: { big: { ...integer, minimum } } });
  expect(compare(version(5), version(3))).toMatchObject([
    {
      message:
        '`not` of the value changed from `{"type":"integer","minimum":5}` to `{"type":"integer","minimum":3}`',
    },
  ]);
});

test.each(["not", "propertyNames", "contains"])(
  "accepting one edit inside `%s` accepts no other",
  async (keyword) => {
    const type = { not: "string", propertyNames: "object", contains: "array" }[keyword];
    const version = (values: string[], description = "") => ({
      type,
      [keyword]: { enum: values, description },
    });
    const first = await fingerprints(version(["a"]), version(["b"]));
    expect(first).toHaveLength(1);
    expect(await fingerprints(version(["a"]), version(["b"], "Reworded"))).toEqual(first);
    expect(await fingerprints(version(["a"]), version(["c"]))).not.toEqual(first);
  },
);

test("the same edit in `then` and `else`, or in two branches, has two fingerprints", async () => {
  const limit = (maxLength: number) => ({ properties: { v: { maxLength } } });
  const conditional = (then: number, otherwise: number) =>
    object({ k: string, v: string }, [], {
      if: { required: ["k"] },
      then: limit(then),
      else: limit(otherwise),
    });
  const [inThen] = await fingerprints(conditional(5, 5), conditional(3, 5));
  const [inElse] = await fingerprints(conditional(5, 5), conditional(5, 3));
  expect(inThen).not.toBe(inElse);
  expect(await fingerprints(conditional(5, 5), conditional(3, 3))).toEqual([inThen, inElse]);

  const union = (maxLength: number) => ({
    oneOf: ["a", "b"].map((tag) => object({ k: { const: tag }, v: { ...string, maxLength } }, ["k"])),
  });
  expect(new Set(await fingerprints(union(5), union(3))).size).toBe(2);
});

test("every operation of a connected graph is told of each edit that it reaches, and of no other", async () => {
  const named = (index: number) => ({ $ref: `#/components/schemas/S${index}` });
  const version = (maxLength: number) => {
    // S0 to S3 are a ring, which leads to S4. S5 leads into the ring.
    const links = [[1], [2], [3, 4], [0], [], [1]];
    const schemas = links.map((targets, index) => {
      const properties = Object.fromEntries(targets.map((target) => [`to${target}`, named(target)]));
      return [
        `S${index}`,
        object({ ...properties, v: { ...string, maxLength: index % 4 === 0 ? maxLength : 9 } }),
      ];
    });
    const paths = [4, 0, 1, 2, 3, 5].map((index) => [
      `/${index}`,
      { put: { requestBody: json(named(index)) } },
    ]);
    return api(
      {},
      { paths: Object.fromEntries(paths), components: { schemas: Object.fromEntries(schemas) } },
    );
  };
  const found = await changes(version(5), version(3));
  expect(
    found.map(({ place, operations }) => [place, operations!.join("").replaceAll("PUT /", "")]).sort(),
  ).toEqual([
    ["S0.v", "01235"],
    ["S4.v", "401235"],
  ]);
});
