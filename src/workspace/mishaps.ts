// The accidents that a parser would report as a puzzling syntax error, or not notice at all.
import { SchemaError } from "../model/errors.ts";
import { createLineCounter, Fault } from "./document/parsed.ts";

const conflict = "The file holds the markers of a merge conflict. Resolve the conflict and commit it.";

const empty = "The file is empty. Restore its content, or delete it.";

type Signs = [pattern: RegExp, reason: string][];

/** Something else stands in the file's place. */
const substitutes: Signs = [
  [
    /^version https:\/\/git-lfs\.github\.com\/spec\//,
    "The file is a Git LFS pointer, not its content. Run `git lfs pull` (`lfs: true` in actions/checkout), or keep this file out of LFS.",
  ],
  [
    /^\s*<(?:!doctype\s+html|html|head|body)\b/i,
    "The file is an HTML page, such as a server's error or sign-in page. If it was downloaded, fetch the raw file instead.",
  ],
];

/** These prove nothing alone, but explain a text that does not parse. */
const hints: Signs = [
  [/^(?:<{7}|>{7})(?: |$)/m, conflict],
  [/^\s*```/, "The file starts with a Markdown code fence. Remove the fence's two lines."],
  [/^\s*$/, empty],
];

/** Why a text that does not parse may be so. */
export function describeMishap(text: string): Fault | undefined {
  return firstOf([...substitutes, ...hints], text);
}

export function isSubstitute(text: string): boolean {
  return substitutes.some(([pattern]) => pattern.test(text));
}

/** Throws for what no language means, though a lenient parser may take it. */
export function refuseMishap(file: string, text: string): void {
  const fault = firstOf(substitutes, text) ?? wholeConflict(text);
  if (fault) throw new SchemaError(fault.message, { file, line: createLineCounter(text)(fault.offset) });
}

/** For a kind of file that cannot be empty. */
export function refuseEmpty(file: string, text: string): void {
  if (!/\S/.test(text)) throw new SchemaError(empty, { file, line: 1 });
}

function firstOf(signs: Signs, text: string): Fault | undefined {
  for (const [pattern, reason] of signs) {
    const match = pattern.exec(text);
    if (match) return new Fault(reason, match.index);
  }
  return undefined;
}

function wholeConflict(text: string): Fault | undefined {
  let start = text.indexOf("<<<<<<< ");
  while (start > 0 && text[start - 1] !== "\n") start = text.indexOf("<<<<<<< ", start + 1);
  const middle = start === -1 ? -1 : text.indexOf("\n=======\n", start);
  return middle !== -1 && text.includes("\n>>>>>>> ", middle) ? new Fault(conflict, start) : undefined;
}
