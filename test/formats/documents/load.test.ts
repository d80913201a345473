import { expect, test } from "vitest";
import { loadDocuments } from "../../../src/formats/documents/load.ts";
import type { Files } from "../../support/repo.ts";
import { contextOf, serve } from "./support.ts";

/** Loads the first file. */
function load(files: Files, allowHosts: string[] = []) {
  const context = contextOf(files, allowHosts);
  const path = Object.keys(files)[0]!;
  return loadDocuments({ tree: context.head, path, files: [path], reaches: [], toolFiles: [] }, context);
}

async function faults(files: Files, allowHosts: string[] = []): Promise<string[]> {
  return load(files, allowHosts).then(
    () => [],
    (error) => [error, ...error.others].map(({ message }) => message),
  );
}

test.each([
  ["sub/a%20b.yaml#/~1p~1%7Bid%7D", "sub/a b.yaml#/~1p~1{id}"],
  ["sub/a b.yaml#/100%", "sub/a b.yaml#/100%"],
  ["sub/a b.yaml#/through/inner", "c.json#/inner"],
  ["./api.json#/$defs/own", "api.json#/$defs/own"],
  ["#named", "api.json#/$defs/own"],
  ["#dynamic", "api.json#/$defs/own"],
  ["https://schemas.test/embedded#deep", "api.json#/$defs/embedded/$defs/x"],
  ["urn:shop:c#/inner", "c.json#/inner"],
  ["notes.md", "notes.md#"],
  ["http://json-schema.org/draft-07/schema#", "http://json-schema.org/draft-07/schema#"],
  ["http://json-schema.org/draft-04/schema#", "http://json-schema.org/draft-04/schema#"],
  ["https://json-schema.org/draft/2020-12/schema", "https://json-schema.org/draft/2020-12/schema#"],
])("%s leads to %s", async ($ref, expected) => {
  const embedded = {
    $id: "https://schemas.test/embedded",
    $defs: { x: { $anchor: "deep" } },
    items: { $ref: "#/$defs/x" },
  };
  const documents = await load({
    "api.json": {
      items: { $ref },
      $defs: { own: { $anchor: "named", $dynamicAnchor: "dynamic" }, embedded },
    },
    "sub/a b.yaml": "/p/{id}: {}\n100%: {}\nthrough: { $ref: ../c.json }\nunused: { $ref: nowhere.yaml }",
    "c.json": { $id: "urn:shop:c", inner: {} },
    "notes.md": "Note: [not yaml",
  });
  const { file, pointer } = documents.resolve($ref, documents.root)!;
  expect(`${file}#${pointer}`).toBe(expected);
});

test("a relative reference under a web `$id` finds the file beside it", async () => {
  const files = {
    "a.json": { $id: "https://schemas.test/a.json", items: { $ref: "b.json" } },
    "b.json": { type: "null" },
  };
  const documents = await load(files);
  expect(documents.resolve("b.json", documents.root)?.value).toEqual({ type: "null" });
});

test("every broken reference is named with its file and line", async () => {
  const text =
    "items:\n  $ref: '#/no'\nnot:\n  $ref: gone.yaml\nif:\n  $ref: b.yaml\nthen:\n  $ref: ../x.yaml\nelse:\n  $ref: '#/else'\n";
  expect(await faults({ "a.yaml": text, "b.yaml": "a: 1\na: 2" })).toEqual([
    expect.stringMatching(/^a.yaml:2: .*nothing at `\/no`/),
    expect.stringMatching(/^a.yaml:4: .*no file gone.yaml/),
    expect.stringMatching(/^b.yaml:2: .*twice/),
    expect.stringMatching(/^a.yaml:8: .*out of the repository/),
    expect.stringMatching(/^a.yaml:10: .*circle/),
  ]);
});

const broken = { $ref: "#/no" };

test.each([
  { example: broken, default: broken, enum: [broken], const: broken, examples: [broken], "x-a": broken },
  { properties: { $ref: { type: "string" } } },
  { examples: { one: { value: broken } } },
  { examples: { "application/json": broken } },
  { discriminator: { mapping: { cat: "#/no" } } },
])("%j holds no reference", async (document) => {
  expect(await faults({ "a.json": document })).toEqual([]);
});

test.each([
  { responses: { default: broken } },
  { properties: { example: broken } },
  { properties: { properties: { items: broken } } },
  { headers: { "x-rate": broken } },
  { examples: { one: broken } },
  { items: { $ref: "#/x-parts/a" }, "x-parts": { a: { items: broken } } },
])("%j holds a reference", async (document) => {
  expect(await faults({ "a.json": document })).toEqual([expect.stringContaining("`#/no`")]);
});

test("remote files come only from allowed hosts, also after a redirect", async () => {
  const other = await serve({ "/x.yaml": "type: string" });
  const site = await serve({
    "/a.yaml": "$ref: b.yaml",
    "/b.yaml": "-> /c.yaml",
    "/c.yaml": "type: integer",
    "/away": `-> ${other.url}/x.yaml`,
  });
  const referring = (path: string) => ({ "a.json": { $ref: site.url + path } });

  expect(await faults(referring("/a.yaml"))).toEqual([expect.stringContaining("`allow-hosts`")]);
  expect(site.requests).toEqual([]);
  const documents = await load(referring("/a.yaml"), [site.host]);
  expect(documents.resolve(`${site.url}/b.yaml`, documents.root)?.value).toEqual({ type: "integer" });
  expect(await faults(referring("/gone"), [site.host])).toEqual([expect.stringContaining("HTTP status 404")]);
  expect(await faults(referring("/away"), [site.host])).toEqual([
    expect.stringContaining("redirects to the host"),
  ]);
  expect(other.requests).toEqual([]);
});
