import { isDeepStrictEqual } from "node:util";
import { stringify } from "yaml";
import type { JsonObject } from "../../model/json.ts";
import { editYaml, idOf } from "./edit-yaml.ts";

interface Parts {
  head: string;
  /** Each with the comments and empty lines above it. */
  entries: string[];
  tail: string;
  indent: string;
}

/**
 * As `editYaml`, but only the entries that differ are parsed and written anew, which is several times faster.
 * It goes by lines, so the caller must read the result back. Undefined where the text has another shape.
 */
export function editEntries(text: string, before: JsonObject, after: JsonObject): string | undefined {
  const parts = split(text.endsWith("\n") ? text : `${text}\n`);
  const entries = (before.modules ?? []) as JsonObject[];
  if (parts?.entries.length !== entries.length) return undefined;

  const old = new Map(entries.map((entry, index) => [idOf(entry), { entry, text: parts.entries[index] }]));
  const edited = (after.modules as JsonObject[]).map((entry) => {
    const { entry: was = {}, text = `${parts.indent}- id: new\n` } = old.get(idOf(entry)) ?? {};
    if (isDeepStrictEqual(was, entry)) return text;
    const start = text.search(/^ *- /m);
    const alone = editYaml(`modules:\n${text.slice(start)}`, { modules: [was] }, { modules: [entry] });
    return alone && text.slice(0, start) + alone.slice("modules:\n".length);
  });
  if (edited.includes(undefined)) return undefined;
  return editHead(parts.head, before, after) + edited.join("") + parts.tail;
}

/** Only our own keys ever differ there, and each is a word with a value on one line. */
function editHead(head: string, before: JsonObject, after: JsonObject): string {
  let text = head;
  for (const key of Object.keys({ ...after, ...before })) {
    if (key === "modules" || isDeepStrictEqual(before[key], after[key])) continue;
    const pair = after[key] === undefined ? "" : stringify({ [key]: after[key] }, { lineWidth: 0 }).trimEnd();
    const place = Object.hasOwn(before, key) ? `^${key}:.*?( +#.*)?\\n` : "^()(?=modules:)";
    text = text.replace(new RegExp(place, "m"), (_, comment = "") => pair && `${pair}${comment}\n`);
  }
  return text;
}

function split(text: string): Parts | undefined {
  const list = /^modules:.*\n(?=(?: *(?:#.*)?\n)*( *)- )/m.exec(text);
  if (!list) return undefined;
  const indent = list[1] ?? "";
  const gap = String.raw`(?: *\n| {0,${indent.length}}#.*\n)*`;
  const entry = new RegExp(`${gap}${indent}- .*\\n(?:${gap}${indent} +\\S.*\\n)*`, "gy");
  const start = list.index + list[0].length;
  const entries = text.slice(start).match(entry) ?? [];
  return { head: text.slice(0, start), entries, tail: text.slice(start + entries.join("").length), indent };
}
