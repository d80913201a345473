import { isSubstitute } from "../../../workspace/mishaps.ts";
import { isSuppliedType, isUsualRoot } from "../names.ts";

/** What a file defines and what it needs from others, by which files are sorted into schemas. */
export interface Outline {
  file: string;
  /** "operations" are a client's. A "schema" may be a broken one. */
  content: "schema" | "operations" | "nothing";
  /** Types, directives as `@name`, and `schema`. */
  defines: Set<string>;
  scalars: Set<string>;
  extends: Set<string>;
  /** Federated entities that it extends, and that another subgraph owns. */
  borrows: Set<string>;
  /** `Type.field` and `Enum.VALUE`. */
  members: Set<string>;
  /** The types and directives that it uses and does not define. */
  needs: Set<string>;
}

const token = /(?<!\\)"""[^]*?(?<!\\)"""|(?<!\\)"(?:\\.|[^"\\\n])*"|#.*|@?[\w.+-]+|[{}()[\]:=|&]/g;
const schemaKeywords = new Set([
  "type",
  "interface",
  "input",
  "enum",
  "union",
  "scalar",
  "directive",
  "schema",
]);
const operationKeywords = new Set(["query", "mutation", "subscription", "fragment"]);

/** Skims the tokens, and makes what it can of a broken file. */
export function outlineOf(text: string, file: string): Outline {
  const tokens = (text.match(token) ?? []).filter((each) => !each.startsWith("#"));
  const outline = new Skimmer(tokens, file).skim();
  const hasFields = /\{\s*\w+\s*:\s*\[?[A-Z]/.test(tokens.slice(0, 200).join(" "));
  if (outline.content === "nothing" && (hasFields || isSubstitute(text))) outline.content = "schema";
  return outline;
}

/** Whether it is where a schema starts. */
export function isRoot({ defines }: Outline): boolean {
  return defines.has("Query") || defines.has("schema");
}

class Skimmer {
  readonly #tokens: readonly string[];
  readonly #outline: Outline;
  #at = 0;

  constructor(tokens: readonly string[], file: string) {
    this.#tokens = tokens;
    this.#outline = {
      file,
      content: "nothing",
      defines: new Set(),
      scalars: new Set(),
      extends: new Set(),
      borrows: new Set(),
      members: new Set(),
      needs: new Set(),
    };
  }

  skim(): Outline {
    const outline = this.#outline;
    while (this.#at < this.#tokens.length) {
      const word = this.#peek();
      if (schemaKeywords.has(word)) this.#definition();
      else if (operationKeywords.has(word) || (word === "{" && this.#at === 0)) this.#operation();
      else this.#skipValue();
    }
    for (const name of outline.needs) {
      const isOwn = outline.defines.has(name) || outline.borrows.has(name);
      if (isOwn || isSuppliedType(name)) outline.needs.delete(name);
    }
    return outline;
  }

  #peek(): string {
    return this.#tokens[this.#at] ?? "";
  }

  #next(): string {
    return this.#tokens[this.#at++] ?? "";
  }

  #accept(...words: string[]): boolean {
    if (!words.includes(this.#peek())) return false;
    this.#at++;
    return true;
  }

  #operation(): void {
    if (this.#outline.content === "nothing") this.#outline.content = "operations";
    while (this.#peek() !== "" && this.#peek() !== "{") this.#skipValue();
    this.#skipValue();
  }

  #definition(): void {
    const outline = this.#outline;
    const isExtension = this.#tokens[this.#at - 1] === "extend";
    const keyword = this.#next();
    const name = keyword === "schema" ? keyword : this.#next();
    outline.content = "schema";
    if (keyword === "directive") {
      outline.defines.add(name);
      if (this.#accept("(")) this.#members(")");
      return;
    }
    while (this.#accept("implements", "&")) if (this.#peek() !== "&") outline.needs.add(this.#next());
    const directives = this.#directives();
    while (this.#accept("=", "|")) if (this.#peek() !== "|") outline.needs.add(this.#next());

    const extendsIt = isExtension || directives.includes("@extends");
    const isBorrowed = extendsIt && directives.some((each) => /^@(federation__)?key$/.test(each));
    (isBorrowed ? outline.borrows : extendsIt ? outline.extends : outline.defines).add(name);
    if (extendsIt && name !== "schema" && !isUsualRoot(name)) outline.needs.add(name);
    if (keyword === "scalar") outline.scalars.add(name);
    if (this.#accept("{")) this.#members("}", name);
  }

  #directives(): string[] {
    const names: string[] = [];
    while (this.#peek().startsWith("@")) {
      names.push(this.#peek());
      this.#outline.needs.add(this.#next());
      if (this.#peek() === "(") this.#skipValue();
    }
    return names;
  }

  #members(closer: string, owner?: string): void {
    while (this.#at < this.#tokens.length && !this.#accept(closer)) {
      if (this.#directives().length > 0) continue;
      const word = this.#next();
      if (word === "(" && closer !== ")") this.#members(")");
      else if (word === "=") this.#skipValue();
      else if (word === ":") {
        while (this.#accept("["));
        this.#outline.needs.add(this.#next());
      } else if (owner && /^\w/.test(word)) this.#outline.members.add(`${owner}.${word}`);
    }
  }

  /** One token, or a bracket with all that is in it. */
  #skipValue(): void {
    let depth = 0;
    do {
      const word = this.#next();
      if (word === "{" || word === "(" || word === "[") depth++;
      if (word === "}" || word === ")" || word === "]") depth--;
    } while (depth > 0 && this.#at < this.#tokens.length);
  }
}
