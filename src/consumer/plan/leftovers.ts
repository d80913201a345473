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
  const names = moves.flatMap(({ from, to }) => {
    const artifactOf = (name: string): string => name.replace(/.*:/, "");
    // A Go module's path starts that of its successor.
    const isRenamed = from.kind !== "go" && artifactOf(from.name) !== artifactOf(to.name);
    return [
      ...(isRenamed ? [artifactOf(from.name)] : []),
      ...(from.import && to.import && from.import !== to.import ? [from.import] : []),
    ];
  });
  if (names.length === 0) return [];
  const pattern = new RegExp(
    `(?<![\\w-])(?:${[...new Set(names)].map(escapeRegExp).join("|")})(?![\\w-])`,
    "g",
  );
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
