import { describe, expect, test } from "vitest";
import {
  api,
  type Case,
  changes,
  document,
  holds,
  json,
  list,
  object,
  query,
  string,
  swagger,
} from "./support.ts";

const v30 = (operation: object, more = {}) => api(operation, { openapi: "3.0.3", ...more });
const ids = (collectionFormat?: string) =>
  swagger({ parameters: [{ name: "ids", in: "query", ...list, collectionFormat }] });
const body = { parameters: [{ name: "crate", in: "body", required: true, schema: string }] };
const field = (name: string, more = {}) => ({ name, in: "formData", type: "string", ...more });
const form = (type: string, schema: object, more = {}) =>
  v30({ requestBody: { content: { [type]: { schema } }, ...more } });

describe("Swagger 2.0 to OpenAPI 3", () => {
  const flow = { tokenUrl: "/token", scopes: {} };
  const security = [{ a: [], b: [] }];
  test.each<Case>([
    [
      "a body",
      swagger(body, { consumes: ["application/json"] }),
      v30({ requestBody: { ...json(string), required: true } }),
      [],
    ],
    ["a body of no stated type", swagger(body), form("*/*", string, { required: true }), []],
    [
      "a response",
      swagger(
        { produces: ["application/json"], responses: { 200: { schema: string, headers: { A: string } } } },
        { produces: ["text/csv"] },
      ),
      v30({ responses: { 200: { ...json(string), headers: { A: { schema: string } } } } }),
      [],
    ],
    [
      "a download",
      swagger({ produces: ["image/png"], responses: { 200: { schema: { type: "file" } } } }),
      v30({ responses: { 200: { content: { "image/png": { schema: { ...string, format: "binary" } } } } } }),
      [],
    ],
    [
      "a form",
      swagger({ parameters: [field("a", { required: true }), field("b")] }),
      form("application/x-www-form-urlencoded", object({ a: string, b: string }, "a"), { required: true }),
      [],
    ],
    [
      "an upload",
      swagger({ parameters: [field("a", { type: "file" })] }),
      form("multipart/form-data", object({ a: { ...string, format: "binary" } })),
      [],
    ],
    [
      "a comma-separated list",
      ids(),
      v30({ parameters: [query("ids", { schema: list, explode: false })] }),
      [],
    ],
    ["a repeated parameter", ids("multi"), v30({ parameters: [query("ids", { schema: list })] }), []],
    [
      "a list whose default changes with the version",
      ids(),
      v30({ parameters: [query("ids", { schema: list })] }),
      ["breaking request-parameter-serialization-changed"],
    ],
    [
      "the server",
      swagger({}, { host: "a.example", basePath: "/v1", schemes: ["https"] }),
      v30({}, { servers: [{ url: "https://a.example/v1" }] }),
      [],
    ],
    [
      "security",
      swagger(
        { security },
        {
          securityDefinitions: { a: { type: "basic" }, b: { type: "oauth2", flow: "application", ...flow } },
        },
      ),
      v30(
        { security },
        {
          components: {
            securitySchemes: {
              a: { type: "http", scheme: "basic" },
              b: { type: "oauth2", flows: { clientCredentials: flow } },
            },
          },
        },
      ),
      [],
    ],
  ])("%s", async (name, before, after, expected) => {
    await holds(name, before, after, expected);
    await holds(name, after, before, expected);
  });
});

describe("within Swagger 2.0", () => {
  test.each<Case>([
    [
      "a renamed body parameter",
      swagger(body),
      swagger({ parameters: [{ ...body.parameters[0], name: "box" }] }),
      [],
    ],
    [
      "another collection format",
      ids("ssv"),
      ids("tsv"),
      ["breaking request-parameter-serialization-changed"],
    ],
    [
      "another base path",
      swagger({}, { basePath: "/v1" }),
      swagger({}, { basePath: "/v2" }),
      ["breaking server-base-path-changed"],
    ],
    [
      "a first base path",
      swagger({}, { host: "a.example" }),
      swagger({}, { host: "a.example", basePath: "/v2" }),
      ["breaking server-base-path-changed"],
    ],
    [
      "plain HTTP dropped",
      swagger({}, { host: "a.example", schemes: ["http", "https"] }),
      swagger({}, { host: "a.example", schemes: ["https"] }),
      ["dangerous server-removed"],
    ],
  ])("%s", holds);

  test("the document's media types are one change", async () => {
    const get = { get: { responses: { 200: { schema: string } } } };
    const version = (produces: string[]) =>
      document({ "/a": get, "/b": get }, { openapi: undefined, swagger: "2.0", produces });
    expect(await changes(version(["text/csv", "text/plain"]), version(["text/csv"]))).toMatchObject([
      { rule: "response-media-type-removed", impact: "breaking", operations: ["GET /a", "GET /b"] },
    ]);
  });

  test("a form field made required is one change", async () => {
    const found = await changes(
      swagger({ parameters: [field("a")] }),
      swagger({ parameters: [field("a", { required: true })] }),
    );
    expect(found).toMatchObject([{ rule: "request-property-became-required", impact: "breaking" }]);
  });

  test("a form field's edit is found at its line, once, with an example", async () => {
    const version = (limit: number) => `swagger: 2.0
consumes: [multipart/form-data, application/x-www-form-urlencoded]
paths:
  /a:
    post:
      parameters:
        - { name: a, in: formData, type: string }
        - { name: b, in: formData, type: integer, maximum: ${limit} }
`;
    expect(await changes(version(9), version(5))).toMatchObject([
      {
        impact: "breaking",
        line: 8,
        message: expect.stringContaining("`b`"),
        example: { value: { b: expect.any(Number) } },
      },
    ]);
  });
});
