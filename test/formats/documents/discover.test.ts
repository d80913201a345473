import { expect, test } from "vitest";
import { discoverDocuments, hasTopLevelKey, infoTitle } from "../../../src/formats/documents/discover.ts";
import { spectralRulesetFiles } from "../../../src/formats/documents/ruleset-files.ts";
import type { Files } from "../../support/repo.ts";
import { contextOf } from "./support.ts";

test.each([
  ["openapi: 3.0.0", true],
  ["# note\n%YAML 1.2\n---\ninfo: {}\n'openapi' : 3.0.0\n", true],
  ["  info:\n    title: x\n  openapi: 3.0.0\n", true],
  ['{"paths":{"/a":{"d":"} \\" {"}},"openapi":"3.0.0"}', true],
  ["{ info: {}, openapi: 3.0.0 }", true],
  ['<<<<<<< HEAD\n{\n  "openapi": "3.0.0"\n=======\n', true],
  ["version: 1\npolicy:\n  openapi:\n    spectral_ruleset: x\n", false],
  ['{"policy":{"openapi":1},"keywords":["openapi"],"name":"openapi"}', false],
  ['[{"openapi":"3.0.0"}]', false],
  ["- openapi: 3.0.0\n", false],
  ["text: |\n  openapi: 3.0.0\nopenapi-version: 3\n", false],
])("whether %j has the top-level key openapi: %s", (text, expected) => {
  expect(hasTopLevelKey(text, "openapi")).toBe(expected);
});

test.each([
  "info:\n  contact:\n    title: No\n  title: Pet shop # note\n",
  "info: { title: Pet shop, version: 1 }\n",
  '{"title":"No","info":{"version":"1","title":"Pet shop"}}',
])("the title of %j", (text) => {
  expect(infoTitle(text)).toBe("Pet shop");
});

const kind = { recognises: (text: string) => hasTopLevelKey(text, "openapi") };

async function discover(files: Files, declared: string[] = []) {
  const request = {
    tree: contextOf(files).head,
    candidates: Object.keys(files),
    declared: new Set(declared),
    folder: "",
  };
  return Object.fromEntries((await discoverDocuments(request, kind)).map((api) => [api.path, api.reaches]));
}

test("an API reaches files by any spelling of a reference, at any depth, missing ones too", async () => {
  const found = await discover({
    "api/Main.YAML": `openapi: 3.0.0
a: { $ref: ../shared/a b.yaml#/A, description: x }
b:
  $ref: >-
    c%20d.json
properties:
  $ref:
    type: string
discriminator:
  mapping:
    cat: ./cat.yaml
    dog: Dog
out: { $ref: "../../outside.yaml" }
`,
    "shared/a b.yaml": "A: { $ref: 'gone.yaml' }",
    "api/c d.json": '{"$ref":"..\\/shared\\/a b.yaml"}',
  });
  expect(found).toEqual({
    "api/Main.YAML": ["api/c d.json", "api/cat.yaml", "shared/a b.yaml", "shared/gone.yaml"],
  });
});

test("a file that only lends parts is no API, and one with paths of its own is", async () => {
  const found = await discover({
    "a.yaml": "openapi: 3.0.0\nx: [{ $ref: 'parts.yaml#/x' }, { $ref: 'b.yaml#/x' }, { $ref: 'a.yaml#/y' }]",
    "b.yaml": "openapi: 3.0.0\npaths:\n  /b: {}\n",
    "parts.yaml": "openapi: 3.0.0\npaths: {}\n",
  });
  expect(found).toEqual({ "a.yaml": ["b.yaml", "parts.yaml"], "b.yaml": [] });
});

test("files in a cycle stay, and so does a declared file however it looks", async () => {
  const files = {
    "a.yaml": "openapi: 3\n$ref: b.yaml",
    "b.yaml": "openapi: 3\n$ref: a.yaml",
    "c.txt": "",
    "d.yaml": "",
  };
  expect(await discover(files, ["c.txt"])).toEqual({
    "a.yaml": ["b.yaml"],
    "b.yaml": ["a.yaml"],
    "c.txt": [],
  });
});

test.each([
  ["$ref: a,b.yaml", ["a,b.yaml"]],
  ["$ref: paths/users_{id}.yaml#/get # note.md", ["paths/users_{id}.yaml"]],
  ["x: [{ $ref: a.yaml }, { $ref: b.yaml, y: c.yaml }]", ["a.yaml", "b.yaml"]],
  ["x: {\n  $ref: a.yaml,\n  y: 1 }", ["a.yaml"]],
])("a comma or brace ends an unquoted reference only inside braces: %j", async (line, reaches) => {
  expect(await discover({ "api.yaml": `openapi: 3.0.0\n${line}\n` })).toEqual({ "api.yaml": reaches });
});

test("a reference by `$id` reaches the nearest file that has it", async () => {
  const money = { $id: "urn:shop:money" };
  const files = {
    "v1/m.json": money,
    "v2/m.json": money,
    "v2/api.json": { openapi: "3.1.0", $ref: money.$id },
  };
  expect(await discover(files)).toEqual({ "v2/api.json": ["v2/m.json"] });
});

test("a spec's tool files are its nearest ruleset, with what that extends and calls", async () => {
  const { head } = contextOf({
    ".spectral.yaml": "rules: {}",
    "apis/.spectral.yml": "extends: [spectral:oas, ../rules/base.yaml]",
    "rules/base.yaml": "functions: [short]\nrules:\n  a: { then: { function: short } }",
    "rules/functions/short.js": "",
  });
  const expected = ["apis/.spectral.yml", "rules/base.yaml", "rules/functions/short.js"];
  expect(await spectralRulesetFiles(head, "apis/a/api.yaml")).toEqual(expected);
});
