import { expect, test } from "vitest";
import { Repo } from "../support/repo.ts";
import { check } from "../support/run.ts";

const folder = "openapi/shop/orders/v1";
const plain = { get: { responses: { 200: { description: "OK" } } } };
const demanding = {
  get: { ...plain.get, parameters: [{ name: "q", in: "query", required: true, schema: { type: "string" } }] },
};

const file = (title, paths) => ({ openapi: "3.0.3", info: { title, version: "1" }, paths });
const files = (roots, make = file, at = folder) =>
  Object.fromEntries(Object.entries(roots).map(([name, paths]) => [`${at}/${name}.json`, make(name, paths)]));

async function compare(before, after) {
  const repo = new Repo(before);
  repo.commit();
  for (const path of Object.keys(before)) repo.git("rm", "-q", path);
  repo.write(after);
  const [api] = (await check(repo, { command: "breaking", against: "HEAD" })).apis;
  return [api!.bump, ...api!.changes.map(({ rule, operations }) => `${rule} ${operations}`.trim())];
}

const start = files({ a: { "/a": plain, "/moved": plain }, b: { "/b": plain } });

test.each([
  ["moves", { a: { "/a": plain }, b: { "/b": plain, "/moved": plain } }, ["patch"]],
  ["gets a file of its own", { a: { "/a": plain }, b: { "/b": plain }, c: { "/moved": plain } }, ["patch"]],
  ["is merged with its whole file", { a: { "/a": plain, "/moved": plain, "/b": plain } }, ["patch"]],
  [
    "moves and breaks",
    { a: { "/a": plain }, b: { "/b": plain, "/moved": demanding } },
    ["major", "request-parameter-added GET /moved"],
  ],
  [
    "moves while another is removed",
    { a: {}, b: { "/b": plain, "/moved": plain } },
    ["major", "operation-removed GET /a"],
  ],
  ["is all that survives its file", { b: { "/b": plain, "/moved": plain } }, ["major", "api-removed"]],
])("an operation that %s is compared with its old self", async (_, after, expected) => {
  expect(await compare(start, files(after))).toEqual(expected);
});

test("an operation that several files have is not followed", async () => {
  const before = files({ a: { "/health": plain }, b: { "/health": plain }, c: {} });
  const after = files({ a: {}, b: { "/health": demanding }, c: { "/health": plain } });
  expect(await compare(before, after)).toEqual([
    "major",
    "operation-removed GET /health",
    "request-parameter-added GET /health",
    "operation-added GET /health",
  ]);
});

test("a channel that moves between two files of an AsyncAPI is no change", async () => {
  const channel = { subscribe: { message: { payload: { type: "string" } } } };
  const events = (roots) =>
    files(
      roots,
      (title, channels) => ({ asyncapi: "2.6.0", info: { title, version: "1" }, channels }),
      "asyncapi/shop/orders/v1",
    );
  const before = events({ a: { placed: channel, paid: channel }, b: { sent: channel } });
  const after = events({ a: { placed: channel }, b: { sent: channel, paid: channel } });
  expect(await compare(before, after)).toEqual(["patch"]);
});
