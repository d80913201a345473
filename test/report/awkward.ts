import fc from "fast-check";
import type { Report } from "../../src/model/report.ts";
import { api, change, finding, report } from "./samples.ts";

const pieces = [
  ...[
    "`",
    "``",
    "```",
    "`".repeat(90),
    "~~~",
    "|",
    "\\",
    "\\|",
    "*",
    "**",
    "_",
    "~",
    "$",
    "!",
    "[",
    "]",
    "(",
    ")",
  ],
  ...[
    "\n",
    "\n\n",
    "\r",
    "\t",
    " ",
    "    ",
    "- ",
    "+ ",
    "1. ",
    "# ",
    "> ",
    "---",
    "===",
    ":",
    "[ ] ",
    "[^1]",
  ],
  ...[
    "<",
    ">",
    "<b>",
    "</details>",
    "</code>",
    "<!-- api-steward -->",
    "<!",
    "--",
    "&amp;",
    "&#64;",
    "[a](b)",
  ],
  ...[
    "@",
    "@everyone",
    "#",
    "#12",
    "GH-12",
    "a/b#3",
    "deadbeef0",
    ":tada:",
    "www.",
    "example.com",
    "https://",
  ],
  ...[
    "a@b.co",
    "::",
    "::error::x",
    "##",
    "##[error]",
    "%0A",
    ",",
    "\u001b[31m",
    "\u009b",
    "\u0085",
    "\u202e",
  ],
  ...["\u2028", "\u00a0", "\0", "\ud800", "😀", "é", "word", '"', "{0}"],
];

/** Text that Markdown, a browser, a terminal or a runner could take for more than text. */
export const awkwardText = fc
  .array(fc.constantFrom(...pieces), { minLength: 1, maxLength: 7 })
  .map((chosen) => chosen.join(""));

export const command = fc.constantFrom("check", "lint", "diff", "semver suggest");

/** A report with `text` wherever users' text can stand. */
export function reportSaying(text: string, command: Report["command"]): Report {
  const place = { message: text, file: text, rule: text };
  const example = { direction: "data", value: { [text]: text } } as const;
  const changes = [
    change({ ...place, operations: [text, text], example }),
    change({ ...place, message: `\`${text}\`${text}`, blocked: false, accepted: { by: text, reason: text } }),
    change({ ...place, blocked: false, exempt: text, side: "old" }),
  ];
  const apis = [
    api({ id: text, changes, findings: [finding(place)], newLine: text, state: "moved", previousPath: text }),
    api({ id: text, nextLifecycle: "deprecated", successor: text, sunset: text, nextVersion: text }),
    api({ id: text, skipped: [{ check: "lint", reason: text }], currentVersion: text }),
    api({ id: text, status: "error", error: { message: text } }),
  ];
  return report(apis, { command, notices: [text], settingsFile: text, baseline: { name: text } });
}

/** Whatever a terminal or a runner would act on. */
export const obeyed = /[^\P{Cc}\n]|[\p{Cs}\u2028\u202e]|##\[|^\s*::/mu;
