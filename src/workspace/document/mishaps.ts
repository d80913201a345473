import { Fault } from "./parsed.ts";

const mishaps: [pattern: RegExp, reason: string][] = [
  [/^<{7}(?: |$)/m, "The file holds the markers of a merge conflict. Resolve the conflict and commit it."],
  [
    /^version https:\/\/git-lfs\.github\.com\/spec\//,
    "The file is a Git LFS pointer, not its content. Run `git lfs pull` (`lfs: true` in actions/checkout), or keep schemas out of LFS.",
  ],
  [
    /^\s*<(?:!doctype\s+html|html|head|body)\b/i,
    "The file is an HTML page, not JSON or YAML. If it was downloaded, fetch the raw file instead.",
  ],
  [/^\s*```/, "The file starts with a Markdown code fence. Remove the fence's two lines."],
  [/^\s*$/, "The file is empty. Restore its content, or delete it."],
];

/** Recognises the accidents that a parser would report as a puzzling syntax error. */
export function describeMishap(text: string): Fault | undefined {
  for (const [pattern, reason] of mishaps) {
    const match = pattern.exec(text);
    if (match) return new Fault(reason, match.index);
  }
  return undefined;
}
