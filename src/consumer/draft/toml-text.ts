import { type AST, ParseError, parseTOML } from "toml-eslint-parser";
import { StewardError } from "../../model/errors.ts";
import type { Span } from "./splice.ts";

export interface TomlKey extends Span {
  /** A list's items have their positions as names. */
  name: string;
}

/** A string or a list, with the keys that lead to it. Spans leave a string's quotes out. */
export interface TomlValue extends Span {
  keys: TomlKey[];
  /** The keys' names, joined by dots. */
  path: string;
  /** Absent for a list. */
  value?: string;
  /** The `key = value`, or the list's item, that holds it. */
  entry: Span;
  /** Whether it stands between braces. */
  isInline?: boolean;
}

export function readToml(file: string, text: string): TomlValue[] {
  try {
    const [top] = parseTOML(text, { tomlVersion: "1.1" }).body;
    return top.body.flatMap((node) =>
      node.type === "TOMLTable"
        ? node.body.flatMap((pair) => valuesOfPair(pair, keysOf(node.key)))
        : valuesOfPair(node, []),
    );
  } catch (error) {
    if (!(error instanceof ParseError)) throw error;
    throw new StewardError(`${error.message}. Mend the TOML.`, { file, line: error.lineNumber });
  }
}

function valuesOfPair(pair: AST.TOMLKeyValue, above: TomlKey[]): TomlValue[] {
  return valuesOf(pair.value, [...above, ...keysOf(pair.key)], spanOf(pair));
}

function valuesOf(node: AST.TOMLContentNode, keys: TomlKey[], entry: Span): TomlValue[] {
  if (node.type === "TOMLInlineTable")
    return node.body
      .flatMap((pair) => valuesOfPair(pair, keys))
      .map((value) => ({ ...value, isInline: true }));
  const place = { keys, path: keys.map(({ name }) => name).join("."), entry };
  if (node.type === "TOMLArray") {
    const items = node.elements.flatMap((item, index) =>
      valuesOf(item, [...keys, { ...spanOf(item), name: String(index) }], spanOf(item)),
    );
    return [{ ...place, ...spanOf(node) }, ...items];
  }
  const quotes = node.kind !== "string" ? 0 : node.multiline ? 3 : 1;
  return [{ ...place, ...spanOf(node, quotes), value: String(node.value) }];
}

function keysOf({ keys }: AST.TOMLKey): TomlKey[] {
  return keys.map((key) =>
    key.type === "TOMLBare" ? { ...spanOf(key), name: key.name } : { ...spanOf(key, 1), name: key.value },
  );
}

function spanOf({ range: [start, end] }: AST.TOMLNode, quotes = 0): Span {
  return { start: start + quotes, end: end - quotes };
}
