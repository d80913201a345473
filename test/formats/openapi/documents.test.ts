import { describe, expect, test } from "vitest";
import { SchemaError } from "../../../src/model/errors.ts";
import { api, changes, diffTrees, discover, document, MemoryTree } from "./support.ts";

test("specs are found by their content", async () => {
  const found = await discover(
    new MemoryTree({
      "a/spec.json": api({ responses: { 200: { $ref: "../parts/ok.yaml" } } }),
      "a/.spectral.yaml": "extends: spectral:oas\n",
      "b/OLD.YML": "swagger: 2.0\ninfo:\n  title: Old\n",
      "b/no-version.yaml": "openapi:\ninfo: {}\npaths: {}\n",
      "parts/ok.yaml": "description: OK\n",
      "application.yml": "swagger:\n  enabled: true\ninfo:\n  app: depot\n",
      "generator.json": { openapi: "3.0.0", output: "sdk" },
      "package.json": { dependencies: { openapi: "1.0.0" }, paths: {} },
    }),
  );
  expect(found.map(({ path }) => path)).toEqual(["a/spec.json", "b/OLD.YML", "b/no-version.yaml"]);
  expect(found[0]).toMatchObject({
    name: "Depot",
    reaches: ["parts/ok.yaml"],
    toolFiles: ["a/.spectral.yaml"],
  });
});

describe("versions", () => {
  test.each([
    "openapi: 3.0",
    "openapi: 3.1",
    "openapi: 3.0.4",
    "openapi: '3.2.0'",
    "openapi: 3.1.0-rc1",
    "swagger: 2.0",
  ])("`%s` is read", async (line) => {
    const found = await changes(`${line}\npaths: { /a: { get: {} } }\n`, `${line}\npaths:\n`);
    expect(found.map(({ rule }) => rule)).toEqual(["operation-removed"]);
  });

  test.each([
    ["# New\nopenapi: 4.0.0\n", "api.yaml:2: `openapi: 4.0.0` is no version"],
    ["openapi: 3.10.0\n", "is no version"],
    ["openapi: [3]\n", "is no version"],
    ["swagger: '1.2'\n", "`swagger: 1.2` is no version"],
    ["asyncapi: 3.0.0\n", "no OpenAPI document"],
    ["- openapi\n", "no OpenAPI document"],
  ])("%j is refused", async (text, message) => {
    const error = await changes(api({}), text).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(SchemaError);
    expect(error.message).toContain(message);
  });
});

test("a reference that only leads to itself is named as not compared", async () => {
  const loop = { $ref: "#/components/parameters/a", description: "Goes round" };
  const files = { "api.json": api({ parameters: [loop] }, { components: { parameters: { a: loop } } }) };
  const { skipped } = await diffTrees({ "api.json": api({}) }, files);
  expect(skipped).toEqual([
    { check: "breaking", reason: expect.stringMatching(/api\.json:\d+ never leads/) },
  ]);
});

test("names that JavaScript objects inherit are names like any other", async () => {
  const names = ["constructor", "__proto__", "toString"];
  const headers = Object.fromEntries(names.map((name) => [name, { required: true }]));
  const security = names.map((name) => Object.fromEntries([[name, []]]));
  const version = (written: object) =>
    document({ "/a": { get: { security, responses: { 200: { headers: written } } } } });
  expect((await changes(version(headers), version({}))).map(({ message }) => message)).toEqual(
    names.map((name) => `Response 200 header \`${name}\` was removed`),
  );
});
