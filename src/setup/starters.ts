import { stringify } from "yaml";

/** A new API's names, each in a form that its format allows. */
interface Names {
  /** Such as `payments.ledger.v1`. */
  namespace: string;
  /** Such as `Ledger`. */
  title: string;
  goPackage?: string;
  /** The rules of buf's that the id itself rules out. */
  unmet: string[];
}

const json = (value: unknown): string => `${JSON.stringify(value, null, 2)}\n`;
const item = { type: "object", required: ["id"], properties: { id: { type: "string" } } };

const starters: Record<string, { extension: string; text(names: Names): string }> = {
  proto: {
    extension: "proto",
    text: ({ namespace, title, goPackage, unmet }) => `syntax = "proto3";

${unmet.map((rule) => `// buf:lint:ignore ${rule}\n`).join("")}package ${namespace};
${goPackage ? `\noption go_package = ${JSON.stringify(goPackage)};\n` : ""}
service ${title}Service {
  rpc GetItem(GetItemRequest) returns (GetItemResponse);
}

message GetItemRequest {
  string id = 1;
}

message GetItemResponse {
  string id = 1;
}
`,
  },
  openapi: {
    extension: "yaml",
    text: ({ title }) =>
      stringify({
        openapi: "3.0.3",
        info: { title, version: "0.1.0" },
        paths: {
          "/items/{id}": {
            get: {
              operationId: "getItem",
              parameters: [{ name: "id", in: "path", required: true, schema: { type: "string" } }],
              responses: {
                200: { description: "The item.", content: { "application/json": { schema: item } } },
              },
            },
          },
        },
      }),
  },
  asyncapi: {
    extension: "yaml",
    text: ({ title }) =>
      stringify({
        asyncapi: "3.0.0",
        info: { title, version: "0.1.0" },
        channels: { items: { address: "items", messages: { itemSaved: { payload: item } } } },
        operations: { sendItem: { action: "send", channel: { $ref: "#/channels/items" } } },
      }),
  },
  avro: {
    extension: "avsc",
    text: ({ namespace, title }) =>
      json({ type: "record", name: title, namespace, fields: [{ name: "id", type: "string" }] }),
  },
  jsonschema: {
    extension: "json",
    text: ({ title }) => json({ $schema: "https://json-schema.org/draft/2020-12/schema", title, ...item }),
  },
  parquet: {
    extension: "parquet",
    text: ({ title }) => `message ${title} {\n  required binary id (STRING);\n}\n`,
  },
  graphql: {
    extension: "graphql",
    text: () => "type Query {\n  item(id: ID!): Item\n}\n\ntype Item {\n  id: ID!\n}\n",
  },
  typemux: {
    extension: "typemux",
    text: ({ namespace, title }) =>
      `namespace ${namespace}\n\ntype ${title} {\n  id: string = 1 @required\n}\n`,
  },
};

/** What `init` adds where there is no schema. A v0 line promises nothing, so it can be deleted. */
export const exampleId = "openapi/examples/items/v0";

export const starterFormats = Object.keys(starters);

/** The smallest schema that passes lint, for the API with this id. `goRoot` is what its Go import path starts with. */
export function starterOf(id: string, goRoot?: string): { name: string; text: string } {
  const [format = "", ...parts] = id.split("/");
  const words = parts.map((part) =>
    part
      .toLowerCase()
      .replace(/\W+/g, "_")
      .replace(/^(?![a-z])/, "api_"),
  );
  const name = words.at(-2) ?? "";
  const title = name.replace(/(?:^|_+)(.?)/g, (_, letter: string) => letter.toUpperCase());
  const starter = starters[format];
  if (!starter) throw new Error(`There is no starter for ${format}.`);
  const unmet = [
    ...(words.join("/") === parts.join("/") ? [] : ["PACKAGE_DIRECTORY_MATCH"]),
    ...(words.at(-1) === "v0" ? ["PACKAGE_VERSION_SUFFIX"] : []),
  ];
  const text = starter.text({
    unmet,
    namespace: words.join("."),
    title,
    goPackage: goRoot && `${goRoot}/${id}`,
  });
  return { name: `${name}.${starter.extension}`, text };
}
