import type { Draft } from "../draft/draft.ts";
import { saysGenerated } from "../draft/ownership.ts";
import { escapeRegExp } from "../draft/splice.ts";
import type { Move } from "../ecosystems/ecosystem.ts";
import { isSearchable, linesWith } from "../impact/mentions.ts";
import type { Step } from "./plan.ts";
import type { Scope } from "./scope.ts";

/** What no edit could reach, so that nothing is passed over in silence. */
export async function findLeftovers(
  draft: Draft,
  moves: readonly Move[],
  scope: Scope,
): Promise<Step["leftovers"]> {
  const names = new Set(moves.flatMap(oldNames));
  if (names.size === 0) return [];
  const pattern = new RegExp(`(?<![\\w-])(?:${[...names].join("|")})(?![\\w-])`, "g");
  const generated = new Set(draft.generated);
  const files = [...draft.own, ...generated].filter((file) => isSearchable(file) && scope(file)).sort();
  const leftovers: Step["leftovers"] = [];
  for await (const source of draft.texts(files)) {
    const lines = linesWith(
      source,
      [...source.text.matchAll(pattern)].map(({ index }) => index),
    );
    const isGenerated = lines.length > 0 && (generated.has(source.file) || saysGenerated(source.text));
    leftovers.push(...lines.slice(0, isGenerated ? 1 : undefined).map((line) => ({ ...line, isGenerated })));
  }
  return leftovers;
}

/** As patterns. An old name may be the start of the new one, or of some other package's. */
function oldNames({ from, to }: Move): string[] {
  const artifactOf = (name: string): string => name.replace(/.*:/, "");
  // One Go module holds several lines.
  const packages = from.kind === "go" ? [] : [[artifactOf(from.name), artifactOf(to.name)]];
  return [...packages, [from.import, to.import]].flatMap(([old, next]) => {
    if (!old || !next || old === next) return [];
    const notNew = next.startsWith(old) ? `(?!${escapeRegExp(next.slice(old.length))})` : "";
    return [escapeRegExp(old) + notNew + (from.isDeclared && old === from.import ? "(?=\\.[A-Z*])" : "")];
  });
}
