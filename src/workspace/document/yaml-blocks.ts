// The fast path for big files. Most of a spec is indented keys and items with simple values, which are read
// here. Every other value is copied into one small document, for the full parser to read.
import type { JsonObject } from "../../model/json.ts";
import type { Parsed } from "./parsed.ts";
import { createBlockLocator, type Deferred, type Entries } from "./yaml-block-places.ts";
import { ScalarReader, skipSpaces } from "./yaml-scalars.ts";

const comment = /#[ -~\u00a1-\u2027\u202a-\ud7ff]*(?=\n)/y;
/** An anchor or tag before what may be a key. How the full parser takes that depends on where it stands. */
const markedKey = /[ \t]*[&!][^\n]*?(?::|[ \t][-?])[ \t\n]/y;
const maxDepth = 100;
const [newline, space, hash, dash] = [0x0a, 0x20, 0x23, 0x2d];

/** The text is outside what is read here, or wrong. */
export class NotSimple extends Error {}

export function parseBlocks(source: string, parseFully: (text: string, above: number) => Parsed): Parsed {
  // A carriage return is a line break too, and lines are counted here by line feeds.
  if (source.includes("\r")) throw new NotSimple();
  const reader = new BlockReader(source);
  const value = reader.readDocument();
  const { text, start, entries, deferred, copy } = reader;
  const rest = parseFully(copy || "{}", maxDepth + 1);
  for (const { entry, container, key, inner } of deferred) {
    const read = (rest.value as JsonObject)[entry] as JsonObject;
    (container as JsonObject)[key] = inner ? read[inner] : read;
  }
  return { value, text, offsetOf: createBlockLocator(start, entries, deferred, rest) };
}

/** A class, since V8 would compile closures anew for each file. */
class BlockReader {
  /** The source, with a line break at its end. */
  readonly text: string;
  readonly start: number;
  readonly entries: Entries;
  readonly deferred: Deferred[] = [];
  /** The small document. */
  copy = "";
  readonly #source: string;
  readonly #scalars: ScalarReader;
  /** The next content, and its column: -1 at the end of the text. */
  #at = 0;
  #column = 0;

  constructor(source: string) {
    this.#source = source;
    this.text = source.endsWith("\n") ? source : `${source}\n`;
    this.#scalars = new ScalarReader(this.text);
    this.entries = { starts: [], ends: [], keyAt: (offset) => this.#scalars.keyAt(offset) };
    this.#goToLine(source.startsWith("---\n") ? 4 : 0);
    this.start = this.#at;
  }

  readDocument(): object {
    const value = this.#column === 0 && this.#readBlock(0);
    if (!value || this.#column !== -1) throw new NotSimple();
    return value;
  }

  /** Passes blank lines and comments. It never reads past the end, which would slow all later reads. */
  #goToLine(lineStart: number): void {
    const { text } = this;
    const last = text.length - 1;
    for (let line = Math.min(lineStart, last); ; line = this.#at + 1) {
      this.#at = skipSpaces(text, line);
      if (text.charCodeAt(this.#at) === hash && this.#matches(comment, this.#at))
        this.#at = comment.lastIndex;
      const isBlank = text.charCodeAt(this.#at) === newline;
      this.#column = isBlank ? -1 : this.#at - line;
      if (this.#at === last || !isBlank) return;
    }
  }

  #matches(pattern: RegExp, offset: number): boolean {
    pattern.lastIndex = offset;
    return pattern.test(this.text);
  }

  #isItem(): boolean {
    return this.text.charCodeAt(this.#at) === dash && this.text.charCodeAt(this.#at + 1) === space;
  }

  #readBlock(depth: number): object {
    const { starts, ends } = this.entries;
    const indent = this.#column;
    const isList = this.#isItem();
    const container: JsonObject | unknown[] = isList ? [] : {};
    if (depth > maxDepth) throw new NotSimple();
    while (this.#column === indent && this.#isItem() === isList) {
      const key = Array.isArray(container) ? container.length : this.#readKey(container);
      const entry = starts.push(this.#at) - 1;
      ends.push(0);
      const from = isList ? this.#at + 1 : this.#scalars.end;
      const value = this.#readValue(from, indent, isList, depth);
      if (value === undefined) this.#defer({ entry, container, key }, from, indent);
      if (Array.isArray(container)) container.push(value);
      else container[key] = value;
      ends[entry] = starts.length;
    }
    return container;
  }

  #readKey(mapping: JsonObject): string {
    const key = this.#scalars.keyAt(this.#at);
    if (key === undefined || key === "__proto__" || Object.hasOwn(mapping, key)) throw new NotSimple();
    return key;
  }

  /** The value that follows a colon or dash, or undefined where it is not simple. */
  #readValue(from: number, indent: number, inList: boolean, depth: number): unknown {
    if (this.text.charCodeAt(from) === newline) this.#goToLine(from + 1);
    else {
      const start = skipSpaces(this.text, from);
      const simple = this.#scalars.valueAt(start, indent);
      if (simple !== undefined) {
        this.#goToLine(this.#scalars.end);
        return this.#column > indent ? undefined : simple;
      }
      if (!inList) return undefined;
      this.#at = start;
      this.#column = indent + 1 + start - from;
    }
    const opens = this.#isItem()
      ? this.#column >= indent
      : this.#column > indent && this.#scalars.keyAt(this.#at) !== undefined;
    return opens ? this.#readBlock(depth + 1) : undefined;
  }

  /** Copies the value with the lines below it, at its own indentation, under a key that is its number. */
  #defer(
    { entry, container, key }: Pick<Deferred, "entry" | "container" | "key">,
    from: number,
    indent: number,
  ): void {
    if (this.#matches(markedKey, from)) throw new NotSimple();
    this.#at = from;
    do this.#goToLine(this.text.indexOf("\n", this.#at) + 1);
    while (this.#column > indent);
    const inner = Array.isArray(container) ? "0" : indent > 0 ? "v" : undefined;
    this.copy += `${entry}:`;
    if (inner) this.copy += `\n${" ".repeat(indent)}${inner === "v" ? "v:" : "-"}`;
    const copiedAt = this.copy.length;
    this.deferred.push({ entry, container, key, inner, copiedAt, shift: from - copiedAt });
    this.copy += this.#source.slice(from, this.#column === -1 ? undefined : this.#at - this.#column);
  }
}
