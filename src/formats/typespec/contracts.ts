import { isObject, stringifyJson } from "../../model/json.ts";
import { parseDocument } from "../../workspace/document.ts";
import { MemoryTree } from "../../workspace/memory-tree.ts";
import { folderOf, treePath } from "../../workspace/paths.ts";
import { hasTopLevelKey } from "../documents/top-level.ts";
import type { ApiSource, Format } from "../format.ts";
import { jsonSchema } from "../jsonschema/index.ts";
import { openApi } from "../openapi/index.ts";
import { proto } from "../proto/index.ts";
import { committedOutput, type Project, type Protocol } from "./project.ts";

export const formatOf: Record<Protocol, Format> = { openapi: openApi, jsonschema: jsonSchema, proto };

/** What a project emits in one protocol, as that protocol's format would find it. */
export interface Contracts {
  texts: ReadonlyMap<string, string>;
  sources: ApiSource[];
}

function protocolOf(file: string, text: string): Protocol {
  if (proto.claims(file)) return "proto";
  return hasTopLevelKey(text, "openapi") ? "openapi" : "jsonschema";
}

export async function contractsIn(
  project: Project,
  protocol: Protocol,
  emitted: ReadonlyMap<string, string>,
): Promise<Contracts> {
  const format = formatOf[protocol];
  const own = [...emitted].filter(([file, text]) => protocolOf(file, text) === protocol);
  const texts = new Map(protocol === "jsonschema" ? (await Promise.all(own.map(unbundled))).flat() : own);
  const committed = new Set(await committedOutput(project, protocol));
  // Output may refer to the repository's hand-written files, but not to what an earlier compilation left.
  const shows = (file: string): boolean => format.claims(file) && !committed.has(file);
  const tree = new MemoryTree(texts, { tree: project.tree, shows });
  const candidates = [...texts.keys()];
  const request = { tree, candidates, declared: new Set(candidates), folder: "" };
  return { texts, sources: candidates.length === 0 ? [] : await format.discover(request) };
}

/** A bundle's root accepts anything. Its contracts are its definitions, each with the `$id` of a file. */
async function unbundled([file, text]: [string, string]): Promise<[string, string][]> {
  const { value } = await parseDocument(file, text);
  if (
    !isObject(value) ||
    !isObject(value.$defs) ||
    Object.keys(value).some((key) => !/^\$(schema|id|defs)$/.test(key))
  )
    return [[file, text]];
  return Object.entries(value.$defs).map(([name, schema]) => {
    const id = isObject(schema) && typeof schema.$id === "string" ? schema.$id : `${name}.json`;
    return [treePath(folderOf(file), id.replace(/^.*\//, "")), stringifyJson(schema, 2)];
  });
}

/** What a contract is known by, whichever folder and file type it is emitted in. */
export function labelOf({ path, files, name }: ApiSource): string {
  return files.includes(path) ? path.replace(/^.*\/|\.\w+$/g, "") : (name ?? "");
}

/** Each old contract with the new one that takes its place. */
export function pairContracts(
  protocol: Protocol,
  olds: readonly ApiSource[],
  news: readonly ApiSource[],
): { before?: ApiSource; after?: ApiSource }[] {
  const [left, right] = [new Set(olds), new Set(news)];
  const pairs: { before?: ApiSource; after?: ApiSource }[] = [];
  // A document's name changes when a service gains versions or a neighbour, or with `output-file`.
  const loose = protocol === "jsonschema" ? [] : [(source: ApiSource) => source.name, () => ""];
  for (const keyOf of [(source: ApiSource) => source.path, labelOf, ...loose]) {
    for (const before of left) {
      const after = [...right].find((source) => keyOf(source) === keyOf(before));
      if (after && left.delete(before) && right.delete(after)) pairs.push({ before, after });
    }
  }
  // The same document may have been emitted twice, as YAML and JSON or for two versions of OpenAPI.
  const isIn = (sources: readonly ApiSource[], it: ApiSource): boolean =>
    sources.some((other) => labelOf(other) === labelOf(it));
  return [
    ...pairs,
    ...[...left].filter((it) => !isIn(news, it)).map((before) => ({ before })),
    ...[...right].filter((it) => !isIn(olds, it)).map((after) => ({ after })),
  ];
}
