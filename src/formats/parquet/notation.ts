import { SchemaError } from "../../model/errors.ts";
import { didYouMean } from "../../model/suggest.ts";
import { annotationOf } from "./annotations.ts";
import { type Annotation, type Column, maxDepth, physicalTypes, repetitions } from "./column.ts";
import { type Token, tokensOf } from "./tokens.ts";

const typeWords = [...physicalTypes, "group"] as const;
const typeAdvice = new Map([
  ["string", "binary name (STRING)"],
  ["int", "int32 name"],
  ["long", "int64 name"],
  ["date", "int32 name (DATE)"],
  ["timestamp", "int64 name (TIMESTAMP(MICROS,true))"],
]);

/** Reads a schema as parquet-java and APX write it, or as Arrow prints it. The result is its root group. */
export function parseNotation(file: string, text: string): Column {
  return new Parser(file, text).message();
}

class Parser {
  readonly #file: string;
  readonly #tokens: Generator<Token, Token>;
  #token: Token;
  #previous: Token;

  constructor(file: string, text: string) {
    this.#file = file;
    this.#tokens = tokensOf(text);
    this.#token = this.#previous = this.#tokens.next().value;
  }

  message(): Column {
    const { line } = this.#token;
    if (!this.#accept("message") && !(this.#accept("required") && this.#accept("group"))) {
      this.#expected("`message`, a name and `{`");
    }
    this.#arrowId();
    const name = this.#name("the message's name");
    const children = this.#children(0);
    this.#accept(";");
    if (this.#token.text !== "") this.#expected("the end of the file, which holds one message");
    return { name, repetition: "required", type: "group", children, line };
  }

  #children(depth: number): Column[] {
    if (depth > maxDepth) this.#expected(`groups to nest at most ${maxDepth} deep`);
    this.#require("{");
    const children: Column[] = [];
    while (!this.#accept("}")) children.push(this.#column(depth));
    return children;
  }

  #column(depth: number): Column {
    const { line } = this.#token;
    const repetition = this.#oneOf(repetitions, "`required`, `optional`, `repeated` or `}`");
    const type = this.#accept("byte_array") ? "binary" : this.#oneOf(typeWords, "a physical type or `group`");
    const length = type === "fixed_len_byte_array" ? this.#length() : undefined;
    const arrowId = this.#arrowId();
    const name = this.#name("the column's name");
    const annotation = this.#accept("(") ? this.#annotation() : undefined;
    const id = this.#accept("=") ? this.#integer("a field id") : arrowId;
    const children = type === "group" ? this.#children(depth + 1) : [];
    if (type === "group") this.#accept(";");
    else this.#require(";");
    return { name, repetition, type, length, annotation, id, children, line };
  }

  #length(): number | undefined {
    if (!this.#accept("(")) return undefined;
    const length = this.#integer("a length in bytes");
    this.#require(")");
    return length;
  }

  /** Arrow prints `field_id=3` before a name, and -1 for none. */
  #arrowId(): number | undefined {
    const id = /^field_id=(-?\d+)$/.exec(this.#token.text)?.[1];
    if (id === undefined) return undefined;
    this.#advance();
    return Number(id) < 0 ? undefined : Number(id);
  }

  /** Tools print a name that has spaces as it is. */
  #name(what: string): string {
    const { line } = this.#token;
    const words = [this.#word(what)];
    const continues = ({ isWord, text, line: next }: Token): boolean =>
      isWord && next === line && !repetitions.some((word) => word === text.toLowerCase());
    while (continues(this.#token)) words.push(this.#advance().text);
    return words.join(" ");
  }

  #annotation(): Annotation {
    const name = this.#word("an annotation, such as `STRING`");
    const parameters: string[] = [];
    if (this.#accept("(") && !this.#accept(")")) {
      do {
        const word = this.#word("a parameter");
        const isNamed = this.#accept("=");
        parameters.push(isNamed ? `${word}=${this.#token.isWord ? this.#advance().text : ""}` : word);
      } while (this.#accept(","));
      this.#require(")");
    }
    this.#require(")");
    return annotationOf(name, parameters);
  }

  #oneOf<Word extends string>(words: readonly Word[], what: string): Word {
    const found = words.find((word) => this.#accept(word));
    if (found) return found;
    const text = this.#token.isWord ? this.#token.text.toLowerCase().slice(0, 40) : "";
    const advice = words.includes("group" as Word) && typeAdvice.get(text);
    return this.#expected(what, advice ? ` Write \`${advice}\`.` : text && didYouMean(text, words));
  }

  #integer(what: string): number {
    return /^-?\d{1,10}$/.test(this.#token.text) ? Number(this.#advance().text) : this.#expected(what);
  }

  #word(what: string): string {
    return this.#token.isWord ? this.#advance().text : this.#expected(what);
  }

  #require(mark: string): void {
    if (this.#accept(mark)) return;
    const { line, column, text } = this.#previous;
    if (this.#token.line === line) this.#expected(`\`${mark}\``);
    // What is missing belongs at the end of the line before.
    const reason = `Expected \`${mark}\` at column ${column + text.length}, after \`${text.slice(0, 40)}\`.`;
    throw new SchemaError(reason, { file: this.#file, line });
  }

  #accept(text: string): boolean {
    const matches = this.#token.text.toLowerCase() === text && this.#token.isWord === /^\w/.test(text);
    if (matches) this.#advance();
    return matches;
  }

  #advance(): Token {
    this.#previous = this.#token;
    this.#token = this.#tokens.next().value;
    return this.#previous;
  }

  #expected(what: string, hint = ""): never {
    const { text, line, column } = this.#token;
    const found = text === "" ? "the end of the file" : `\`${text.slice(0, 40).replace(/\p{Cc}/gu, "?")}\``;
    throw new SchemaError(`Expected ${what} at column ${column}, but found ${found}.${hint}`, {
      file: this.#file,
      line,
    });
  }
}
