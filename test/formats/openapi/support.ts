import { expect } from "vitest";
import type { FormatContext } from "../../../src/formats/format.ts";
import { openApi } from "../../../src/formats/openapi/index.ts";
import { createHost } from "../../../src/host/node-host.ts";
import { Tree } from "../../../src/workspace/tree.ts";

type Files = Record<string, string | object>;

export class MemoryTree extends Tree {
  readonly #files: Files;

  constructor(files: Files) {
    super();
    this.#files = files;
  }

  override async files() {
    return Object.keys(this.#files).sort();
  }

  override async read(path: string) {
    const content = this.#files[path];
    if (content === undefined) return undefined;
    return Buffer.from(typeof content === "string" ? content : JSON.stringify(content, null, 2));
  }
}

export async function discover(tree: Tree, declared: string[] = []) {
  return openApi.discover({ tree, candidates: await tree.files(), declared: new Set(declared), folder: "" });
}

/** Compares the first file of one tree with the first of another. Every change must have a listed rule. */
export async function diffTrees(before: Files, after: Files) {
  const [old, next] = await Promise.all(
    [before, after].map(async (files) => {
      const root = Object.keys(files)[0]!;
      return (await discover(new MemoryTree(files), [root])).find(({ path }) => path === root)!;
    }),
  );
  const context: FormatContext = {
    host: { ...createHost({ env: {} }), today: "2027-01-15" },
    options: { allowHosts: [], jsonSchemaMode: "strict", judgedBy: "old", goImportPath: () => undefined },
    apis: [old!, next!],
    head: next!.tree,
    notice: () => undefined,
  };
  const checker = await openApi.open(context);
  const outcome = await checker.diff(await checker.load(old!), await checker.load(next!));
  const listed = new Set((await openApi.rules()).map(({ id }) => id));
  expect(outcome.changes.map(({ rule }) => rule).filter((rule) => !listed.has(rule))).toEqual([]);
  return outcome;
}

export async function changes(before: string | object, after: string | object) {
  const files = (document: string | object) => ({
    [typeof document === "string" ? "api.yaml" : "api.json"]: document,
  });
  return (await diffTrees(files(before), files(after))).changes;
}

/** Every change, as "impact rule". */
export async function verdicts(before: string | object, after: string | object) {
  return (await changes(before, after)).map(({ impact, rule }) => `${impact} ${rule}`).sort();
}

export const ok = { 200: { description: "OK" } };
export const string = { type: "string" };
export const integer = { type: "integer" };
export const list = { type: "array", items: string };
export const object = (properties: object, ...required: string[]) => ({
  type: "object",
  properties,
  ...(required.length > 0 && { required }),
});
export const json = (schema: object) => ({ content: { "application/json": { schema } } });
export const query = (name: string, more: object = {}) => ({ name, in: "query", schema: string, ...more });

export function document(paths: object, more: object = {}) {
  return { openapi: "3.1.0", info: { title: "Depot", version: "1" }, paths, ...more };
}

/** A document with the one operation `POST /crates`. */
export function api(operation: object, more: object = {}) {
  return document({ "/crates": { post: { responses: ok, ...operation } } }, more);
}

export function webhook(operation: object, more: object = {}) {
  return document({}, { webhooks: { shipped: { post: { responses: ok, ...operation } } }, ...more });
}

export function swagger(operation: object, more: object = {}) {
  return { ...api(operation, more), openapi: undefined, swagger: "2.0" };
}

/** A name, a version and the next one, and every change between them. */
export type Case = [name: string, before: object, after: object, expected: string[]];

export async function holds(...[, before, after, expected]: Case) {
  expect(await verdicts(before, after)).toEqual(expected.toSorted());
}
