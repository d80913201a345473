export interface Pairing<Item> {
  kept: [before: Item, after: Item][];
  removed: Item[];
  added: Item[];
}

/** The keys under which an item of one side is known. */
type Keys<Item> = (item: Item, side: "before" | "after") => string | string[];

/** Pairs items by the first kind of key, then what is left by the next, and so on. */
export function pair<Item>(
  before: Iterable<Item>,
  after: Iterable<Item>,
  ...rounds: Keys<Item>[]
): Pairing<Item> {
  const kept: [Item, Item][] = [];
  const [removed, added] = [new Set(before), new Set(after)];
  for (const keysOf of rounds) {
    if (removed.size === 0 || added.size === 0) break;
    const candidates = new Map<string, Item[]>();
    for (const item of added) {
      for (const key of [keysOf(item, "after")].flat())
        candidates.set(key, [...(candidates.get(key) ?? []), item]);
    }
    for (const item of removed) {
      const matches = [keysOf(item, "before")].flat().flatMap((key) => candidates.get(key) ?? []);
      const match = matches.find((candidate) => added.has(candidate));
      if (match === undefined) continue;
      kept.push([item, match]);
      removed.delete(item);
      added.delete(match);
    }
  }
  return { kept, removed: [...removed], added: [...added] };
}
