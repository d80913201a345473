import { isDeepStrictEqual } from "node:util";
import { type Document, isMap, isNode, isScalar, isSeq, parseDocument, type YAMLMap, YAMLSeq } from "yaml";
import type { JsonObject } from "../../model/json.ts";

/** Turns a catalog's text from one value to another, keeping its comments and quotes. Undefined where it cannot. */
export function editYaml(text: string, before: JsonObject, after: JsonObject): string | undefined {
  // Words such as `yes` get quotes, for readers of the older YAML.
  const document: Document = parseDocument(text, { intAsBigInt: true, compat: "yaml-1.1" });
  const { contents } = document;
  if (document.errors.length > 0 || !isMap(contents)) return undefined;
  editMap(document, contents, before, { ...after, modules: before.modules });

  const found = contents.get("modules", true);
  const list = isSeq(found) && found.items.length > 0 ? found : new YAMLSeq();
  const [first] = list.items;
  // The parser gives the comment above the first entry to the list, and it must move with the entry.
  if (isNode(first) && list.commentBefore)
    [first.commentBefore, list.commentBefore] = [list.commentBefore, null];
  const entries = (before.modules ?? []) as JsonObject[];
  const old = new Map(entries.map((entry, index) => [idOf(entry), { entry, node: list.items[index] }]));
  list.items = (after.modules as JsonObject[]).map((entry) => {
    const { node, entry: was = {} } = old.get(idOf(entry)) ?? {};
    if (!isMap(node)) return nodeOf(document, entry);
    editMap(document, node, was, entry);
    return node;
  });
  contents.set("modules", list);

  const indent = /^modules:.*\n(?:\s*(?:#.*)?\n)*( *)- /m.exec(text)?.[1]?.length ?? 2;
  const edited = document.toString({
    indent: 2,
    indentSeq: indent > 0,
    lineWidth: 0,
    flowCollectionPadding: /\[ \S/.test(text),
    // An entry that is edited alone has its anchors elsewhere.
    verifyAliasOrder: false,
  });
  return indent > 2 ? withListIndent(edited, indent) : edited;
}

export function idOf(entry: JsonObject): string {
  return String(entry.id || entry.name).trim();
}

function editMap(document: Document, map: YAMLMap, before: JsonObject, after: JsonObject): void {
  for (const key of Object.keys(before)) if (!Object.hasOwn(after, key)) map.delete(key);
  let position = 0;
  for (const [key, value] of Object.entries(after)) {
    const index = map.items.findIndex((pair) => (isScalar(pair.key) ? pair.key.value : pair.key) === key);
    if (index >= 0) position = index + 1;
    if (isDeepStrictEqual(before[key], value)) continue;
    const node = map.get(key, true);
    const fresh = nodeOf(document, value);
    if (isNode(node)) Object.assign(fresh, { comment: node.comment, commentBefore: node.commentBefore });
    if (isSeq(node) && isSeq(fresh)) fresh.flow = node.flow;
    if (index >= 0) map.set(key, fresh);
    else map.items.splice(position++, 0, document.createPair(key, fresh));
  }
}

function nodeOf(document: Document, value: unknown): object {
  return document.createNode(value, { aliasDuplicateObjects: false });
}

/** APX indents the list of modules by four, and what is in an entry by two. */
function withListIndent(text: string, indent: number): string {
  const pad = " ".repeat(indent - 2);
  return text.replace(/(?<=^modules:.*\n)(?:(?: .*)?\n)+/m, (list) => list.replace(/^ /gm, `${pad} `));
}
