import { createLineCounter } from "../../workspace/document/parsed.ts";
import type { Draft, TextFile } from "../draft/draft.ts";
import { saysGenerated } from "../draft/ownership.ts";
import { escapeRegExp, lineEnd, lineStart } from "../draft/splice.ts";
import type { Move } from "../ecosystems/ecosystem.ts";
import type { Scope } from "../plan/scope.ts";
import type { Comparison, Impact, Mention } from "./impact.ts";

const mostMentions = 100;
const longestLine = 200;
const source =
  /\.(?:go|[cm]?[jt]s|[jt]sx|vue|svelte|astro|java|kts?|groovy|scala|pyi?|proto|graphql|gql|rs|rb|php|cs|swift|dart|exs?|c|cc|cpp|h|hpp|sh|http)$/;
const notSearched =
  /(?:\.(?:lock|lockb|lockfile|sum|map|min\.js|png|jpe?g|gif|ico|webp|pdf|zip|gz|tgz|jar|woff2?|ttf|mp[34]|parquet|bin|binpb)|-lock\.\w+|shrinkwrap\.json|(?:^|\/)(?:change(?:log|s)[^/]*|catalog\/catalog\.yaml))$/i;

export function isSearchable(file: string): boolean {
  return !notSearched.test(file);
}

export function linesWith({ file, text }: TextFile, offsets: readonly number[]): Mention[] {
  const lineAt = createLineCounter(text);
  const byLine = new Map(offsets.map((offset) => [lineAt(offset), offset]));
  return [...byLine]
    .sort(([a], [b]) => a - b)
    .map(([line, at]) => ({
      file,
      line,
      text: text.slice(lineStart(text, at), lineEnd(text, at)).trim().slice(0, longestLine),
    }));
}

/**
 * Adds the lines of source code that name what changed. A name of one word, such as `status`, counts only in
 * a file that shows that it uses the API.
 */
export async function withMentions(
  comparison: Comparison,
  draft: Draft,
  moves: readonly Move[],
  scope: Scope,
): Promise<Impact> {
  const { state, warnings, landmarks } = comparison;
  const changes = comparison.changes.map((change) => ({ ...change, mentions: [] as Mention[], unlisted: 0 }));
  const telling = new NameFinder(landmarks.filter((name) => !isOneWord(name)));
  const stems = moves
    .flatMap(({ from, to }) => [from.name, from.import, to.name, to.import])
    .flatMap((name) => name?.replace(/[./]v\d\w*$/, "") ?? []);
  const packages = new RegExp(
    stems
      .filter((stem) => /\W/.test(stem))
      .map(escapeRegExp)
      .join("|") || "(?!)",
    "g",
  );
  const finder = new NameFinder(changes.flatMap(({ names }) => names));
  const files =
    changes.length > 0
      ? draft.own.filter((file) => source.test(file) && isSearchable(file) && scope(file))
      : [];
  for await (const file of draft.texts(files)) {
    // A field may be called as its API is, and an import is no use of it.
    const text = file.text.replace(packages, (name) => " ".repeat(name.length));
    const found = finder.offsetsIn(text);
    if (found.size === 0 || saysGenerated(file.text)) continue;
    const usesApi = text !== file.text || telling.offsetsIn(file.text).size > 0;
    for (const change of changes) {
      const offsets = change.names.flatMap((name) =>
        usesApi || !isOneWord(name) ? (found.get(name) ?? []) : [],
      );
      const lines = offsets.length > 0 ? linesWith(file, offsets) : [];
      const room = mostMentions - change.mentions.length;
      change.mentions.push(...lines.slice(0, room));
      change.unlisted += Math.max(lines.length - room, 0);
    }
  }
  return { state, warnings, changes };
}

function isOneWord(name: string): boolean {
  return /^(?:[A-Za-z][a-z0-9]*|[A-Z0-9]+|\w+_id|\w+I[dD])$/.test(name);
}

function squeezed(name: string): string {
  return name.replace(/[_-]/g, "").toLowerCase();
}

/** Finds names as generators spell them: `entry_memo` is `entryMemo`, `GetEntryMemo` and `Kind_ENTRY_MEMO`. */
class NameFinder {
  readonly #words = new Map<string, string[]>();
  readonly #addresses: { name: string; clue: string; pattern: RegExp }[] = [];

  constructor(names: readonly string[]) {
    for (const name of new Set(names)) {
      if (/^[\w-]+$/.test(name))
        this.#words.set(squeezed(name), [...(this.#words.get(squeezed(name)) ?? []), name]);
      if (/^\w+$/.test(name) || !/[A-Za-z]/.test(name)) continue;
      const parts = name.split(/\{[^{}]*\}/);
      // A variable is a placeholder, or the end of a string to which something is added.
      const variable = String.raw`(?:[^/\s"'\x60]+|["'\x60][^\n]{0,80}?)`;
      const isPrefix = /\/v\d\w*$/.test(name);
      const pattern = new RegExp(
        `${parts.map(escapeRegExp).join(variable)}${isPrefix ? "(?![\\w-])" : "(?![\\w/-])"}`,
        "g",
      );
      this.#addresses.push({ name, clue: parts[0] ?? "", pattern });
    }
  }

  offsetsIn(text: string): Map<string, number[]> {
    const found = new Map<string, number[]>();
    const add = (name: string, offset: number): void =>
      void (found.get(name)?.push(offset) ?? found.set(name, [offset]));
    for (const { 0: word, index } of this.#words.size > 0 ? text.matchAll(/[A-Za-z_]\w*/g) : []) {
      const stem = word.replace(
        /^(?:[gGsS]et|[hH]as|[cC]lear|[aA]dd(?:All)?|[wW]ith|New)(?=[A-Z_])|(?:List|Count|Map|Client|Server|Stub|Servicer|Grpc|WithResponse)$/g,
        "",
      );
      const constant = /^[A-Z][a-z]\w*?_([A-Z][A-Z\d_]+)$/.exec(word)?.[1] ?? word;
      for (const spelling of new Set([word, stem, constant])) {
        for (const name of this.#words.get(squeezed(spelling)) ?? []) add(name, index);
      }
    }
    for (const { name, clue, pattern } of this.#addresses) {
      for (const { index } of text.includes(clue) ? text.matchAll(pattern) : []) {
        // `/v1` ends many a Go import path, and `/entries` many another route.
        if (
          !/^\/v\d\w*$/.test(name) ||
          /["'`}]$|:\/\/[^"'`\s]*$/.test(text.slice(Math.max(index - 100, 0), index))
        )
          add(name, index);
      }
    }
    return found;
  }
}
