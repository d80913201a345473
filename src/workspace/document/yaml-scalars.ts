// The keys and values that the fast path reads itself. Each is a form whose meaning needs no context.
import { CHOMPING_MODE, getScalarValue, SCALAR_STYLE, type ScalarEvent } from "js-yaml";

const wide = String.raw`\u00a1-\u2027\u202a-\ud7ff`;
const word = `[!-9;-~${wide}]`;
const plainRest = `${word}*(?:(?::+| +(?!#))${word}+)*`;
const singleQuoted = `'[ -&(-~${wide}]*'`;
const doubleQuoted = String.raw`"[ !#-[\]-~${wide}]*"`;
const keyPattern = new RegExp(
  String.raw`(?:[\w$/]${plainRest}|${singleQuoted}|${doubleQuoted}):(?=[ \n])`,
  "y",
);
const lineValue = new RegExp(
  String.raw`(?:[A-Za-z/]${plainRest}|${singleQuoted}|${doubleQuoted}|0|[1-9]\d{0,14}|\{\}|\[\])\n`,
  "y",
);
const keyword = /^(?:true|false|null)$/i;
const blockHeader = /[|>]-?\n/y;
const printable = String.raw`[\t -~\u00a0-\ud7ff\ue000-\ufefe\uff00-\ufffd]*`;
const blockLine = new RegExp(String.raw`${printable}(?:[\ud800-\udbff][\udc00-\udfff]${printable})*\n`, "y");
const [newline, space, doubleQuote, singleQuote, nine, colon] = [0x0a, 0x20, 0x22, 0x27, 0x39, 0x3a];

export function skipSpaces(text: string, from: number): number {
  let at = from;
  while (text.charCodeAt(at) === space) at++;
  return at;
}

/** Each method gives undefined for a form that it does not know. The text ends with a line break. */
export class ScalarReader {
  /** Just past what was read last: a key's colon, or a value's line break. */
  end = 0;
  readonly #text: string;
  /** By first letters. A spec has few distinct keys, and a string that was a key before is quick to use again. */
  readonly #recentKeys = new Array<string>(4096).fill("");

  constructor(text: string) {
    this.#text = text;
  }

  keyAt(at: number): string | undefined {
    const text = this.#text;
    const slot = (text.charCodeAt(at) * 961 + text.charCodeAt(at + 1) * 31 + text.charCodeAt(at + 3)) & 4095;
    const recent = this.#recentKeys[slot] as string;
    const after = at + recent.length;
    if (text.charCodeAt(after) === colon && recent !== "" && text.startsWith(recent, at)) {
      const next = text.charCodeAt((this.end = after + 1));
      if (next === space || next === newline) return recent;
    }
    if (!this.#take(keyPattern, at)) return undefined;
    if (isQuote(text.charCodeAt(at))) return text.slice(at + 1, this.end - 2);
    return (this.#recentKeys[slot] = text.slice(at, this.end - 1));
  }

  /** A value that ends its line or starts a block, and whose key or dash is in the column `outer`. */
  valueAt(at: number, outer: number): unknown {
    if (!this.#take(lineValue, at)) return this.#blockAt(at, outer);
    const first = this.#text.charCodeAt(at);
    if (isQuote(first)) return this.#text.slice(at + 1, this.end - 2);
    const plain = this.#text.slice(at, this.end - 1);
    if (plain.length <= 5) {
      if (plain === "{}") return {};
      if (plain === "[]") return [];
      if (keyword.test(plain)) return plain === plain.toLowerCase() ? JSON.parse(plain) : undefined;
    }
    return first <= nine && plain[0] !== "/" ? Number(plain) : plain;
  }

  #blockAt(at: number, outer: number): string | undefined {
    const text = this.#text;
    if (!this.#take(blockHeader, at)) return undefined;
    const valueStart = this.end;
    const indent = skipSpaces(text, valueStart) - valueStart;
    if (indent <= outer || text.charCodeAt(valueStart + indent) <= space) return undefined;
    for (;;) {
      const content = skipSpaces(text, this.end);
      if (content - this.end < indent && text.charCodeAt(content) !== newline) break;
      if (!this.#take(blockLine, content)) return undefined;
    }
    return getScalarValue(text, {
      valueStart,
      valueEnd: this.end,
      indent,
      style: text[at] === "|" ? SCALAR_STYLE.LITERAL_BLOCK : SCALAR_STYLE.FOLDED_BLOCK,
      chomping: text[at + 1] === "-" ? CHOMPING_MODE.STRIP : CHOMPING_MODE.CLIP,
    } as ScalarEvent);
  }

  #take(pattern: RegExp, at: number): boolean {
    pattern.lastIndex = at;
    if (!pattern.test(this.#text)) return false;
    this.end = pattern.lastIndex;
    return true;
  }
}

function isQuote(code: number): boolean {
  return code === singleQuote || code === doubleQuote;
}
