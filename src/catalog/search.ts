import type { Lifecycle } from "../model/lifecycle.ts";
import { type CatalogEntry, lifecycleOn } from "./catalog.ts";
import type { ListedApi } from "./find.ts";

export interface Search {
  /** Each of its words must occur. */
  text?: string;
  format?: string;
  /** As it is today. */
  lifecycle?: Lifecycle;
  domain?: string;
  apiLine?: string;
  /** `first-party` for an entry that has none. */
  origin?: string;
  /** Each must be there. */
  tags?: readonly string[];
}

/** The best first: a word counts most as a whole part of the id, then within it. Ties go by id. */
export function searchApis(apis: readonly ListedApi[], search: Search, today: string): ListedApi[] {
  const words = folded(search.text ?? "").match(/\S+/g) ?? [];
  return apis
    .filter(({ entry }) => passes(entry, search, today))
    .map((api) => ({ api, score: scoreOf(api.entry, words), key: sortKey(api.entry.id) }))
    .filter(({ score }) => score >= 0)
    .sort((a, b) => b.score - a.score || Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ api }) => api);
}

function passes(entry: CatalogEntry, search: Search, today: string): boolean {
  const is = (wanted: string | undefined, value = ""): boolean =>
    wanted === undefined || folded(wanted) === folded(value);
  return (
    is(search.format, entry.format) &&
    is(search.lifecycle, lifecycleOn(today, entry)) &&
    is(search.domain, entry.domain) &&
    is(search.apiLine, entry.api_line) &&
    is(search.origin, entry.origin ?? "first-party") &&
    (search.tags ?? []).every((wanted) => entry.tags?.some((tag) => is(wanted, tag)))
  );
}

/** Negative where a word is missing. */
function scoreOf(entry: CatalogEntry, words: readonly string[]): number {
  const { description, domain, format, tags = [], owners = [], resource_types = [] } = entry;
  const id = folded(entry.id);
  const rest = folded([description, domain, format, ...tags, ...owners, ...resource_types].join("\n"));
  const pointsOf = (word: string): number =>
    `/${id}/`.includes(`/${word}/`) ? 2 : id.includes(word) ? 1 : rest.includes(word) ? 0 : -Infinity;
  return words.reduce((sum, word) => sum + pointsOf(word), 0);
}

/** Without case and accents. */
function folded(text: string): string {
  return text
    .trim()
    .normalize("NFKD")
    .replace(/[\u0300-\u036f]/g, "")
    .toLowerCase();
}

/** Puts v2 before v10. */
function sortKey(id: string): string {
  return id.replace(/\d+/g, (digits) => digits.padStart(8, "0"));
}
