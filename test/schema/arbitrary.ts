// Random schemas, edits of them and values, over so few names and numbers that they often meet.
import { Ajv2020 } from "ajv/dist/2020.js";
import fc from "fast-check";
import { compare, request, response } from "./support.ts";

const names = ["a", "b", "c"];
const name = fc.constantFrom(...names);
const small = fc.nat(3);
const number = fc.constantFrom(-1, 0, 0.5, 1, 2, 3, 4, 6);
const scalar = fc.oneof(number, fc.constantFrom(null, true, false, "", "a", "b", "ab", "abc", "1", "abcd"));
const type = fc.constantFrom("string", "integer", "number", "boolean", "object", "array", "null");

const { value } = fc.letrec((tie) => ({
  value: fc.oneof(
    { maxDepth: 3, depthSize: "small" },
    scalar,
    fc.array(tie("value"), { maxLength: 4 }),
    fc.dictionary(fc.constantFrom(...names, "x1"), tie("value"), { maxKeys: 3, noNullPrototype: true }),
  ),
}));
const values = fc.sample(value, { seed: 1, numRuns: 600 });

const one = (keyword: string, of: fc.Arbitrary<unknown>) => of.map((each) => ({ [keyword]: each }));
const merged = (parts: fc.Arbitrary<object>, maxLength: number) =>
  fc.array(parts, { minLength: 1, maxLength }).map((list) => Object.assign({}, ...list));

const leaf = fc.oneof(
  { weight: 5, arbitrary: one("type", fc.oneof(type, fc.uniqueArray(type, { minLength: 1, maxLength: 3 }))) },
  one("enum", fc.uniqueArray(scalar, { minLength: 1, maxLength: 3 })),
  one("const", fc.oneof(scalar, fc.constantFrom([], { a: 1 }))),
  fc
    .constantFrom("minimum", "maximum", "exclusiveMinimum", "exclusiveMaximum")
    .chain((keyword) => one(keyword, number)),
  fc
    .constantFrom("minLength", "maxLength", "minItems", "maxItems", "minProperties", "maxProperties")
    .chain((keyword) => one(keyword, small)),
  one("multipleOf", fc.constantFrom(0.5, 1, 2, 3)),
  one("pattern", fc.constantFrom("^a", "b$", "^[a-z]+$")),
  one("uniqueItems", fc.boolean()),
  one("required", fc.uniqueArray(name, { maxLength: 2 })),
  one(
    "dependentRequired",
    fc.dictionary(name, fc.uniqueArray(name, { maxLength: 1 }), { maxKeys: 1, noNullPrototype: true }),
  ),
);

function keywords(depth: number): fc.Arbitrary<object> {
  if (depth === 0) return leaf;
  const inner = merged(keywords(depth - 1), 2);
  const member = fc.oneof({ weight: 8, arbitrary: inner }, fc.constant({ $ref: "#" }), fc.boolean());
  const list = fc.array(inner, { minLength: 1, maxLength: 3 });
  return fc.oneof(
    { weight: 6, arbitrary: leaf },
    // Every name is declared, so that none is presumed absent in one version only.
    {
      weight: 2,
      arbitrary: one(
        "properties",
        fc.record({ a: member, b: member, c: fc.constant({}) }, { noNullPrototype: true }),
      ),
    },
    {
      weight: 3,
      arbitrary: fc.constantFrom("allOf", "anyOf", "oneOf").chain((keyword) => one(keyword, list)),
    },
    {
      weight: 2,
      arbitrary: fc.constantFrom("items", "additionalProperties").chain((keyword) => one(keyword, member)),
    },
    one("not", inner),
    one("prefixItems", list),
    one("patternProperties", one("^x", member)),
    one("propertyNames", fc.constantFrom({ maxLength: 1 }, { enum: ["a", "b"] }, { pattern: "^[a-z]+$" })),
    // Apart, since Ajv skips `contains` beside a `prefixItems` that is longer than the array.
    fc
      .record(
        { contains: inner, minContains: small, maxContains: fc.integer({ min: 1, max: 3 }) },
        { requiredKeys: ["contains"] },
      )
      .map((each) => ({ allOf: [each] })),
    fc.record({ if: inner, then: inner, else: inner }, { requiredKeys: ["if", "then"] }),
  );
}

export const schema = merged(keywords(2), 3);

/** All schema objects inside a schema, itself first. */
export function partsOf(each: any): any[] {
  if (typeof each !== "object") return [];
  const maps = [each.properties, each.patternProperties].flatMap((map) => Object.values(map ?? {}));
  const others = [
    "allOf",
    "anyOf",
    "oneOf",
    "prefixItems",
    "items",
    "additionalProperties",
    "not",
    "contains",
    "if",
    "then",
    "else",
  ];
  return [each, ...[...maps, ...others.flatMap((keyword) => each[keyword] ?? [])].flatMap(partsOf)];
}

/** A schema, and the same with keywords set or removed at one place. */
export const edited = fc
  .tuple(schema, fc.nat(), fc.option(keywords(1), { freq: 3 }))
  .map(([before, pick, added]) => {
    const after = JSON.parse(JSON.stringify(before));
    const parts = partsOf(after).filter((part) => !part.$ref);
    const part = parts[pick % parts.length];
    if (added) Object.assign(part, JSON.parse(JSON.stringify(added)));
    else Reflect.deleteProperty(part, Object.keys(part)[pick % Object.keys(part).length] ?? "");
    return [JSON.parse(JSON.stringify(before)), after];
  });

const ajv = new Ajv2020({ strict: false, validateSchema: false, meta: false, code: { optimize: false } });

export function validator(each: object) {
  const validate = ajv.compile(structuredClone(each));
  ajv.removeSchema();
  return (candidate: unknown) => validate(candidate) as boolean;
}

/** Where `properties` stands in a schema. */
function declarations(each: unknown, path = ""): string[] {
  if (typeof each !== "object" || each === null) return [];
  const below = Object.entries(each).flatMap(([key, part]) => declarations(part, `${path}/${key}`));
  return "properties" in each ? [`${path}/properties`, ...below].sort() : below.sort();
}

/** Not where a property is presumed absent in one version, nor where an edit put `prefixItems` beside `contains`. */
function isJudgeable(before: object, after: object) {
  const misleadsAjv = [before, after].flatMap(partsOf).some((part) => part.contains && part.prefixItems);
  return !misleadsAjv && declarations(before).join() === declarations(after).join();
}

/** What Ajv finds wrong with the engine's answers for a pair, in both directions. */
export async function faultsOf(before: object, after: object) {
  const faults: string[] = [];
  const differences = [];
  for (const [usage, source, target] of [
    [request, before, after],
    [response, after, before],
  ] as const) {
    const [accepted, allowed] = [validator(source), validator(target)];
    const breaks = (candidate: unknown) => accepted(candidate) && !allowed(candidate);
    const found = compare(before, after, usage);
    const counterexample = isJudgeable(before, after) ? values.findIndex(breaks) : -1;
    if (counterexample >= 0 && found.every(({ impact }) => impact === "safe")) {
      faults.push(`${usage.direction} missed ${JSON.stringify(values[counterexample])}`);
    }
    for (const difference of found.filter(({ impact }) => impact !== "safe")) {
      const example = await difference.example();
      if (example && !breaks(example.value))
        faults.push(`${usage.direction} showed ${JSON.stringify(example.value)}`);
      differences.push({ ...difference, shown: example !== undefined });
    }
  }
  return { faults, differences };
}
