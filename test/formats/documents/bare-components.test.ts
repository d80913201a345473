import { expect, test } from "vitest";
import { Repo } from "../../support/repo.ts";
import { check } from "../../support/run.ts";

const info = { title: "Models", version: "1" };
const message = (payload: object) => ({ messages: { Id: { payload } } });
const libraries: Record<string, (id: object) => object> = {
  "OpenAPI 3": (Id) => ({ openapi: "3.0.3", info, paths: {}, components: { schemas: { Id } } }),
  Swagger: (Id) => ({ swagger: "2.0", info, paths: {}, definitions: { Id } }),
  AsyncAPI: (Id) => ({ asyncapi: "2.6.0", info, channels: {}, components: message(Id) }),
};

async function skippedAfter(before: object, after: object) {
  const repo = new Repo({ "models.json": before });
  const { apis } = await check(repo.write({ "models.json": after }), { against: "HEAD" });
  expect(apis).toHaveLength(1);
  return apis[0]!.skipped;
}

test.each(Object.keys(libraries))(
  "%s with components and no operation is not reported as kept",
  async (name) => {
    const library = libraries[name]!;
    expect(await skippedAfter(library({ type: "string" }), library({ type: "integer" }))).toEqual([
      { check: "breaking", reason: expect.stringContaining("no operation") },
    ]);
  },
);

test("an empty baseline, and one with an operation, leave nothing out", async () => {
  const paths = { "/a": { get: { responses: { 204: { description: "Done" } } } } };
  const served = (type: string) => ({ ...libraries["OpenAPI 3"]!({ type }), paths });
  expect(await skippedAfter({ openapi: "3.0.3", info, paths: {} }, served("string"))).toEqual([]);
  expect(await skippedAfter(served("integer"), served("string"))).toEqual([]);
});
