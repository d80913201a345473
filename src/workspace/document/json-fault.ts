import { skipSpace, skipString } from "./json-text.ts";
import { duplicateKey, Fault, maxDepth, tooDeep } from "./parsed.ts";

const literal = /true|false|null|-?(?:0|[1-9]\d*)(?:\.\d+)?(?:[eE][-+]?\d+)?/y;

/** Throws the first fault in a JSON text. `JSON.parse` does not always say where, and allows duplicate keys. */
export function throwJsonFault(text: string): never {
  let at = 0;

  function fail(expected: string): never {
    const found = text.charAt(at);
    const reason =
      found === ""
        ? `the file ends where ${expected} should follow. Complete it, or restore it if it was cut short`
        : found === "/" || found === "#"
          ? "it has no comments. Remove this one, or write the file as YAML"
          : `found \`${found}\` where ${expected} should be. Correct the syntax here`;
    throw new Fault(`Not valid JSON: ${reason}.`, Math.min(at, text.trimEnd().length));
  }

  function take(character: string): boolean {
    at = skipSpace(text, at);
    if (text[at] !== character) return false;
    at++;
    return true;
  }

  function readString(): string {
    const start = at;
    at = skipString(text, start);
    try {
      return JSON.parse(text.slice(start, at)) as string;
    } catch {
      const cure = "Close it on its line, and write a backslash as `\\\\` and a tab as `\\t`.";
      throw new Fault(`Not valid JSON: a string is left open or holds a bad escape. ${cure}`, start);
    }
  }

  function readList(close: string, readEntry: () => void): void {
    if (take(close)) return;
    for (;;) {
      readEntry();
      if (take(close)) return;
      if (!take(",")) fail(`\`,\` or \`${close}\``);
      const comma = at - 1;
      if (take(close)) throw new Fault("Not valid JSON: a comma follows the last entry. Remove it.", comma);
    }
  }

  function readMember(keys: Set<string>, depth: number): void {
    const start = at;
    if (text[at] !== '"') fail("a key in double quotes");
    const key = readString();
    if (keys.has(key)) throw duplicateKey(key, start);
    keys.add(key);
    if (!take(":")) fail("`:`");
    readValue(depth);
  }

  function readValue(depth: number): void {
    if (depth > maxDepth) throw tooDeep(at);
    if (take("[")) return readList("]", () => readValue(depth + 1));
    if (take("{")) {
      const keys = new Set<string>();
      return readList("}", () => readMember(keys, depth + 1));
    }
    if (text[at] === '"') return void readString();
    literal.lastIndex = at;
    if (!literal.test(text)) fail("a value");
    at = literal.lastIndex;
  }

  readValue(0);
  at = skipSpace(text, at);
  if (at < text.length) fail("the end of the file");
  throw new Fault(
    "Not valid JSON: it holds a control character. Remove it.",
    text.search(/[^\t\n\r -\uffff]/),
  );
}
