// Escapes alone cannot keep users' text inert: GitHub looks for mentions, references, links and emoji
// after it has parsed the Markdown. It leaves code alone, so whatever could be one is shown as code.
import { printable, shorten } from "../plain.ts";

const wordJoiner = "\u2060";
const maxNameLength = 300;

/** Markers are looked for in a comment's source, where code gives no cover. */
function withoutMarkers(text: string): string {
  return text.replaceAll("<!--", `<${wordJoiner}!--`);
}

function fenceFor(text: string, shortest: number): string {
  const runs = text.match(/`+/g) ?? [];
  return "`".repeat(runs.reduce((longest, run) => Math.max(longest, run.length + 1), shortest));
}

function codeSpan(text: string): string {
  // Parsers stop matching fences at some length (GitHub's at 80), so long runs are broken up.
  const content = withoutMarkers(printable(text)).replace(/`{16}(?=`)/g, `$&${wordJoiner}`);
  const fence = fenceFor(content, 1);
  const padding = /^[` ]|[` ]$/.test(content) ? " " : "";
  return fence + padding + content + padding + fence;
}

/** A name, such as an id or a path. */
export function code(text: string): string {
  return codeSpan(shorten(text, maxNameLength) || " ");
}

/** Code within `<summary>`, where Markdown is not read. */
export function htmlCode(text: string): string {
  const escaped = printable(shorten(text, maxNameLength)).replace(
    /[&<>]/g,
    (sign) => `&#${sign.charCodeAt(0)};`,
  );
  return `<code>${escaped}</code>`;
}

export function codeBlock(language: "json" | "yaml" | "text" | "diff", lines: readonly string[]): string[] {
  const content = lines.map((line) =>
    (language === "json" ? line.replaceAll("<!--", "\\u003c!--") : withoutMarkers(line)).replace(
      /(?<=`{16})`/g,
      "\\u0060",
    ),
  );
  const fence = fenceFor(content.join("\n"), 3);
  return [fence + language, ...content, fence];
}

const quotedName = /(?<![\w`])`(.+?)`(?![\w`])/;
/** What could be a mention, a reference (#1, GH-1, a commit), a link, an emoji, maths or a code span. */
const activeWord = /[@#$`]|:\/\/|www\.|[a-z]-\d|[\da-f]{7}|:\S+:/i;

/** A sentence. Names in backticks become code, and nothing else in it is markup. */
export function prose(text: string, maxLength = 1000): string {
  const runs: { text: string; isCode: boolean }[] = [];
  const add = (piece: string, isCode: boolean): void => {
    const last = runs.at(-1);
    // Two code spans side by side would run their fences together.
    if (last?.isCode === isCode) last.text += piece;
    else if (piece !== "") runs.push({ text: piece, isCode });
  };
  const parts = printable(shorten(text, maxLength)).trim().split(quotedName);
  for (const [index, part] of parts.entries()) {
    if (index % 2 === 1) add(part, true);
    else {
      for (const word of part.split(/( +)/)) {
        if (activeWord.test(word)) {
          const [, opening = "", core = "", closing = ""] = /^(\(?)(.*?)([.,;)]*)$/.exec(word) ?? [];
          add(opening, false);
          add(core, true);
          add(closing, false);
        } else add(word, false);
      }
    }
  }
  return runs
    .map((run) =>
      run.isCode ? codeSpan(run.text) : run.text.replace(/[\\*_~[\]&>]/g, "\\$&").replaceAll("<", "&lt;"),
    )
    .join("")
    .replace(/^[-+=:|]/, "\\$&")
    .replace(/^(\d+)([.)])/, "$1\\$2");
}

export function link(label: string, url: string | undefined): string {
  if (url === undefined) return label;
  const encode = (sign: string): string =>
    Buffer.from(sign).toString("hex").toUpperCase().replace(/../g, "%$&");
  return `[${label}](${url.replace(/[^\w%:/?#=&.~+@,-]/gu, encode)})`;
}

export function tableRow(cells: readonly string[]): string {
  // Parsers disagree on whether `\\|` ends a cell, so a backslash never touches an escaped pipe.
  const escaped = cells.map((cell) => cell.replaceAll("\\|", `\\${wordJoiner}|`).replaceAll("|", "\\|"));
  return `| ${escaped.join(" | ")} |`;
}
