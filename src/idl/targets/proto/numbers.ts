/** A member with no number has the one after the highest so far, unless a later member claims that. */
export function numbersOf(members: readonly { number?: number }[]): number[] {
  const claimed = new Set(members.map(({ number }) => number));
  let next = 1;
  return members.map(({ number }) => {
    if (number !== undefined) {
      // There is no room after the very last numbers.
      if (number < 536_000_000) next = Math.max(next, number + 1);
      return number;
    }
    while (claimed.has(next) || (next >= 19_000 && next < 20_000)) next++;
    return next++;
  });
}
