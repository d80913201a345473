/** Offsets in a text whose line ends are LF. */
export interface Span {
  start: number;
  end: number;
}

export interface Splice extends Span {
  text: string;
}

export interface FileSplice extends Splice {
  file: string;
}

export function replacing({ start, end }: Span, text: string): Splice {
  return { start, end, text };
}

export function inserting(at: number, text: string): Splice {
  return { start: at, end: at, text };
}

export function inFile(file: string, splices: readonly Splice[]): FileSplice[] {
  return splices.map((splice) => ({ ...splice, file }));
}

export function spanAt(start: number, text: string): Span {
  return { start, end: start + text.length };
}

/** Where a group of a pattern with the `d` flag matched. */
export function groupSpan(match: RegExpMatchArray, group: number): Span {
  const [start = 0, end = 0] = match.indices?.[group] ?? [];
  return { start, end };
}

export function lineStart(text: string, at: number): number {
  return at === 0 ? 0 : text.lastIndexOf("\n", at - 1) + 1;
}

export function lineEnd(text: string, at: number): number {
  const end = text.indexOf("\n", at);
  return end < 0 ? text.length : end;
}

export function indentAt(text: string, at: number): string {
  return /^[ \t]*/.exec(text.slice(lineStart(text, at), at))?.[0] ?? "";
}

/** Deletes a span, and its lines where it has them to itself, but for a comma or a closing comment. */
export function removing(text: string, { start, end }: Span): Splice {
  const [first, last] = [lineStart(text, start), lineEnd(text, end)];
  const rest = text.slice(end, last);
  const isAlone = text.slice(first, start).trim() === "" && /^\s*,?\s*(?:(?:#|\/\/).*)?$/.test(rest);
  if (isAlone) return { start: first, end: Math.min(last + 1, text.length), text: "" };
  return { start, end: end + (/^\s*,\s*/.exec(rest)?.[0].length ?? 0), text: "" };
}

export function appendingLines(text: string, lines: string): Splice {
  return inserting(text.length, `${text === "" || text.endsWith("\n") ? "" : "\n"}${lines}\n`);
}

export function escapeRegExp(text: string): string {
  return text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&");
}
