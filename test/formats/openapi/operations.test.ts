import { describe, expect, test } from "vitest";
import {
  api,
  type Case,
  changes,
  diffTrees,
  document,
  holds,
  integer,
  json,
  object,
  ok,
  query,
  string,
  webhook,
} from "./support.ts";

const none = document({});
const get = (more = {}) => ({ get: { responses: ok, ...more } });
const sunset = (day: string) => api({ deprecated: true, "x-sunset": day });
const calls = (name: string, url: string, post: object = { responses: ok }) =>
  api({ callbacks: { [name]: { [url]: { post } } } });

describe("operations", () => {
  test.each<Case>([
    ["added", none, api({}), ["safe operation-added"]],
    ["removed", api({}), none, ["breaking operation-removed"]],
    [
      "a trailing slash",
      document({ "/a": get() }),
      document({ "/a/": get() }),
      ["breaking operation-removed", "safe operation-added"],
    ],
    [
      "3.2's methods",
      document({ "/a": { query: {}, additionalOperations: { COPY: {} } } }),
      none,
      ["breaking operation-removed", "breaking operation-removed"],
    ],
    [
      "two paths that differ only in names",
      document({ "/{a}": get({ operationId: "a" }), "/{b}": get({ operationId: "b" }) }),
      document({ "/{b}": get({ operationId: "b" }), "/{a}": get({ operationId: "a" }) }),
      [],
    ],
    ["words only", api({ summary: "a", tags: ["a"] }), api({ summary: "b", "x-team": "b" }), []],
    ["a new id", api({ operationId: "a" }), api({ operationId: "b" }), ["dangerous operation-id-changed"]],
    ["a first id", api({}), api({ operationId: "b" }), ["safe operation-id-changed"]],
    ["deprecated", api({}), sunset("2027-06-30"), ["safe operation-deprecation-changed"]],
    [
      "deprecated with a sunset in the past",
      api({}),
      sunset("2020-01-01"),
      ["dangerous operation-deprecation-changed"],
    ],
    [
      "an earlier sunset",
      sunset("2027-06-30"),
      sunset("2027-03-01"),
      ["dangerous operation-deprecation-changed"],
    ],
    ["a later sunset", sunset("2027-06-30"), sunset("2028-01-01"), ["safe operation-deprecation-changed"]],
    ["demoted", api({}), api({ "x-stability-level": "alpha" }), ["dangerous operation-stability-changed"]],
    ["promoted", api({ "x-stability-level": "beta" }), api({}), ["safe operation-stability-changed"]],
    ["a webhook removed", webhook({}), none, ["breaking operation-removed"]],
    [
      "x-webhooks become webhooks",
      document({}, { openapi: "3.0.3", "x-webhooks": { shipped: { post: { responses: ok } } } }),
      webhook({}),
      [],
    ],
    ["a callback removed", calls("a", "{$url}"), api({}), ["breaking callback-removed"]],
    ["a callback renamed", calls("a", "{$url}"), calls("b", "{$url}"), []],
    [
      "a callback's URL",
      calls("a", "{$request.query.a}"),
      calls("a", "{$request.query.b}"),
      ["breaking callback-removed", "safe callback-added"],
    ],
  ])("%s", holds);

  test("a callback that leads to itself ends", async () => {
    const again = { callbacks: { again: { $ref: "#/components/callbacks/again" } }, responses: ok };
    const version = (parameters: object[]) =>
      api(again, { components: { callbacks: { again: { "{$url}": { post: { ...again, parameters } } } } } });
    const found = await changes(version([]), version([query("a")]));
    expect(found).toMatchObject([{ rule: "request-parameter-added", operations: ["POST /crates"] }]);
  });
});

describe("exemptions", () => {
  test.each([
    ["a sunset that has passed", sunset("2027-01-14"), true],
    ["the same with a time", sunset("2027-01-14T10:00:00Z"), true],
    ["a sunset today", sunset("2027-01-15"), false],
    ["a sunset that is no date", sunset("2020-13-45"), false],
    ["a sunset without deprecation", api({ "x-sunset": "2020-01-01" }), false],
    ["deprecation without a sunset", api({ deprecated: true }), false],
    ["a draft", api({ "x-stability-level": "draft" }), true],
    ["a beta", api({ "x-stability-level": "beta" }), false],
  ])("removal after %s", async (_, before, exempt) => {
    expect((await changes(before, none)).map((change) => change.exempt !== undefined)).toEqual([exempt]);
  });

  test("the head cannot exempt itself", async () => {
    const found = await changes(
      api({}),
      api({ "x-stability-level": "alpha", parameters: [query("a", { required: true })] }),
    );
    expect(found.map(({ exempt }) => exempt)).toEqual([undefined, undefined]);
  });

  test.each([
    ["alpha", true],
    ["stable", false],
  ])("what an alpha operation shares with a %s one", async (level, exempt) => {
    const use = (stability: string) => ({
      post: {
        "x-stability-level": stability,
        parameters: [{ $ref: "#/components/parameters/a" }],
        requestBody: json({ $ref: "#/components/schemas/A" }),
        responses: ok,
      },
    });
    const version = (A: object, required: boolean) =>
      document(
        { "/a": use("alpha"), "/b": use(level) },
        { components: { schemas: { A }, parameters: { a: query("a", { required }) } } },
      );
    const found = await changes(version(string, false), version(integer, true));
    expect(found.map((change) => change.exempt !== undefined)).toEqual([exempt, exempt]);
  });
});

describe("one cause is one change", () => {
  test("a shared schema, once for each direction", async () => {
    const crate = json({ $ref: "#/components/schemas/Crate" });
    const version = (id: object) =>
      document(
        {
          "/a": { post: { requestBody: crate, responses: { 200: crate } } },
          "/b": { put: { requestBody: crate, responses: ok }, get: { responses: { 200: crate } } },
        },
        { components: { schemas: { Crate: object({ id }, "id") } } },
      );
    const found = await changes(version(string), version(integer));
    expect(found.map(({ operations, example }) => [example?.direction, operations.toSorted()])).toEqual([
      ["request", ["POST /a", "PUT /b"]],
      ["response", ["GET /b", "POST /a"]],
    ]);
  });

  test("a shared response, under any status", async () => {
    const fault = { $ref: "#/components/responses/Fault" };
    const version = (headers: object) =>
      document(
        { "/a": get({ responses: { 403: fault, 404: fault } }), "/b": get({ responses: { 500: fault } }) },
        { components: { responses: { Fault: { headers } } } },
      );
    const found = await changes(version({ Trace: { required: true } }), version({}));
    expect(found).toMatchObject([
      { message: "Response 403 header `Trace` was removed", side: "old", operations: ["GET /a", "GET /b"] },
    ]);
  });

  test("a path item's parameter", async () => {
    const version = (parameters: object[]) => document({ "/a": { parameters, ...get(), put: {} } });
    expect(await changes(version([]), version([query("a")]))).toMatchObject([
      { addition: true, operations: ["GET /a", "PUT /a"] },
    ]);
  });

  test("the same edit made twice is two changes, which are accepted apart", async () => {
    const version = (parameters: object[]) =>
      document({ "/a": get({ parameters }), "/b": get({ parameters }) });
    const found = await changes(version([]), version([query("a")]));
    expect(found.map(({ place }) => place)).toEqual(["GET /a query a", "GET /b query a"]);
  });
});

test("a change is at its line, in the file that holds it", async () => {
  const files = (required: boolean, more: string) => ({
    "api.yaml": `openapi: 3.0.3\npaths:\n  /a:\n    $ref: paths/a.yaml\n${more}`,
    "paths/a.yaml": "get:\n  parameters:\n    - $ref: '../shared.yaml#/limit'\n",
    "shared.yaml": `# Shared\nlimit:\n  name: limit\n  in: query\n  required: ${required}\n`,
  });
  const { changes } = await diffTrees(files(false, "    put: {}\n"), files(true, ""));
  expect(changes.map(({ rule, side, file, line }) => `${rule} ${side} ${file}:${line}`)).toEqual([
    "operation-removed old api.yaml:5",
    "request-parameter-became-required new shared.yaml:5",
  ]);
});
