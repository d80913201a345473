// Edits as FastAPI, springdoc, NestJS, zod and TypeSpec write them.
import { describe, test } from "vitest";
import { api, type Case, holds, integer, json, list, object, query, string, swagger } from "./support.ts";

const named = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const optional = (schema: object) => ({ anyOf: [schema, { type: "null" }] });
const takes = (...parameters: object[]) => api({ parameters });
const returns = (schema: object, schemas = {}, openapi = "3.0.3") =>
  api({ responses: { 200: json(schema) } }, { openapi, components: { schemas } });
const accepts = (schema: object, schemas = {}) =>
  api({ requestBody: json(schema) }, { openapi: "3.0.3", components: { schemas } });

describe("subtypes that only extend a parent with a discriminator", () => {
  const pets = (lives: object, more = {}, mapping?: object) => ({
    Pet: { ...object({ type: string }, "type"), discriminator: { propertyName: "type", mapping } },
    Cat: { allOf: [named("Pet"), object({ lives })] },
    Dog: { allOf: [named("Pet"), object({ bark: string })] },
    ...more,
  });
  const [pet, either] = [named("Pet"), { oneOf: [named("Cat"), named("Dog")] }];
  const plain = pets(integer);
  const kitten = (age: object) => ({ Kitten: { allOf: [named("Cat"), object({ age })] } });
  const definitions = (lives: object, tag: string) =>
    swagger(
      { responses: { 200: { schema: { $ref: "#/definitions/Pet" } } } },
      {
        definitions: {
          Pet: { ...object({ type: string }, "type"), discriminator: "type" },
          Cat: { allOf: [{ $ref: "#/definitions/Pet" }, object({ lives })], "x-discriminator-value": tag },
        },
      },
    );
  const changed = ["breaking response-type-changed"];
  const retagged = ["breaking response-variant-added", "safe response-variant-removed"];
  test.each<Case>([
    ["one is edited", returns(pet, plain), returns(pet, pets(string)), changed],
    [
      "a grandchild is edited",
      returns(pet, pets(integer, kitten(integer))),
      returns(pet, pets(integer, kitten(string))),
      changed,
    ],
    [
      "one is gone",
      accepts(pet, plain),
      accepts(pet, pets(integer, { Dog: undefined })),
      ["breaking request-variant-removed"],
    ],
    ["a sibling is edited", returns(named("Dog"), plain), returns(named("Dog"), pets(string)), []],
    [
      "the mapping is spelled out",
      returns(pet, plain),
      returns(pet, pets(integer, {}, { Cat: "Cat", Dog: "Dog" })),
      [],
    ],
    [
      "the union restates the discriminator",
      returns(either, plain),
      returns({ ...either, discriminator: { propertyName: "type" } }, plain),
      [],
    ],
    [
      "the parent renames a tag of the union's",
      returns(either, pets(integer, {}, { cat: "Cat" })),
      returns(either, pets(integer, {}, { feline: "Cat" })),
      retagged,
    ],
    ["Swagger's is edited", definitions(integer, "cat"), definitions(string, "cat"), changed],
    ["Swagger's states another tag", definitions(integer, "cat"), definitions(integer, "feline"), retagged],
  ])("%s", holds);
});

describe("`nullable` where validators ignore it", () => {
  const state = { ...string, enum: ["open", "paid"] };
  const marked = { ...state, nullable: true };
  const schemas = { State: state };
  const doubted = ["dangerous response-change-undecided"];
  test.each<Case>([
    ["added beside an enum", returns(state), returns(marked), doubted],
    ["removed beside an enum", accepts(marked), accepts(state), ["dangerous request-change-undecided"]],
    [
      "added beside a reference",
      returns(named("State"), schemas),
      returns({ ...named("State"), nullable: true }, schemas),
      doubted,
    ],
    ["made real", returns(marked), returns(optional(state), {}, "3.1.0"), doubted],
    [
      "converted word for word",
      returns(marked),
      returns({ ...state, type: ["string", "null"] }, {}, "3.1.0"),
      [],
    ],
  ])("%s", holds);
});

describe("values that are text", () => {
  const tag = (schema: object) => takes(query("tag", { schema }));
  const upload = (file: object) =>
    api({ requestBody: { content: { "multipart/form-data": { schema: object({ file }) } } } });
  const binary = { ...string, format: "binary" };
  const paging = (...required: string[]) =>
    takes(query("paging", { required: true, schema: object({ page: integer }, ...required) }));
  const listed = "safe request-parameter-serialization-changed";
  test.each<Case>([
    ["an optional value becomes an optional list", tag(optional(string)), tag(optional(list)), [listed]],
    ["a value or a list becomes a list", tag({ oneOf: [string, list] }), tag(list), [listed]],
    ["a field gets the type string", upload({ maxLength: 9 }), upload({ ...string, maxLength: 9 }), []],
    ["a value gets the type integer", tag({}), tag(integer), ["breaking request-type-narrowed"]],
    ["a required object that may be empty", takes(), paging(), ["safe request-parameter-added"]],
    ["a required object that may not", takes(), paging("page"), ["breaking request-parameter-added"]],
    [
      "a file becomes files",
      upload(binary),
      upload({ type: "array", items: binary }),
      ["safe request-encoding-changed"],
    ],
    [
      "files become a file",
      upload({ type: "array", items: binary }),
      upload(binary),
      ["breaking request-type-changed"],
    ],
    ["a file as 3.1 spells it", upload({}), upload(binary), []],
    [
      "a file must be an image",
      upload(binary),
      upload({ contentMediaType: "image/png" }),
      ["breaking request-encoding-changed"],
    ],
  ])("%s", holds);
});

describe("spellings", () => {
  const sealed = (properties: object) => ({ ...object(properties), additionalProperties: { not: {} } });
  const id = (format: string) => accepts({ ...string, format });
  test.each<Case>([
    [
      "an object closed by `not`",
      accepts(sealed({ a: string })),
      accepts(sealed({})),
      ["breaking request-closed-object-property-removed"],
    ],
    ["a UUID of any version", id("uuid4"), id("uuid"), ["safe request-constraint-relaxed"]],
    ["a UUID of one version", id("uuid"), id("uuid4"), ["breaking request-constraint-tightened"]],
    ["Java's greatest size", accepts(string), accepts({ ...string, maxLength: 2147483647 }), []],
    ["a default of null left out", accepts({ ...string, default: null }), accepts(string), []],
  ])("%s", holds);
});
