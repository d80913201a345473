import { Fault } from "./parsed.ts";

/** A parser needs up to some hundred bytes for a value that takes two in the text. */
const maxValues = 5_000_000;

/** One of these comes before every item and every member. Those in strings count too, to keep this quick. */
const separators = { json: [",", "[", "{"], yaml: ["\n", ",", "[", "{", "- ", "? "] };

/** Refuses a text that has too many values, before any is built. */
export function refuseBulk(text: string, syntax: keyof typeof separators): void {
  // With its separator, a value takes two characters or more.
  if (text.length <= 2 * maxValues) return;
  let count = 0;
  for (const separator of separators[syntax]) {
    for (let at = text.indexOf(separator); at !== -1; at = text.indexOf(separator, at + 1)) {
      if (++count <= maxValues) continue;
      const cure = "Split it into several files, and refer to what is repeated.";
      throw new Fault(`The file holds more than ${maxValues / 1e6} million values. ${cure}`, 0);
    }
  }
}
