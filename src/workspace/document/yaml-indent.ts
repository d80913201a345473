// YAML wants the later lines of a quoted or bracketed value indented past its key. Most parsers do not insist,
// so many specs close a list under its key. Indenting such lines changes neither the meaning nor a line number.

const entry = /^( *(?:- +)*)(?:((?:"[^"]*"|'[^']*'|[^\s"'#[{].*?(?<! )) *:)(?: +|$))?(?:[&!]\S* +)*/;
const flowToken = /(?<![^\s[{,:])(?:"(?:[^"\\]|\\[^])*"|'(?:[^']|'')*')|(?<=\s)#.*|[[\]{}]/g;

/** The text, with every quoted or bracketed value that spans lines indented as YAML asks. */
export function indentContinuations(text: string): string {
  const pieces: string[] = [];
  /** Lines indented past this continue a block or plain scalar, and are only text. */
  let scalarIndent = Infinity;
  for (let start = 0; start < text.length;) {
    const line = text.slice(start, endOfLine(text, start));
    const [lead = "", margin = "", key] = entry.exec(line) ?? [];
    let end = start + line.length;
    if (line.trim() !== "" && line.search(/\S/) <= scalarIndent) {
      const first = line.charAt(lead.length);
      const isScalar = /[^"'[{#&!]/.test(first) && !line.startsWith("---");
      scalarIndent = !isScalar
        ? Infinity
        : key
          ? margin.length
          : Math.max(margin.lastIndexOf("-"), margin.length - 2);
      if (/["'[{]/.test(first)) end = endOfLine(text, endOfValue(text, start + lead.length));
    }
    pieces.push(text.slice(start, end).replaceAll("\n", `\n ${" ".repeat(margin.length)}`));
    start = end + 1;
  }
  return pieces.join("\n") + (text.endsWith("\n") ? "\n" : "");
}

function endOfLine(text: string, from: number): number {
  const end = text.indexOf("\n", from);
  return end === -1 ? text.length : end;
}

/** Where the quote or bracket at `start` closes. One that never does is left for the parser to report. */
function endOfValue(text: string, start: number): number {
  let depth = 0;
  flowToken.lastIndex = start;
  for (let token = flowToken.exec(text); token; token = flowToken.exec(text)) {
    if (depth === 0 && token.index !== start) break;
    depth += "[{".includes(token[0]) ? 1 : "]}".includes(token[0]) ? -1 : 0;
    if (depth === 0) return flowToken.lastIndex;
  }
  return start;
}
