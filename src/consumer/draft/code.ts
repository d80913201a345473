// Just enough of each language's lexis to tell code from comments and strings.
import type { Span } from "./splice.ts";

/** An escaped quote opens nothing, or a string that is left open would be searched once for each. */
const quoted = String.raw`(?<!\\)"[^"\\\n]*(?:\\[^][^"\\\n]*)*"|(?<!\\)'[^'\\\n]*(?:\\[^][^'\\\n]*)*'`;
const tripleQuoted = String.raw`"""[^]*?"""|'''[^]*?'''`;
const blockComment = String.raw`\/\*[^]*?\*\/`;
const slashComments = String.raw`\/\/.*|${blockComment}`;
const template = /(?<!\\)`[^`\\]*(?:\\[^][^`\\]*)*`/.source;
/** A slash starts a pattern only where no value precedes it. The bounds keep a line of open ones cheap. */
const regularExpression = String.raw`\/(?<=(?:[=(,:!&|?;[]|return|=>)[ \t]{0,9}\/)(?:[^\/\\\n[]|\\.|\[(?:[^\]\\\n]|\\.){0,200}\]){1,1000}\/`;

const lexers = {
  go: [slashComments, `${quoted}|\`[^\`]*\``],
  // `src/*` in a component's text is no comment.
  javascript: [String.raw`\/\/.*|(?<!\w)${blockComment}`, `${quoted}|${template}|${regularExpression}`],
  jvm: [slashComments, `${tripleQuoted}|${quoted}`],
  proto: [slashComments, quoted],
  python: ["#.*", `${tripleQuoted}|${quoted}`],
};

/** Both texts are as long as the original, so that offsets hold for all three. */
interface Code {
  withoutComments: string;
  /** Without the strings too. */
  bare: string;
  /** The contents of the strings that stand between two single quote characters. */
  strings: (Span & { value: string })[];
}

export function readCode(text: string, language: keyof typeof lexers): Code {
  const [comments, strings] = lexers[language];
  const code: Code = { withoutComments: "", bare: "", strings: [] };
  // What nothing closes is no comment, and the rest would be searched once for each such opening.
  const lastEnd = text.lastIndexOf("*/") + 1;
  const lexed = text.slice(0, lastEnd) + text.slice(lastEnd).replaceAll("/*", "/ ");
  let done = 0;
  for (const { 0: found, 1: comment, index } of lexed.matchAll(new RegExp(`(${comments})|${strings}`, "g"))) {
    const token = text.slice(index, index + found.length);
    const [between, blank] = [text.slice(done, index), token.replace(/[^\n]/g, " ")];
    done = index + token.length;
    code.withoutComments += between + (comment ? blank : token);
    code.bare += between + blank;
    if (!comment && !/^(\/|"""|''')/.test(token)) {
      code.strings.push({ start: index + 1, end: done - 1, value: token.slice(1, -1) });
    }
  }
  code.withoutComments += text.slice(done);
  code.bare += text.slice(done);
  return code;
}
