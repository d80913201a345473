import { expect, test } from "vitest";
import { bundle } from "../../src/codegen/documents/bundle.ts";
import { narrow } from "../../src/codegen/documents/narrow.ts";
import { loadDocuments } from "../../src/formats/documents/load.ts";
import { FolderTree } from "../../src/workspace/folder-tree.ts";
import { type Files, Folder } from "../support/repo.ts";
import { invoice, invoices } from "./support.ts";

async function bundled(files: Files): Promise<any> {
  const source = {
    tree: new FolderTree(new Folder(files).dir),
    path: "api.yaml",
    files: [],
    reaches: [],
    toolFiles: [],
  };
  return bundle(await loadDocuments(source, { options: { allowHosts: [] } } as any));
}

const ref = (name: string) => ({ $ref: `#/components/schemas/${name}` });
const returning = (operationId: string, schema: object) => ({
  operationId,
  responses: { 200: { description: "", content: { "application/json": { schema } } } },
});

test("another file's schema becomes a component, whatever its encoding, and may refer to itself", async () => {
  const { components, paths } = await bundled({
    "api.yaml": invoices,
    "schemas/Invoice.yaml": Buffer.from(`\ufeff${invoice}`, "utf16le"),
  });
  expect(components.schemas.Invoice.properties.parent).toEqual(ref("Invoice"));
  expect(paths["/invoices/{id}"].get.responses[200].content["application/json"].schema).toEqual(
    ref("Invoice"),
  );
});

test("a component keeps its name, two files of one name stay apart, and examples are left alone", async () => {
  const example = { $ref: "nowhere.yaml" };
  const document = await bundled({
    "api.yaml": {
      openapi: "3.0.3",
      info: { description: { $ref: "about.md" } },
      paths: { "/pets": { $ref: "paths/pets.json" } },
      components: { schemas: { Animal: { $ref: "a/pet.json" }, Cat: { type: "string" } } },
    },
    "about.md": "About",
    "paths/pets.json": { get: returning("list", { $ref: "../a/pet.json" }) },
    "a/pet.json": { example, oneOf: [{ $ref: "cat.json" }], discriminator: { mapping: { cat: "cat.json" } } },
    "a/cat.json": {
      properties: { $ref: { type: "string" }, name: { $ref: "../api.yaml#/components/schemas/Cat" } },
    },
  });
  expect(document.info.description).toBe("About");
  expect(document.paths["/pets"]).toEqual({ get: returning("list", ref("Animal")) });
  expect(document.components.schemas).toEqual({
    Animal: { example, oneOf: [ref("cat2")], discriminator: { mapping: { cat: ref("cat2").$ref } } },
    Cat: { type: "string" },
    cat2: { properties: { $ref: { type: "string" }, name: ref("Cat") } },
  });
});

test("OpenAPI is narrowed to its operations and all that they reach", () => {
  const document = () => ({
    openapi: "3.0.3",
    paths: {
      "/a": {
        parameters: [{ $ref: "#/components/parameters/Id" }],
        get: returning("getA", ref("Pet")),
        put: returning("putA", ref("Other")),
      },
      "/a/b": { get: returning("getB", ref("Other")) },
    },
    components: {
      parameters: { Id: { schema: ref("Id") }, Page: {} },
      schemas: { Id: {}, Pet: { discriminator: { mapping: { cat: "Cat" } } }, Cat: {}, Other: {}, Pets: {} },
      securitySchemes: { key: {} },
    },
  });
  const { paths, components }: any = narrow(document(), ["getA"]);
  expect([paths, paths["/a"], ...Object.values(components)].map((each: any) => Object.keys(each))).toEqual([
    ["/a"],
    ["parameters", "get"],
    ["Id"],
    ["Id", "Pet", "Cat"],
    ["key"],
  ]);
  expect(() => narrow(document(), ["geta"])).toThrow(/no operation `geta`.*getA/);
});

test("AsyncAPI is narrowed to its operations' messages", () => {
  const components = () => ({ schemas: { Said: {}, Left: {} } });
  const said = { payload: ref("Said") };
  const left = { payload: ref("Left") };
  const channel = { $ref: "#/channels/chat" };
  const hear = { channel, messages: [{ $ref: "#/channels/chat/messages/said" }] };
  const third = () => ({
    asyncapi: "3.0.0",
    channels: { chat: { messages: { said, left } }, idle: {} },
    operations: { hear, all: { channel } },
    components: components(),
  });
  expect(narrow(third(), ["hear"])).toEqual({
    asyncapi: "3.0.0",
    channels: { chat: { messages: { said } } },
    operations: { hear },
    components: { schemas: { Said: {} } },
  });
  expect(narrow(third(), ["all"]).components).toEqual(components());

  const subscribe = { operationId: "hear", message: said };
  const second = {
    asyncapi: "2.6.0",
    channels: { "a/b": { subscribe, publish: { message: left } } },
    components: components(),
  };
  expect(narrow(second, ["hear"])).toEqual({
    asyncapi: "2.6.0",
    channels: { "a/b": { subscribe } },
    components: { schemas: { Said: {} } },
  });
});
