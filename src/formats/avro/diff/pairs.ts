import { fileNameOf } from "../../../workspace/paths.ts";
import {
  type Contract,
  describeType,
  isNamed,
  type Message,
  messageTypes,
  partsOf,
  type TopType,
  typesWithin,
} from "../model.ts";

interface Paired<Item> {
  kept: [old: Item, current: Item][];
  removed: Item[];
  added: Item[];
}

type Test<Item> = (old: Item, current: Item) => boolean;

/** Tries each test in turn on what is still unpaired. */
function pairBy<Item>(olds: readonly Item[], news: readonly Item[], tests: Test<Item>[]): Paired<Item> {
  const [removed, added] = [new Set(olds), new Set(news)];
  const kept: [Item, Item][] = [];
  for (const test of tests) {
    for (const old of removed) {
      for (const current of added) {
        if (!test(old, current)) continue;
        kept.push([old, current]);
        removed.delete(old);
        added.delete(current);
        break;
      }
    }
  }
  return { kept, removed: [...removed], added: [...added] };
}

export function pairMessages(before: Contract, after: Contract): Paired<Message> {
  return pairBy(before.messages, after.messages, [
    (old, current) => old.name === current.name && old.protocol === current.protocol,
    (old, current) => old.name === current.name,
  ]);
}

/** Pairs the outermost types, those that nothing else holds first. One that merely moves in or out is kept. */
export function pairTops(before: Contract, after: Contract): Paired<TopType> {
  const [oldRoots, newRoots] = [rootsOf(before), rootsOf(after)];
  const areRoots: Test<TopType> = (old, current) => oldRoots.has(old) && newRoots.has(current);
  const inSameFile: Test<TopType> = (old, current) =>
    fileNameOf(old.at.document.file) === fileNameOf(current.at.document.file);
  const { kept, removed, added } = pairBy(before.tops, after.tops, [
    (old, current) => haveOneName(old, current) && inSameFile(old, current),
    haveOneName,
    ({ type: old }, { type }) => isNamed(old) && isNamed(type) && type.aliases.includes(old.name),
  ]);

  const [oldInner, newInner] = [innerTypes(before), innerTypes(after)];
  const inward = pairBy(
    removed.filter((top) => oldRoots.has(top)),
    newInner,
    [haveOneName],
  );
  const outward = pairBy(
    oldInner,
    added.filter((top) => newRoots.has(top)),
    [haveOneName],
  );
  const isWholeFile = ({ at }: TopType): boolean => at.pointer === "";
  const isSole = oldRoots.size === 1 && newRoots.size === 1;
  const rest = pairBy(inward.removed, outward.added, [
    (old, current) => isWholeFile(old) && isWholeFile(current) && inSameFile(old, current),
    () => isSole,
  ]);
  // What a file holds is what its readers and writers use, even where the old type lives on inside the new.
  const replaced = pairBy(
    inward.kept.map(([old]) => old).filter(isWholeFile),
    rest.added.filter(isWholeFile),
    [inSameFile],
  );
  const unwrapped = pairBy(
    rest.removed.filter(isWholeFile),
    outward.kept.map(([, current]) => current).filter(isWholeFile),
    [inSameFile],
  );
  const all = [kept, rest.kept, replaced.kept, unwrapped.kept, inward.kept, outward.kept].flat();
  return {
    kept: all.sort((a, b) => Number(areRoots(...b)) - Number(areRoots(...a))),
    removed: rest.removed.filter((top) => !unwrapped.kept.some(([old]) => old === top)),
    added: rest.added.filter((top) => !replaced.kept.some(([, current]) => current === top)),
  };
}

export function topName({ type, at }: TopType): string {
  return isNamed(type) ? type.name : at.pointer === "" ? "schema" : describeType(type);
}

function haveOneName({ type: old }: TopType, { type }: TopType): boolean {
  return isNamed(old) && isNamed(type) && old.name === type.name;
}

function innerTypes({ tops, messages }: Contract): TopType[] {
  const all = typesWithin([...tops.map(({ type }) => type), ...messages.flatMap(messageTypes)]);
  return [...all].filter(isNamed).map((type) => ({ type, at: type.at }));
}

/** The types that no other holds, or only those that they hold in turn. */
function rootsOf({ tops, messages }: Contract): Set<TopType> {
  const within = new Map(tops.map(({ type }) => [type, typesWithin(partsOf(type))]));
  const inMessages = typesWithin(messages.flatMap(messageTypes));
  const isHeld = ({ type }: TopType): boolean =>
    inMessages.has(type) ||
    tops.some((other) => within.get(other.type)?.has(type) && !within.get(type)?.has(other.type));
  return new Set(tops.filter((top) => !isHeld(top)));
}
