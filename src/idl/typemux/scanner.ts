import { SchemaError } from "../../model/errors.ts";
import type { Place } from "../model.ts";

const quoted = /"(?:[^"\\\n]|\\.)*"/y;
const escapes: Record<string, string> = { '"': '"', "\\": "\\", n: "\n", r: "\r", t: "\t" };
const closers: Record<string, string> = { "(": ")", "[": "]", "{": "}" };
const maxDepth = 32;

/** Walks TypeMUX text. It always rests on a token: spaces and comments are passed as each one is taken. */
export class Scanner {
  readonly #file: string;
  readonly #text: string;
  #offset = 0;
  #line = 1;
  #lineStart = 0;
  #depth = 0;
  /** The `///` lines right before this token. */
  docLines: string[] = [];
  /** The line ends since the last token: 0 on the same line. */
  lineBreaks = 0;
  /** Whether an empty line stands between the last token and this. */
  isAfterGap = false;

  constructor(file: string, text: string) {
    this.#file = file;
    this.#text = text;
    this.#advance(0);
  }

  get at(): Required<Place> {
    return { file: this.#file, line: this.#line, column: this.#offset - this.#lineStart + 1 };
  }

  get isDone(): boolean {
    return this.#offset >= this.#text.length;
  }

  /** A pattern must be sticky. */
  sees(token: string | RegExp): boolean {
    return this.#match(token) !== undefined;
  }

  take(token: string | RegExp): string | undefined {
    const found = this.#match(token);
    if (found !== undefined) this.#advance(found.length);
    return found;
  }

  expect(token: string | RegExp, what = `\`${token}\``): string {
    return this.take(token) ?? this.fail(what);
  }

  fail(expected: string): never {
    const found = this.#match(/\w{1,40}|[^]/uy);
    const code = found?.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0");
    const shown =
      found === undefined
        ? "the end of the file"
        : /^[\p{C}\p{Z}`]/u.test(found)
          ? `U+${code}`
          : `\`${found}\``;
    throw new SchemaError(`Expected ${expected}, but found ${shown}.`, this.at);
  }

  /** An escape that the language lacks, such as a pattern's `\d`, stays as it is written. */
  string(what: string): string {
    if (this.sees('"') && !this.sees(quoted))
      throw new SchemaError('Expected a `"` to end this string on its line.', this.at);
    return this.expect(quoted, what)
      .slice(1, -1)
      .replace(/\\(u[\da-fA-F]{4}|.)/g, (whole, code: string) =>
        code.length > 1 ? String.fromCharCode(parseInt(code.slice(1), 16)) : (escapes[code] ?? whole),
      );
  }

  /** Another language's text, up to the `)` or, with `atComma`, the `,` that is in none of its brackets. */
  foreignText(atComma = false): string {
    const open: string[] = [];
    let text = "";
    while (open.length > 0 || !(this.sees(")") || (atComma && this.sees(/[,\]]/y)))) {
      if (this.sees(/[)\]}]|$/y) && !this.sees(open.at(-1) ?? ")")) this.fail(`\`${open.at(-1) ?? ")"}\``);
      const token = this.#match(quoted) ?? this.#match(/\w+|[^]/y) ?? "";
      const end = this.#offset + token.length;
      if (Object.hasOwn(closers, token)) open.push(closers[token] as string);
      else if (token === open.at(-1)) open.pop();
      this.#advance(token.length);
      text += this.#offset > end ? `${token} ` : token;
    }
    return text.trim();
  }

  /** Keeps recursion off the end of the stack. */
  nested<Result>(read: () => Result): Result {
    if (++this.#depth > maxDepth) {
      throw new SchemaError(
        `Expected at most ${maxDepth} levels of nesting. Name the inner part, and refer to it.`,
        this.at,
      );
    }
    const result = read();
    this.#depth--;
    return result;
  }

  #match(token: string | RegExp): string | undefined {
    if (typeof token === "string") return this.#text.startsWith(token, this.#offset) ? token : undefined;
    token.lastIndex = this.#offset;
    return token.exec(this.#text)?.[0];
  }

  #advance(length: number): void {
    this.#offset += length;
    this.docLines = [];
    this.lineBreaks = 0;
    this.isAfterGap = false;
    for (let gap; (gap = this.#match(/[^\S\n]+|\n|\/\/[^\n]*/y));) {
      const startsLine = this.lineBreaks > 0 || (this.#line === 1 && length === 0);
      if (startsLine && /^\/\/\/(?!\/)/.test(gap)) this.docLines.push(gap.replace(/^\/\/\/ ?/, "").trimEnd());
      this.#offset += gap.length;
      if (gap !== "\n") continue;
      this.isAfterGap ||=
        this.lineBreaks > 0 && this.#text.slice(this.#lineStart, this.#offset).trim() === "";
      this.#line++;
      this.lineBreaks++;
      this.#lineStart = this.#offset;
    }
  }
}
