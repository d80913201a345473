import type { ApiSource } from "../formats/format.ts";

export interface Pair<Item> {
  before?: Item;
  after?: Item;
}

export function bothSides<Item>({ before, after }: Pair<Item>): Item[] {
  return [before, after].filter((item) => item !== undefined);
}

interface PairingRules<Item> {
  /** Tried in order. Two items pair where they alone have a key. */
  keys: ((item: Item, side: "old" | "new") => string | undefined)[];
  sources(item: Item): readonly ApiSource[];
  /** Whether one could have become the other by a move. */
  mayMove(before: Item, after: Item): boolean;
}

const leastLikeness = 0.5;

/** Pairs each item with its old self: by the keys, then by the name it gives itself, then by its words. */
export async function pairUp<Item>(
  olds: readonly Item[],
  news: readonly Item[],
  rules: PairingRules<Item>,
): Promise<Pair<Item>[]> {
  const [before, after] = [new Set(olds), new Set(news)];
  const pairs: Pair<Item>[] = [];
  const take = (old: Item, current: Item): void => {
    if (!before.has(old) || !after.has(current)) return;
    before.delete(old);
    after.delete(current);
    pairs.push({ before: old, after: current });
  };

  for (const key of rules.keys) {
    for (const [old, current] of uniqueMatches(before, after, key)) take(old, current);
  }
  const nameOf = (item: Item): string | undefined => rules.sources(item)[0]?.name;
  for (const [old, current] of uniqueMatches(before, after, nameOf)) {
    if (rules.mayMove(old, current)) take(old, current);
  }
  if (before.size > 0 && after.size > 0) {
    for (const [old, current] of await likeliestMoves([...before], [...after], rules)) take(old, current);
  }
  return [
    ...pairs,
    ...[...before].map((item) => ({ before: item })),
    ...[...after].map((item) => ({ after: item })),
  ];
}

function uniqueMatches<Item>(
  before: ReadonlySet<Item>,
  after: ReadonlySet<Item>,
  key: PairingRules<Item>["keys"][number],
): [Item, Item][] {
  const index = (items: ReadonlySet<Item>, side: "old" | "new"): Map<string, Item | undefined> => {
    const byKey = new Map<string, Item | undefined>();
    for (const item of items) {
      const text = key(item, side);
      if (text !== undefined) byKey.set(text, byKey.has(text) ? undefined : item);
    }
    return byKey;
  };
  const news = index(after, "new");
  return [...index(before, "old")].flatMap(([text, old]): [Item, Item][] => {
    const current = news.get(text);
    return old === undefined || current === undefined ? [] : [[old, current]];
  });
}

async function likeliestMoves<Item>(
  olds: Item[],
  news: Item[],
  rules: PairingRules<Item>,
): Promise<[Item, Item][]> {
  const read = (items: Item[]): Promise<{ item: Item; words: Set<string> }[]> =>
    Promise.all(items.map(async (item) => ({ item, words: await wordsOf(rules.sources(item)) })));
  const [before, after] = await Promise.all([read(olds), read(news)]);
  return before
    .flatMap((old) =>
      after
        .filter((current) => rules.mayMove(old.item, current.item))
        .map((current) => ({ old, current, score: likeness(old.words, current.words) }))
        .filter(({ score }) => score >= leastLikeness),
    )
    .sort((a, b) => b.score - a.score)
    .map(({ old, current }) => [old.item, current.item]);
}

/** Runs of three words, which YAML and JSON spell alike, and which two unrelated schemas seldom share. */
async function wordsOf(sources: readonly ApiSource[]): Promise<Set<string>> {
  const texts = await Promise.all(
    sources.flatMap(({ tree, files }) => files.map((file) => tree.text(file).catch(() => undefined))),
  );
  const words = texts.join("\n").match(/\w+/g) ?? [];
  return new Set(words.map((word, index) => `${words[index - 2]} ${words[index - 1]} ${word}`));
}

function likeness(first: ReadonlySet<string>, second: ReadonlySet<string>): number {
  let shared = 0;
  for (const word of first) if (second.has(word)) shared++;
  return shared / (first.size + second.size - shared);
}
