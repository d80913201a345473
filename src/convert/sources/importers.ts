import { graphql as graphqlFormat } from "../../formats/graphql/index.ts";
import { hasTopLevelKey, isDocumentPath } from "../../formats/documents/discover.ts";
import { proto as protoFormat } from "../../formats/proto/index.ts";
import type { Format } from "../../formats/format.ts";
import type { Tree } from "../../workspace/tree.ts";
import type { Source } from "../source.ts";

async function holds(format: Format, tree: Tree, path: string): Promise<boolean> {
  return (await tree.kindOf(path)) === "file"
    ? format.claims(path)
    : (await tree.files(path)).some(format.claims);
}

const isSpec = (text: string): boolean => hasTopLevelKey(text, "openapi") || hasTopLevelKey(text, "swagger");

export const openApi: Source = {
  name: "openapi",
  claims: async (tree, path) => isDocumentPath(path) && (await tree.scan(path, isSpec)) === true,
  read: async (request) => (await import("./openapi/read.ts")).readOpenApi(request),
};

export const proto: Source = {
  name: "proto",
  claims: (tree, path) => holds(protoFormat, tree, path),
  read: async (request) => (await import("./proto/read.ts")).readProto(request),
};

export const graphql: Source = {
  name: "graphql",
  claims: (tree, path) => holds(graphqlFormat, tree, path),
  read: async (request) => (await import("./graphql.ts")).readGraphql(request),
};
