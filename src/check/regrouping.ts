import type { ApiSource } from "../formats/format.ts";
import type { Api } from "./api.ts";
import type { Pair } from "./pairing.ts";

/**
 * A new id may join several schemas into one API, or part them. A schema that has only changed hands is not
 * deleted: it gets a pair of its own, so that it is compared, under the promise that it had.
 */
export function followRegrouping(pairs: readonly Pair<Api>[]): Pair<Api>[] {
  const keyOf = ({ format }: Api, { path }: ApiSource): string => `${format.name} ${path}`;
  const owners = new Map(
    pairs.flatMap(
      ({ after }) => after?.sources.map((source) => [keyOf(after, source), { after, source }] as const) ?? [],
    ),
  );
  const handedOver = new Set<ApiSource>();
  const handovers: Pair<Api>[] = [];
  for (const { before, after } of pairs) {
    for (const source of before?.sources ?? []) {
      const owner = before && owners.get(keyOf(before, source));
      if (!before || !owner || owner.after === after) continue;
      handedOver.add(source).add(owner.source);
      handovers.push({
        before: { ...before, sources: [source] },
        after: { ...owner.after, sources: [owner.source] },
      });
    }
  }
  if (handovers.length === 0) return [...pairs];
  const rest = (api: Api | undefined): Api | undefined => {
    const sources = api?.sources.filter((source) => !handedOver.has(source)) ?? [];
    return api && sources.length > 0 ? { ...api, sources } : undefined;
  };
  const remaining = pairs.map(({ before, after }) => ({ before: rest(before), after: rest(after) }));
  return [...remaining.filter(({ before, after }) => before ?? after), ...handovers];
}
