import { SchemaError } from "../../model/errors.ts";
import type { Tree } from "../../workspace/tree.ts";

/** The owners of some files. */
export type OwnersOf = (files: readonly string[]) => string[];

interface Rule {
  line: number;
  /** The longest path that every match is or lies in; "" where it may be anywhere. */
  start: string;
  /** Absent where lying there is enough. */
  pattern?: RegExp;
  owners: string[];
}

/** In the order in which GitHub looks. Only the first that exists counts. */
export const codeOwnersFiles = [".github/CODEOWNERS", "CODEOWNERS", "docs/CODEOWNERS"];

/** A match may try every way to share a path among the wildcards. */
const maxWildcards = 8;

export async function readCodeOwners(tree: Tree): Promise<OwnersOf> {
  const texts = await Promise.all(codeOwnersFiles.map((place) => tree.text(place)));
  const found = texts.findIndex((text) => text !== undefined);
  const rules = (texts[found] ?? "")
    .split("\n")
    .flatMap((text, index) => ruleOf(text, codeOwnersFiles[found] ?? "", index + 1));
  // A file is held only against the rules of the folders above it, or the work would grow as APIs times rules.
  const byStart = new Map<string, Rule[]>();
  for (const rule of rules) if (!byStart.get(rule.start)?.push(rule)) byStart.set(rule.start, [rule]);
  const ownersOf = (file: string): string[] => {
    const starts = ["", ...file.split("/").map((_, index, names) => names.slice(0, index + 1).join("/"))];
    const matches = starts.flatMap(
      (start) => byStart.get(start)?.findLast(({ pattern }) => pattern?.test(file) ?? true) ?? [],
    );
    return matches.sort((a, b) => a.line - b.line).at(-1)?.owners ?? [];
  };
  return (files) => [...new Set(files.flatMap(ownersOf))];
}

function ruleOf(text: string, file: string, line: number): Rule[] {
  const [glob, ...owners] = text.replace(/(^|\s)#.*/, "").match(/(?:\\.|\S)+/g) ?? [];
  // GitHub skips a line that it cannot read, and knows neither `!` nor `[a-z]`.
  if (!glob || glob.startsWith("!") || !owners.every((owner) => owner.includes("@"))) return [];
  const bare = glob.replace(/^\/|\/$/g, "");
  const isAnchored = glob.slice(0, -1).includes("/");
  if (isAnchored && !/[*?\\]/.test(bare)) return [{ line, start: bare, owners }];
  if (bare.split(/\*+/).length - 1 > maxWildcards) {
    throw new SchemaError(`This pattern has more than ${maxWildcards} wildcards. Simplify it.`, {
      file,
      line,
    });
  }
  const body = bare.replace(/\\(.)|(?:\*\*\/)+|\*+|[^\w/]/g, (token, escaped?: string) => {
    if (token.startsWith("**")) return token.endsWith("/") ? "(?:.*/)?" : ".*";
    if (token === "*" || token === "?") return token === "*" ? "[^/]*" : "[^/]";
    return (escaped ?? token).replace(/\W/, "\\$&");
  });
  // Unlike in .gitignore, `docs/*` stops at the files that are directly in `docs`.
  const end = glob.endsWith("/") ? "/" : glob.endsWith("/*") ? "$" : "(?:/|$)";
  const start = isAnchored ? bare.replace(/\/?[^/]*[*?\\].*/, "") : "";
  return [{ line, start, pattern: new RegExp(`${isAnchored ? "^" : "(?:^|/)"}${body}${end}`), owners }];
}
