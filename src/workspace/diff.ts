import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";

/** As `git diff` writes it. A side is undefined where the file does not exist. */
export function unifiedDiff(file: string, before: string | undefined, after: string | undefined): string {
  const from = before === undefined ? "/dev/null" : `a/${file}`;
  const to = after === undefined ? "/dev/null" : `b/${file}`;
  // The search is quadratic in the number of edits, though not where one side is empty.
  const maxEditLength = before && after ? 3000 : Infinity;
  const options = { context: 3, headerOptions: FILE_HEADERS_ONLY, maxEditLength };
  const patch = createTwoFilesPatch(from, to, before ?? "", after ?? "", undefined, undefined, options);
  return patch ?? `--- ${from}\n+++ ${to}\nThe two differ in too many lines to show.\n`;
}
