import { stringifyJson } from "../../model/json.ts";
import { joinWords } from "../../model/words.ts";
import { allKinds, kindsByType } from "../values.ts";

const longestValue = 80;
const longestList = 10;

/** Text from a schema, in backticks and on one line. */
export function code(text: string): string {
  const line = text.replace(/\s/g, " ").replaceAll("`", "'");
  return `\`${line.length > 2 * longestValue ? `${line.slice(0, 2 * longestValue)}…` : line}\``;
}

export function literal(value: unknown): string {
  const text = stringifyJson(value) ?? "null";
  return code(text.length > longestValue ? `${text.slice(0, longestValue)}…` : text);
}

export function list(words: readonly string[], conjunction = "and"): string {
  const shown =
    words.length > longestList
      ? [...words.slice(0, longestList), `${words.length - longestList} more`]
      : words;
  return joinWords(shown, conjunction);
}

export function typeNames(kinds: number): string[] {
  let left = kinds;
  return [...kindsByType].flatMap(([name, named]) => {
    if ((left & named) === 0 || (name === "number" && (left & named) === kindsByType.get("integer")))
      return [];
    left &= ~named;
    return [name];
  });
}

export function typeWords(kinds: number): string {
  if (kinds === allKinds) return "any";
  return kinds === 0 ? "none" : list(typeNames(kinds).map(code), "or");
}
