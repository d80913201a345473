interface Pairs<Item> {
  kept: [before: Item, after: Item][];
  removed: Item[];
  added: Item[];
}

/** Pairs items by each test in turn, so that the surest test has the first choice. */
export function pairUp<Item>(
  before: readonly Item[],
  after: readonly Item[],
  tests: ((before: Item, after: Item) => boolean)[],
): Pairs<Item> {
  const pairs: Pairs<Item> = { kept: [], removed: [...before], added: [...after] };
  for (const test of tests) {
    pairs.removed = pairs.removed.filter((old) => {
      const index = pairs.added.findIndex((item) => test(old, item));
      if (index !== -1) pairs.kept.push([old, pairs.added.splice(index, 1)[0] as Item]);
      return index === -1;
    });
  }
  return pairs;
}
