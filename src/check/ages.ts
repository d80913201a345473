import type { FindingFact } from "../model/change.ts";

/** What makes two findings the same one. */
export function keyOf({ rule, place }: FindingFact): string {
  return `${rule} ${place}`;
}

/** Those of `found` that were there `earlier`. Each earlier one stands for one, in its own file if it can. */
export function oldAmong(found: readonly FindingFact[], earlier: readonly FindingFact[]): Set<FindingFact> {
  const old = new Set<FindingFact>();
  let unmatched = earlier;
  for (const key of [(finding: FindingFact) => `${keyOf(finding)} ${finding.file}`, keyOf]) {
    const waiting = new Map<string, FindingFact[]>();
    for (const finding of unmatched) {
      const alike = waiting.get(key(finding)) ?? [];
      alike.push(finding);
      waiting.set(key(finding), alike);
    }
    for (const finding of found) if (!old.has(finding) && waiting.get(key(finding))?.pop()) old.add(finding);
    unmatched = [...waiting.values()].flat();
  }
  return old;
}
