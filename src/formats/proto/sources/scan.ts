import { createLineCounter } from "../../../workspace/document/parsed.ts";

export interface Import {
  name: string;
  line: number;
  /** The offsets of the string literal, quotes included. */
  start: number;
  end: number;
}

export interface FileFacts {
  /** "" where the file has none. */
  package: string;
  imports: Import[];
  /** The full names of its top-level messages, enums and services. */
  types: string[];
}

const commentOrString = /\/\/.*|\/\*[^]*?(?:\*\/|$)|(?<!\\)"(?:[^"\\\n]|\\.)*"|(?<!\\)'(?:[^'\\\n]|\\.)*'/
  .source;

interface Token {
  text: string;
  start: number;
}

/** Reads the top-level statements of a .proto file, however broken it is. */
export function scanProto(text: string): FileFacts {
  const facts: FileFacts = { package: "", imports: [], types: [] };
  const lineAt = createLineCounter(text);
  for (const [first, ...rest] of topLevelStatements(text)) {
    const keyword = first?.text ?? "";
    if (keyword === "package") facts.package ||= rest.map((token) => token.text).join("");
    else if (keyword === "import") facts.imports.push(...readImport(rest, lineAt));
    else {
      const [kind, name] = /^(export|local)$/.test(keyword) ? rest : [first, ...rest];
      if (name && /^(message|enum|service)$/.test(kind?.text ?? "")) facts.types.push(name.text);
    }
  }
  if (facts.package) facts.types = facts.types.map((name) => `${facts.package}.${name}`);
  // A substring keeps its whole file in memory; a copy does not.
  return JSON.parse(JSON.stringify(facts)) as FileFacts;
}

function* topLevelStatements(text: string): Generator<Token[]> {
  const atTop = new RegExp(`${commentOrString}|[{};]|[\\w.]+`, "g");
  const inBody = new RegExp(`${commentOrString}|[{}]`, "g");
  let statement: Token[] = [];
  for (let depth = 0, position = 0; ;) {
    const pattern = depth === 0 ? atTop : inBody;
    pattern.lastIndex = position;
    const match = pattern.exec(text);
    if (!match) return;
    position = pattern.lastIndex;
    const [token] = match;
    if (depth === 0 && (token === ";" || token === "{")) {
      yield statement;
      statement = [];
    }
    if (token === "{") depth++;
    else if (token === "}") depth = Math.max(depth - 1, 0);
    else if (depth === 0 && token !== ";" && token[0] !== "/") {
      statement.push({ text: token, start: match.index });
    }
  }
}

function readImport(tokens: readonly Token[], lineAt: (offset: number) => number): Import[] {
  // Adjacent literals are one string, as in C.
  const literals = tokens.filter((token) => /^["']/.test(token.text));
  const [first, last] = [literals[0], literals.at(-1)];
  if (!first || !last) return [];
  const name = literals.map((token) => token.text.slice(1, -1).replace(/\\([\\"'])/g, "$1")).join("");
  return [{ name, line: lineAt(first.start), start: first.start, end: last.start + last.text.length }];
}
