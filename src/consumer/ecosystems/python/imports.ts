import { readCode } from "../../draft/code.ts";
import {
  escapeRegExp,
  groupSpan,
  indentAt,
  inserting,
  replacing,
  spanAt,
  type Splice,
} from "../../draft/splice.ts";
import type { Imports } from "../ecosystem.ts";

export const pythonImports: Imports = {
  files: /\.pyi?$/,
  clue: (from) => split(from.import)[0],
  rewrite(text, { from, to }) {
    const [old = "", next = ""] = [from.import, to.import];
    const { bare, strings } = readCode(text, "python");
    const dotted = new RegExp(`(?<![\\w.])${escapeRegExp(old)}(?!\\w)`, "g");
    // A string that is nothing but the name is an annotation, or goes to `patch` or `import_module`.
    const named = strings.filter(({ value }) => /^[\w.]+$/.test(value) && `${value}.`.startsWith(`${old}.`));
    const formatted = strings
      .filter(({ start }) => /(?:f|fr)$/i.test(text.slice(Math.max(start - 3, 0), start - 1)))
      .flatMap(({ start, value }) =>
        [...value.matchAll(dotted)]
          .filter(({ index }) => value.lastIndexOf("{", index) > value.lastIndexOf("}", index))
          .map(({ index }) => start + index),
      );
    const starts = [
      ...[...bare.matchAll(dotted)].map(({ index }) => index),
      ...named.map(({ start }) => start),
    ];
    return [
      ...[...starts, ...formatted].map((start) => replacing(spanAt(start, old), next)),
      ...fromParent(text, bare, old, next),
    ];
  },
};

function split(name = ""): [parent: string, last: string] {
  const dot = name.lastIndexOf(".");
  return [name.slice(0, Math.max(dot, 0)), name.slice(dot + 1)];
}

/** `from acme.ledger import v1` becomes `… import v2 as v1`, so that the rest of the file holds. */
function fromParent(text: string, bare: string, old: string, next: string): Splice[] {
  const [[parent, last], [nextParent, nextLast]] = [split(old), split(next)];
  const statement = new RegExp(
    String.raw`\bfrom\s+(${escapeRegExp(parent)})\s+import\b(\s*\([^)]*\)|(?:[^\n;\\]|\\\n)*)`,
    "dg",
  );
  return [...bare.matchAll(statement)].flatMap((match) => {
    const list = match[2] ?? "";
    const item = new RegExp(String.raw`(?<!\w|\bas\s+)${escapeRegExp(last)}\b(?:\s+as\s+(\w+))?`).exec(list);
    if (!item) return [];
    const start = groupSpan(match, 2).start + item.index;
    const local = item[1] ?? last;
    const imported = local === nextLast ? local : `${nextLast} as ${local}`;
    const renamed = replacing(spanAt(start, item[0]), imported);
    if (parent === nextParent) return [renamed];
    if (!/,\s*\w/.test(list)) return [replacing(groupSpan(match, 1), nextParent), renamed];
    const after = /^\s*,\s*/.exec(bare.slice(start + item[0].length))?.[0] ?? "";
    const before = after ? "" : (/,\s*$/.exec(list.slice(0, item.index))?.[0] ?? "");
    return [
      inserting(match.index, `from ${nextParent} import ${imported}\n${indentAt(text, match.index)}`),
      replacing(spanAt(start - before.length, before + item[0] + after), ""),
    ];
  });
}
