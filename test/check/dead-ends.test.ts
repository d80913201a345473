import { expect, test } from "vitest";
import { Repo } from "../support/repo.ts";
import { check } from "../support/run.ts";

const object = (lost: string[], extra: object) => ({
  type: "object",
  properties: {
    name: { type: "string" },
    ...Object.fromEntries(lost.map((name) => [name, { $ref: `#/lost/${name}` }])),
  },
  ...extra,
});
const info = { title: "Shop", version: "1" };

const documents = {
  "JSON Schema": (schema) => ({ $schema: "http://json-schema.org/draft-07/schema#", ...schema }),
  OpenAPI: (schema) => ({
    openapi: "3.0.3",
    info,
    paths: {
      "/a": {
        post: {
          requestBody: { content: { "application/json": { schema } } },
          responses: { 204: { description: "Done" }, 404: { $ref: "#/lost/response" } },
        },
      },
    },
  }),
  Swagger: (schema) => ({
    swagger: "2.0",
    info,
    paths: {
      "/a": {
        post: {
          parameters: [{ name: "a", in: "body", schema }],
          responses: { 204: { description: "Done" } },
        },
      },
    },
  }),
  AsyncAPI: (payload) => ({
    asyncapi: "2.6.0",
    info,
    channels: { a: { publish: { message: { payload } } } },
  }),
};

function edited(document, old: string[], lost: string[], extra: object) {
  const repo = new Repo({ "api.json": document(object(old, {})) });
  return repo.write({ "api.json": document(object(lost, extra)) });
}

test.each(Object.entries(documents))(
  "an old broken $ref in %s neither blocks nor hides a break",
  async (_, document) => {
    const harmless = await check(edited(document, ["a"], ["a"], { description: "A thing" }));
    expect(harmless.ok).toBe(true);
    expect(harmless.apis[0]).toMatchObject({ status: "partial", changes: [] });
    expect(harmless.apis[0].skipped[0].reason).toContain("`#/lost/a`");
    expect(harmless.apis[0].findings).toContainEqual(
      expect.objectContaining({ rule: "schema-unreadable", preexisting: true, blocked: false }),
    );

    const { apis } = await check(edited(document, ["a"], ["a"], { required: ["name"] }));
    expect(apis[0].changes).toMatchObject([
      { rule: expect.stringMatching(/became-required$/), blocked: true },
    ]);
  },
);

test("a new broken $ref blocks beside an old one", async () => {
  const [api] = (await check(edited(documents["JSON Schema"], ["a"], ["a", "b"], {}))).apis;
  expect(api.status).toBe("failed");
  expect(api.findings).toContainEqual(
    expect.objectContaining({ blocked: true, message: expect.stringContaining("#/lost/b") }),
  );
});

test("the other commands refuse an old broken $ref", async () => {
  const repo = edited(documents["JSON Schema"], ["a"], ["a"], { description: "A thing" });
  expect((await check(repo, { command: "lint" })).apis[0].status).toBe("failed");
  expect((await check(repo, { command: "breaking", against: "HEAD" })).apis[0].status).toBe("error");
});

test.each(["file:Parts.json", "file://Parts.json", "file://../x/Parts.json"])(
  "%s is a file of the repository",
  async (name) => {
    const schema = documents["JSON Schema"]({ properties: { a: { $ref: `${name}#/id` } } });
    const repo = new Repo({ "x/api.json": schema, "x/Parts.json": { id: { type: "string" } } });
    const { apis } = await check(repo.write({ "x/Parts.json": { id: { type: "integer" } } }));
    expect(apis).toMatchObject([{ path: "x/api.json", changes: [{ rule: "data-type-changed" }] }]);
  },
);

test.each([
  "file:///x/Parts.json",
  "file:/x/Parts.json",
  "file://host/x/Parts.json",
  "file:../../Parts.json",
])("%s is not", async (name) => {
  const repo = new Repo({ "x/Parts.json": {} }).write({
    "x/api.json": documents["JSON Schema"]({ $ref: name }),
  });
  expect((await check(repo)).apis[0].findings[0].message).toContain("leads out of the repository");
});
