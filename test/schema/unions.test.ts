import { describe, expect, it } from "vitest";
import { closed, compare, integer, kinds, object, ref, request, response, string } from "./support.ts";

const dog = object({ name: string, bark: { type: "boolean" } });
const cat = object({ name: string, lives: integer });
const union = ($defs: object, more = {}) => ({ oneOf: Object.keys($defs).map(ref), $defs, ...more });
const event = (kind: unknown, more = {}) => object({ kind: { const: kind }, ...more }, ["kind"]);

describe("unions", () => {
  it("counts an overlap that a new branch brings", async () => {
    const differences = compare(
      { oneOf: [integer, string] },
      { oneOf: [integer, string, { type: "number" }] },
    );
    expect(differences.map(({ rule }) => rule)).toEqual([
      "request-type-widened",
      "request-constraint-tightened",
    ]);
    expect(await differences[1]!.example()).toEqual({ value: 1 });
  });

  it("counts anyOf turned into an overlapping oneOf", () => {
    expect(kinds({ anyOf: [dog, cat] }, { oneOf: [dog, cat] })).toEqual(["constraint-tightened"]);
    expect(kinds({ anyOf: [event("a"), event("b")] }, { oneOf: [event("b"), event("a")] })).toEqual([]);
  });

  describe("an overlap that takes a property of another branch", () => {
    const impacts = (...pair: Parameters<typeof compare>) => compare(...pair).map(({ impact }) => impact);
    const byName = (name: object) => object({ name }, ["name"]);
    const byId = object({ id: integer }, ["id"]);
    const list = (items: object) => ({ type: "array", items, minItems: 1 });
    const places: Record<string, (name: object) => object> = {
      "at the top": (name) => ({ oneOf: [byName(name), byId] }),
      "in a shared property": (name) => ({
        oneOf: [byName(name), byId].map((key) => object({ key }, ["key"])),
      }),
      "in lists": (name) => ({ oneOf: [list(byName(name)), list(byId)] }),
      "in a union inside a union": (name) => ({
        oneOf: [object({ key: { oneOf: [byName(name), byId] } }, ["key"]), object({ all: string }, ["all"])],
      }),
      "beside a map": (name) => ({
        oneOf: [
          { type: "object", additionalProperties: byName(name), minProperties: 1 },
          object({ score: integer }, [], { minProperties: 1 }),
        ],
      }),
      "in a recursive union": (name) => ({
        ...ref("Filter"),
        $defs: { Filter: { oneOf: [byName(name), object({ and: list(ref("Filter")) }, ["and"])] } },
      }),
    };

    it.each(Object.keys(places))("is no break %s", (place) => {
      const union = places[place]!;
      const [short, long] = [5, 9].map((maxLength) => union({ ...string, maxLength }));
      expect(impacts(short, long)).toEqual(["safe"]);
      expect(impacts(long, short, response)).toEqual(["safe"]);
      expect(impacts(long, short)).toEqual(["breaking"]);
      const swapped = [union({ enum: ["a", "b"] }), union({ enum: ["a", "c"] })] as const;
      expect(impacts(...swapped, response).sort()).toEqual(["dangerous", "safe"]);
    });

    it("is no break where the unions are too many to rule out a likelier one", () => {
      const key = (name: string, value: object = string) => object({ [name]: value }, [name]);
      const whole = (values: string[]) => {
        const repos = [key("name"), key("id"), key("source", { enum: values })];
        const both = ["a", "b", "c", "d"].flatMap((org) =>
          repos.map((repo) => ({ allOf: [key(org), repo] })),
        );
        return { anyOf: [{ oneOf: repos }, { oneOf: both }] };
      };
      expect(impacts(whole(["x", "y", "z"]), whole(["x", "y"]), response)).not.toContain("breaking");
    });

    it("is a break where the value's own branch may hold that property", async () => {
      const others = [
        object({ id: integer, name: string }, ["id"]),
        { ...byId, additionalProperties: string },
        { type: "object", required: ["id"] },
      ];
      for (const other of others) {
        const [short, long] = [5, 9].map((maxLength) => ({
          oneOf: [object({ name: { ...string, maxLength } }, ["name"]), other],
        }));
        const breaks = compare(short, long).filter(({ impact }) => impact === "breaking");
        expect(Object.keys((await breaks[0]!.example())!.value as object).sort()).toEqual(["id", "name"]);
      }
    });

    it("is a break where a value could match both before, or needs neither's properties", () => {
      const branches = [byName(string), byId];
      expect(impacts({ anyOf: branches }, { oneOf: branches })).toEqual(["breaking"]);
      expect(impacts({ oneOf: branches }, { oneOf: [object({ name: string }), byId] })).toContain("breaking");
    });
  });

  it("does not blame an edit that its own union makes up for, where the whole breaks elsewhere", () => {
    const short = { ...string, maxLength: 5 };
    const whole = (name: object, id: object) => ({
      anyOf: [object({ name: { anyOf: [name, string] }, id }), object({ all: string }, ["all"])],
    });
    expect(kinds(whole(short, string), whole({ ...short, maxLength: 3 }, integer))).toEqual([
      "type-changed id",
    ]);
  });

  it("follows a named branch that gains a union of its own", () => {
    const wide = object(Object.fromEntries([..."abcdefghijklmnopqrst"].map((name) => [name, string])));
    const terms = (Lookup: object) => ({ oneOf: [string, ref("Lookup")], $defs: { Lookup } });
    const before = terms(object({ id: string }, ["id"]));
    const after = terms(
      object({ id: string, query: wide }, [], { oneOf: [{ required: ["id"] }, { required: ["query"] }] }),
    );
    expect(kinds(before, after).sort()).toEqual(["property-added query", "variant-added"]);
    expect(compare(before, after, response).filter(({ impact }) => impact !== "safe")).toMatchObject([
      { message: "the value can now be `Lookup` with `query`" },
    ]);
  });

  it("finds the fractions that no branch keeps", () => {
    const number = { type: "number" };
    expect(kinds(number, { anyOf: [integer, { ...number, minimum: 0 }] })).toHaveLength(1);
    expect(compare({}, { anyOf: [integer, { multipleOf: 2 }] })).toMatchObject([{ impact: "breaking" }]);
    expect(kinds(number, { anyOf: [integer, number] })).toEqual([]);
  });

  it("lets one branch make up for another", () => {
    const short = { ...string, maxLength: 5 };
    expect(kinds({ anyOf: [short, string] }, { anyOf: [{ ...short, maxLength: 3 }, string] })).toEqual([]);
  });

  it("reads a oneOf of objects that nothing tells apart as its author meant it", () => {
    const both = union({ Dog: dog, Cat: cat });
    expect(kinds(both, union({ Dog: dog, Cat: cat, Fish: object({ fins: integer }) }))).toEqual([
      "variant-added",
    ]);
    expect(kinds(both, union({ Dog: dog }))).toEqual(["variant-removed"]);
    expect(kinds(both, union({ Dog: { ...dog, required: ["name"] }, Cat: cat }))).toEqual([
      "property-became-required name",
    ]);
  });

  it("follows branches that move, and edits inside them", () => {
    const before = { oneOf: [event("a", { x: string }), event("b", { x: string })] };
    const after = { oneOf: [event("c"), event("b", { x: integer }), event("a", { x: string, y: string })] };
    expect(kinds(before, after).sort()).toEqual(["property-added y", "type-changed x", "variant-added"]);
  });

  it("keeps a new enum value in a response's branch dangerous", () => {
    const states = (...values: string[]) => ({
      oneOf: [event("a", { state: { enum: values } }), event("b")],
    });
    expect(compare(states("x", "y"), states("x", "y", "z"), response).map(({ impact }) => impact)).toEqual([
      "dangerous",
    ]);
  });

  it("adds a property safely under unevaluatedProperties", () => {
    const sealed = (more: object) => ({
      type: "object",
      oneOf: [event("a", more), event("b", { y: string })],
      unevaluatedProperties: false,
    });
    expect(compare(sealed({}), sealed({ x: string })).map(({ impact, path }) => [impact, path])).toEqual([
      ["safe", "x"],
    ]);
    expect(compare(sealed({ x: string }), sealed({})).map(({ impact }) => impact)).toContain("breaking");
  });

  it("finds an edit inside a condition's branch", () => {
    const address = (zip: object, more = {}) =>
      object({ country: string, zip: string }, [], {
        if: object({ country: { const: "US" } }),
        then: object({ zip, ...more }),
      });
    expect(kinds(address({ maxLength: 10 }), address({ maxLength: 5 }))).toEqual([
      "constraint-tightened zip",
    ]);
    expect(kinds(address({}), address({}, { state: string }))).toEqual(["property-added state"]);
  });
});

describe("discriminators", () => {
  const tagged = (mapping: object, propertyName = "name") =>
    union({ Dog: dog, Cat: cat }, { discriminator: { propertyName, mapping } });

  it("sees a renamed tag or property, and no change in a mapping spelled out", () => {
    expect(kinds(tagged({}), tagged({ Dog: "#/$defs/Dog" }))).toEqual([]);
    expect(kinds(tagged({}), tagged({ hound: "#/$defs/Dog" }))).toEqual(["variant-removed", "variant-added"]);
    expect(kinds(tagged({}), tagged({}, "type"))).toEqual(["constraint-changed"]);
  });

  it("reaches subtypes through a parent's mapping", () => {
    const family = (bark: object) => ({
      ...ref("Pet"),
      $defs: {
        Pet: object({ type: string }, ["type"], {
          discriminator: { propertyName: "type", mapping: { dog: "#/$defs/Dog" } },
        }),
        Dog: { allOf: [ref("Pet"), object({ bark })] },
      },
    });
    expect(kinds(family(string), family(integer), response)).toEqual(["type-changed bark"]);
  });

  it("copes with a parent that lists the subtypes that include it", () => {
    const family = (bark: object) => ({
      ...ref("Pet"),
      $defs: {
        Pet: object({ type: string }, ["type"], {
          oneOf: [ref("Dog"), ref("Cat")],
          discriminator: { propertyName: "type" },
        }),
        Dog: { allOf: [ref("Pet"), object({ bark })] },
        Cat: { allOf: [ref("Pet"), cat] },
      },
    });
    expect(kinds(family(string), family(integer))).toEqual(["type-changed bark"]);
  });
});

describe("bounded work", () => {
  const times = <Item>(length: number, make: (index: number) => Item) =>
    Array.from({ length }, (_, index) => make(index));

  it("finds one edit among hundreds of branches, and shows it", async () => {
    const events = (last: object) => ({
      oneOf: times(300, (index) => event(index, { data: index === 299 ? last : string })),
    });
    const differences = compare(events(string), events(integer));
    expect(differences.map(({ rule }) => rule)).toEqual(["request-type-changed"]);
    expect(await differences[0]!.example()).toEqual({ value: { kind: 299, data: "example" } });
    expect(kinds(events(string), events({ type: ["string", "null"] }))).toEqual(["type-widened data"]);
  });

  it("does not multiply unions out", () => {
    const choices = (id: object) =>
      object({ id }, [], {
        allOf: times(30, (index) => ({ anyOf: [{ required: [`a${index}`] }, { required: [`b${index}`] }] })),
      });
    expect(kinds(choices(string), choices(integer))).toEqual(["type-changed id"]);
    expect(kinds(choices(integer), choices({ type: "number" }))).toEqual(["type-widened id"]);
  });

  it("says that it cannot tell where the work runs out", () => {
    // No object puts nine pigeons into eight holes, but only trying every way shows that.
    const seated = times(9, (pigeon) => ({
      anyOf: times(8, (hole) => object({ [hole]: { const: pigeon } }, [`${hole}`])),
    }));
    const before = object({}, [], { not: { not: { allOf: seated } } });
    expect(compare(before, { ...before, not: { type: "object" } })).toMatchObject([
      { impact: "dangerous", message: expect.stringContaining("too many combinations") },
    ]);
  });

  it("follows a chain of thousands of references", () => {
    const chain = (last: object) => ({
      ...ref("0"),
      $defs: times(3000, (index) => (index === 2999 ? last : object({ n: ref(`${index + 1}`) }, [], closed))),
    });
    expect(compare(chain(string), chain(integer)).map(({ rule }) => rule)).toEqual(["request-type-changed"]);
  });

  it("is not hung by a pattern, in a verdict or in an example", async () => {
    const slow = { ...string, pattern: "^(a+)+$" };
    const before = { enum: [`${"a".repeat(60)}!`] };
    expect(
      compare(before, slow, request)
        .map(({ message }) => message)
        .join(),
    ).toContain("takes too long to match");
    const differences = compare(
      object({ a: { ...slow, examples: before.enum }, b: string }, ["a"]),
      object({ a: slow, b: integer }, ["a"]),
    );
    expect(await differences[0]!.example()).toEqual({ value: { a: "aaa", b: "example" } });
  });

  it("reads lookarounds and backreferences, and owns up to an invalid pattern", () => {
    expect(
      kinds({ enum: ["abab", "abba"] }, { ...string, enum: ["abab", "abba"], pattern: "^(?=a)(..)\\1$" }),
    ).toEqual(["enum-value-removed"]);
    expect(kinds(string, { ...string, pattern: "[z-a]" })).toEqual(["change-undecided"]);
  });
});
