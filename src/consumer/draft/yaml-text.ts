import {
  type Document,
  isAlias,
  isCollection,
  isMap,
  isNode,
  isPair,
  isScalar,
  isSeq,
  type Node,
  parseDocument,
  stringify,
  type YAMLMap,
} from "yaml";
import { StewardError } from "../../model/errors.ts";
import { isObject } from "../../model/json.ts";
import { memoised } from "../../model/memo.ts";
import { parseJson } from "../../workspace/document/json.ts";
import { createLineCounter, Fault } from "../../workspace/document/parsed.ts";
import {
  appendingLines,
  indentAt,
  inserting,
  lineEnd,
  lineStart,
  removing,
  replacing,
  type Span,
  type Splice,
} from "./splice.ts";

export type Keys = readonly (string | number)[];

/** The parser that keeps every position needs hundreds of bytes for each one. */
const maxMegabytes = 1;

/** Of two with one key, the last counts. */
const pairsOf = memoised(
  ({ items }: YAMLMap) =>
    new Map<unknown, unknown>(items.map((pair) => [isScalar(pair.key) ? pair.key.source : pair, pair])),
);

/** A YAML or JSON file that is edited by splices, since printing it anew would change other bytes. */
export class YamlText {
  readonly file: string;
  readonly #text: string;
  readonly #document: Document;
  readonly #isJson: boolean;
  readonly #lineAt: (offset: number) => number;

  constructor(file: string, text: string) {
    if (text.length > maxMegabytes * 1e6) {
      throw new StewardError(
        `The file is larger than ${maxMegabytes} MB, too large to be edited. Split it.`,
        { file },
      );
    }
    this.file = file;
    this.#text = text;
    this.#isJson = file.endsWith(".json");
    this.#lineAt = createLineCounter(text);
    // The search for repeated keys is quadratic. `checkedYaml` has its own.
    this.#document = parseDocument(text, { uniqueKeys: false, prettyErrors: false, merge: true });
    const [error] = this.#document.errors;
    if (!error) return;
    const { message, offset } = (this.#isJson && jsonFault(text)) || {
      message: `${error.message}. Mend the file.`,
      offset: error.pos[0],
    };
    throw new StewardError(message, { file, line: this.#lineAt(offset) });
  }

  /** The keys of a map, or the positions of a list. */
  keysOf(keys: Keys): (string | number)[] {
    const node = this.#resolved(keys);
    if (isSeq(node)) return [...node.items.keys()];
    return isMap(node) ? node.items.flatMap(({ key }) => (isScalar(key) && key.source) || []) : [];
  }

  /** A scalar as it is written: `1.10` is not the number 1.1. */
  get(keys: Keys): string | undefined {
    const node = this.#resolved(keys);
    return isScalar(node) && node.value !== null ? node.source : undefined;
  }

  lineOf(keys: Keys): number {
    const start = this.#entry(keys).span?.start;
    if (start !== undefined) return this.#lineAt(start);
    return keys.length > 0 ? this.lineOf(keys.slice(0, -1)) : 1;
  }

  /** Sets a scalar, and makes what is missing on the way to it. */
  set(keys: Keys, value: string): Splice {
    const { value: node } = this.#entry(keys);
    if (this.get(keys) === undefined || !node) return this.add(keys, value);
    if (isScalar(node) && node.anchor && node.source !== value) this.#refuse(keys);
    return this.#overwriting(node, value);
  }

  rename(keys: Keys, name: string): Splice {
    return this.#overwriting(this.#entry(keys).key ?? this.#refuse(keys), name);
  }

  append(keys: Keys, item: unknown): Splice {
    return this.add([...keys, this.keysOf(keys).length], item);
  }

  /** Gives a value to a key that has none. */
  add(keys: Keys, value: unknown): Splice {
    const [key, above] = [keys.at(-1), keys.slice(0, -1)];
    const { span, key: written } = this.#entry(keys);
    if (key === undefined) return appendingLines(this.#text, this.#block(value, ""));
    const member = typeof key === "number" ? [value] : { [key]: value };
    if (span && written) return replacing(span, this.#members(member, above, span.start));
    const parent = this.#entry(above).value;
    if (isAlias(parent)) this.#refuse(above);
    const last = isCollection(parent) ? this.#spanOf(parent.items.at(-1)) : undefined;
    if (!isCollection(parent) || !last) {
      const whole = above.length === 0 && this.#spanOf(parent);
      if (!isCollection(parent) || !whole) return this.add(above, member);
      return replacing(whole, this.#isJson ? JSON.stringify(member, null, 2) : this.#block(member, ""));
    }
    const text = this.#text;
    if (!parent.flow) {
      const indent = " ".repeat(this.#columnOf(parent.range?.[0] ?? 0));
      return inserting(lineEnd(text, last.end), `\n${indent}${this.#block(member, indent)}`);
    }
    const isOnOwnLine = text.slice(lineStart(text, last.start), last.start).trim() === "";
    const gap = isOnOwnLine ? `\n${indentAt(text, last.start)}` : " ";
    return inserting(last.end, `,${gap}${this.#members(member, above, last.start)}`);
  }

  remove(keys: Keys): Splice {
    const span = this.#entry(keys).span ?? this.#refuse(keys);
    const parent = this.#entry(keys.slice(0, -1)).value;
    if (!isCollection(parent)) return this.#refuse(keys);
    if (!parent.flow) {
      const start = isSeq(parent) ? this.#text.lastIndexOf("-", span.start - 1) : span.start;
      return removing(this.#text, { start, end: span.end });
    }
    const spans = parent.items.map((item) => this.#spanOf(item));
    const index = spans.findIndex((other) => other?.start === span.start);
    const next = spans[index + 1];
    const gone = next
      ? { ...span, end: next.start }
      : { ...span, start: spans[index - 1]?.end ?? span.start };
    return replacing(gone, "");
  }

  /** The members of a map or a list, as they are written in the collection at `keys`, starting at `at`. */
  #members(members: object, keys: Keys, at: number): string {
    const parent = this.#entry(keys).value;
    if (isCollection(parent) && !parent.flow) return this.#block(members, " ".repeat(this.#columnOf(at)));
    if (!this.#isJson)
      return stringify(members, { collectionStyle: "flow", lineWidth: 0 }).slice(1, -2).trim();
    const step = /^[ \t]+/m.exec(this.#text)?.[0] ?? "";
    const lines = JSON.stringify(members, null, step).slice(1, -1).trim();
    return lines.replaceAll(`\n${step}`, `\n${indentAt(this.#text, at)}`);
  }

  /** In block style, indented in the file's own steps. Every line but the first starts with `indent`. */
  #block(value: unknown, indent: string): string {
    const own = /:\n( {2,4})[^\s#-]/.exec(this.#text)?.[1]?.length;
    const step = (isObject(value) && own) || 2;
    return stringify(value, { lineWidth: 0, indent: step }).trimEnd().replaceAll("\n", `\n${indent}`);
  }

  #columnOf(at: number): number {
    return at - lineStart(this.#text, at);
  }

  #overwriting(node: Node, value: string): Splice {
    const span = this.#spanOf(node) ?? { start: 0, end: 0 };
    const quote = this.#text[span.start];
    if (quote === '"') return replacing(span, JSON.stringify(value));
    return replacing(span, quote === "'" ? `'${value.replaceAll("'", "''")}'` : this.#block(value, ""));
  }

  #resolved(keys: Keys): Node | undefined {
    const { value } = this.#entry(keys);
    return isAlias(value) ? value.resolve(this.#document) : value;
  }

  #entry(keys: Keys): { key?: Node; value?: Node; span?: Span } {
    if (keys.length === 0) return { value: this.#document.contents ?? undefined };
    const [parent, key] = [this.#resolved(keys.slice(0, -1)), keys.at(-1)];
    const item = isMap(parent)
      ? pairsOf(parent).get(key)
      : isSeq(parent) && typeof key === "number" && parent.items[key];
    if (isNode(item)) return { value: item, span: this.#spanOf(item) };
    if (!isPair(item) || !isNode(item.key)) return {};
    return { key: item.key, value: isNode(item.value) ? item.value : undefined, span: this.#spanOf(item) };
  }

  /** Ends at the last character of the last value, before any comment. */
  #spanOf(item: unknown): Span | undefined {
    if (isPair(item)) {
      const key = this.#spanOf(item.key);
      return key && { start: key.start, end: (this.#spanOf(item.value) ?? key).end };
    }
    if (!isNode(item) || !item.range) return undefined;
    const [start, end] = item.range;
    const last = isCollection(item) && !item.flow ? this.#spanOf(item.items.at(-1)) : undefined;
    return { start, end: last?.end ?? this.#text.slice(0, end).trimEnd().length };
  }

  #refuse(keys: Keys): never {
    throw new StewardError(
      "This value is shared through a YAML anchor, so an edit would change others too. Write it out, and run again.",
      { file: this.file, line: this.lineOf(keys) },
    );
  }
}

/** The JSON reader knows what to say of JSON. */
function jsonFault(text: string): Fault | undefined {
  try {
    parseJson(text);
    return undefined;
  } catch (error) {
    if (error instanceof Fault) return error;
    throw error;
  }
}
