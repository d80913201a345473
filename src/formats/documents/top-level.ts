// Glances at a JSON or YAML text without parsing it, so these also answer for a file that is broken.
import { skipSpace, skipString } from "../../workspace/document/json-text.ts";

/** Lines that may come before the first key: blank, comment, directive, `---`, or a conflict marker. */
const preamble = /(?:[ \t]*(?:(?:#|\/\/|<{7}).*)?|%.*|---[ \t]*(?:#.*)?)\n|--- +/y;

export function hasTopLevelKey(text: string, key: string): boolean {
  return findTopLevelValue(text, key) !== undefined;
}

/** The value of a top-level key, where it is a scalar on one line. */
export function topLevelScalar(text: string, key: string): string | undefined {
  const start = findTopLevelValue(text, key);
  if (start === undefined) return undefined;
  const scalar = /[ \t]*(?:[>|]-?)?\s*(?:"((?:[^"\\\n]|\\.)*)"|'(.*?)'(?!')|([^\s{[#].*?)(?=,?[ \t]*$| #))/my;
  scalar.lastIndex = start;
  const [, double, single, plain] = scalar.exec(text) ?? [];
  return (
    double?.replace(/\\(["\\/])/g, "$1") ??
    single?.replaceAll("''", "'") ??
    (/^\s*\{/.test(text) ? plain?.replace(/\s*[,}].*/, "") : plain)
  );
}

/** `info.title`, which OpenAPI and AsyncAPI share. */
export function infoTitle(text: string): string | undefined {
  const start = findTopLevelValue(text, "info");
  return start === undefined ? undefined : topLevelScalar(text.slice(start), "title");
}

/** Whether a top-level key holds an object with at least one member. */
export function hasTopLevelEntries(text: string, key: string): boolean {
  const start = findTopLevelValue(text, key);
  if (start === undefined) return false;
  const entry = /(?:\s|#.*\n)*(?:\{\s*[^\s}]|\n[ \t]+[^\s#{])/y;
  entry.lastIndex = start;
  return entry.test(text);
}

/** The offset just past the colon of a top-level key. */
function findTopLevelValue(text: string, key: string): number | undefined {
  if (!text.includes(key)) return undefined;
  let start = 0;
  for (preamble.lastIndex = 0; preamble.test(text);) start = preamble.lastIndex;
  const first = skipSpace(text, start);
  if (text[first] === "[") return undefined;
  if (text[first] === "{") return findInFlow(text, first, key);
  const name = key.replace(/[^\w]/g, "\\$&");
  const line = new RegExp(`^ {0,${first - start}}(["']?)${name}\\1[ \\t]*:(?=\\s|$)`, "gm");
  line.lastIndex = start;
  return line.test(text) ? line.lastIndex : undefined;
}

function findInFlow(text: string, start: number, key: string): number | undefined {
  const spellings = [`"${key}"`, `'${key}'`, key];
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const character = text[at];
    if (character === " ") continue;
    if (character === '"') at = skipString(text, at) - 1;
    else if (character === "{" || character === "[") depth++;
    else if (character === "}" || character === "]") depth--;
    if (depth !== 1) continue;
    if (character !== "{" && character !== "," && character !== "\n") continue;
    const next = skipSpace(text, at + 1);
    const spelling = spellings.find((candidate) => text.startsWith(candidate, next));
    const colon = spelling ? skipSpace(text, next + spelling.length) : -1;
    if (text[colon] === ":") return colon + 1;
    at = next - 1;
  }
  return undefined;
}
