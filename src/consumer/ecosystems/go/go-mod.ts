import { groupBy } from "../../../model/memo.ts";
import { readCode } from "../../draft/code.ts";
import { type Span, spanAt } from "../../draft/splice.ts";

export interface Word extends Span {
  value: string;
}

/** One line of go.mod or go.work, whether it stands alone or in a block. */
export interface Directive extends Span {
  verb: string;
  words: Word[];
  isInBlock: boolean;
  /** Where `// indirect` stands, with the space before it. */
  indirect?: Span;
}

export function readDirectives(text: string): Directive[] {
  const directives: Directive[] = [];
  let block: string | undefined;
  for (const { 0: line, index } of text.matchAll(/^.+$/gm)) {
    const code = line.includes("//") ? readCode(line, "go").withoutComments : line;
    const words = [...code.matchAll(/"([^"]*)"|=>|[()]|[^\s()"]+/g)].map((match): Word => {
      const value = match[1] ?? match[0];
      return { value, ...spanAt(index + match.index + (match[1] === undefined ? 0 : 1), value) };
    });
    const [first, second] = words;
    if (!first) continue;
    if (first.value === ")") block = undefined;
    else if (second?.value === "(") block = words[2] ? undefined : first.value;
    else {
      const mark = /(?<!\s)\s*\/\/\s*indirect\s*$|indirect;(?<=\/\/\s*indirect;)\s*/.exec(line);
      directives.push({
        verb: block ?? first.value,
        words: block ? words : words.slice(1),
        isInBlock: block !== undefined,
        indirect: mark ? spanAt(index + mark.index, mark[0]) : undefined,
        start: index + code.search(/\S/),
        end: index + code.trimEnd().length,
      });
    }
  }
  return directives;
}

/** The two sides of each `replace`, by module: a path, and perhaps a version. */
export function replacementsIn(
  directives: Directive[],
): Map<string | undefined, { old: Word[]; by: Word[] }[]> {
  const all = directives
    .filter(({ verb }) => verb === "replace")
    .map(({ words }) => {
      const arrow = words.findIndex(({ value }) => value === "=>");
      return { old: words.slice(0, arrow), by: words.slice(arrow + 1) };
    });
  return groupBy(all, ({ old }) => old[0]?.value);
}
