import type { Tree } from "../../workspace/tree.ts";

/** The owners of some files. */
export type OwnersOf = (files: readonly string[]) => string[];

interface Rule {
  /** What every match starts with: most rules are ruled out by this alone. */
  start: string;
  pattern: RegExp;
  owners: string[];
}

/** In the order in which GitHub looks. Only the first that exists counts. */
const places = [".github/CODEOWNERS", "CODEOWNERS", "docs/CODEOWNERS"];

export async function readCodeOwners(tree: Tree): Promise<OwnersOf> {
  const texts = await Promise.all(places.map((place) => tree.text(place)));
  const rules = (texts.find((text) => text !== undefined) ?? "").split("\n").flatMap(ruleOf);
  const ownersOf = (file: string): string[] =>
    rules.findLast(({ start, pattern }) => file.startsWith(start) && pattern.test(file))?.owners ?? [];
  return (files) => [...new Set(files.flatMap(ownersOf))];
}

function ruleOf(line: string): Rule[] {
  const [glob, ...owners] = line.replace(/(^|\s)#.*/, "").match(/(?:\\.|\S)+/g) ?? [];
  // GitHub skips a line that it cannot read, and knows neither `!` nor `[a-z]`.
  if (!glob || glob.startsWith("!") || !owners.every((owner) => owner.includes("@"))) return [];
  const bare = glob.replace(/^\/|\/$/g, "");
  const isAnchored = glob.slice(0, -1).includes("/");
  const body = bare.replace(/\\(.)|(?:\*\*\/)+|\*+|[^\w/]/g, (token, escaped?: string) => {
    if (token.startsWith("**")) return token.endsWith("/") ? "(?:.*/)?" : ".*";
    if (token === "*" || token === "?") return token === "*" ? "[^/]*" : "[^/]";
    return (escaped ?? token).replace(/\W/, "\\$&");
  });
  // Unlike in .gitignore, `docs/*` stops at the files that are directly in `docs`.
  const end = glob.endsWith("/") ? "/" : glob.endsWith("/*") ? "$" : "(?:/|$)";
  const start = isAnchored ? bare.replace(/[*?\\].*/, "") : "";
  return [{ start, pattern: new RegExp(`${isAnchored ? "^" : "(?:^|/)"}${body}${end}`), owners }];
}
