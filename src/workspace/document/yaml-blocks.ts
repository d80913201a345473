// The fast path for big files. Most of a spec is indented keys and items with simple one-line values, which
// are read here. Every other value is copied into one small document, for the full parser to read.
import type { JsonObject } from "../../model/json.ts";
import type { Parsed } from "./parsed.ts";
import { createBlockLocator, type Deferred, type Entries } from "./yaml-block-places.ts";

const wide = String.raw`\u00a1-\u2027\u202a-\ud7ff`;
const word = `[!-9;-~${wide}]`;
const plainRest = `${word}*(?:(?::+| +(?!#))${word}+)*`;
const quoted = String.raw`'([ -&(-~${wide}]*)'|"([ !#-[\]-~${wide}]*)"`;
const keyPattern = new RegExp(String.raw`(?:([\w$/]${plainRest})|${quoted}):(?= |\n)`, "y");
const valuePattern = new RegExp(String.raw` +(?:([A-Za-z/]${plainRest})|${quoted}|(0|[1-9]\d{0,14}))\n`, "y");
const blankLine = new RegExp(String.raw` *(?:#[ -~${wide}]*)?\n`, "y");
const keyword = /^(?:true|false|null)$/i;
/** An anchor or tag before what may be a key. How the full parser takes that depends on where it stands. */
const markedKey = /[ \t]*[&!][^\n]*?(?::|[ \t][-?])[ \t\n]/y;
const maxDepth = 100;
const [newline, space, hash, dash] = [0x0a, 0x20, 0x23, 0x2d];

/** The text is outside what is read here, or wrong. */
export class NotSimple extends Error {}

export function parseBlocks(source: string, parseFully: (text: string, above: number) => Parsed): Parsed {
  const text = source.endsWith("\n") ? source : `${source}\n`;
  const entries: Entries = { starts: [], ends: [], keyAt };
  const { starts, ends } = entries;
  const deferred: Deferred[] = [];
  let copy = "";
  /** The next content, and its column: -1 at the end of the text. */
  let [at, column] = [0, 0];

  function goToLine(lineStart: number): void {
    for (let line = lineStart; ; line = blankLine.lastIndex) {
      for (at = line; text.charCodeAt(at) === space;) at++;
      column = at < text.length ? at - line : -1;
      const first = text.charCodeAt(at);
      blankLine.lastIndex = at;
      if ((first !== newline && first !== hash) || !blankLine.test(text)) return;
    }
  }

  function matchAt(pattern: RegExp, offset: number): RegExpExecArray | null {
    pattern.lastIndex = offset;
    return pattern.exec(text);
  }

  function keyAt(offset: number): string | undefined {
    const match = matchAt(keyPattern, offset);
    return match?.[1] ?? match?.[2] ?? match?.[3];
  }

  const isItem = (): boolean => text.charCodeAt(at) === dash && text.charCodeAt(at + 1) === space;

  function readBlock(depth: number): object {
    const indent = column;
    const isList = isItem();
    const container: JsonObject | unknown[] = isList ? [] : {};
    if (depth > maxDepth) throw new NotSimple();
    while (column === indent && isItem() === isList) {
      const key = Array.isArray(container) ? container.length : keyAt(at);
      if (key === undefined || key === "__proto__" || Object.hasOwn(container, key)) throw new NotSimple();
      const entry = starts.push(at) - 1;
      ends.push(0);
      const from = isList ? at + 1 : keyPattern.lastIndex;
      const value = readValue(from, indent, isList, depth);
      if (value === undefined) defer({ entry, container, key }, from, indent);
      (container as JsonObject)[key] = value;
      ends[entry] = starts.length;
    }
    return container;
  }

  /** The value that follows a colon or dash, or undefined where it is not simple. */
  function readValue(from: number, indent: number, inList: boolean, depth: number): unknown {
    const simple = matchAt(valuePattern, from);
    if (simple) {
      goToLine(valuePattern.lastIndex);
      if (column > indent) return undefined;
      const plain = simple[1];
      if (plain === undefined) return simple[2] ?? simple[3] ?? Number(simple[4]);
      if (plain.length > 5 || !keyword.test(plain)) return plain;
      return plain === plain.toLowerCase() ? JSON.parse(plain) : undefined;
    }
    if (inList) {
      at = from + 1;
      column = indent + 2;
    } else if (text.charCodeAt(from) === newline) goToLine(from + 1);
    else return undefined;
    const opens = isItem() ? column >= indent : column > indent && keyAt(at) !== undefined;
    return opens ? readBlock(depth + 1) : undefined;
  }

  /** Copies the value with the lines below it, at its own indentation, under a key that is its number. */
  function defer(place: Pick<Deferred, "entry" | "container" | "key">, from: number, indent: number): void {
    const { entry, container, key } = place;
    if (matchAt(markedKey, from)) throw new NotSimple();
    at = from;
    do goToLine(text.indexOf("\n", at) + 1);
    while (column > indent);
    const inner = Array.isArray(container) ? "0" : indent > 0 ? "v" : undefined;
    copy += `${entry}:`;
    if (inner) copy += `\n${" ".repeat(indent)}${inner === "v" ? "v:" : "-"}`;
    deferred.push({ entry, container, key, inner, copiedAt: copy.length, shift: from - copy.length });
    copy += source.slice(from, column === -1 ? text.length : at - column);
  }

  goToLine(text.startsWith("---\n") ? 4 : 0);
  const start = at;
  const value = column === 0 && readBlock(0);
  if (!value || column !== -1) throw new NotSimple();

  const rest = parseFully(copy || "{}", maxDepth + 1);
  for (const { entry, container, key, inner } of deferred) {
    const read = (rest.value as JsonObject)[entry] as JsonObject;
    (container as JsonObject)[key] = inner ? read[inner] : read;
  }
  return { value, text, offsetOf: createBlockLocator(start, entries, deferred, rest) };
}
