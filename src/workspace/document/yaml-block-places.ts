import { escapePointer, type JsonObject, pointerKeys } from "../../model/json.ts";
import type { Parsed } from "./parsed.ts";

/** For each key and item, in order: its offset, and the first entry that is not inside it. */
export interface Entries {
  starts: number[];
  ends: number[];
  /** Undefined for an item. Keys are read again when asked for, since keeping them all is slow. */
  keyAt(offset: number): string | undefined;
}

/** A value that was copied into a small document, for the full parser to read. */
export interface Deferred {
  entry: number;
  container: JsonObject | unknown[];
  key: string | number;
  /** The key that holds it there, below the entry's number. */
  inner: string | undefined;
  /** Where its text starts there, and how much later in the real document. */
  copiedAt: number;
  shift: number;
}

/** Finds the offset of a pointer's key or item, or of its nearest ancestor's. `rest` is the small document. */
export function createBlockLocator(
  start: number,
  { starts, ends, keyAt }: Entries,
  deferred: readonly Deferred[],
  rest: Parsed,
): (pointer: string) => number {
  const members = new Map<number, Map<string, number>>();
  let deferredIndexes: Map<number, number> | undefined;

  function membersOf(parent: number): Map<string, number> {
    const found = members.get(parent) ?? new Map<string, number>();
    if (found.size > 0) return found;
    members.set(parent, found);
    const end = ends[parent] ?? starts.length;
    for (let entry = parent + 1; entry < end; entry = ends[entry] as number) {
      found.set(keyAt(starts[entry] as number) ?? `${found.size}`, entry);
    }
    return found;
  }

  function offsetInside(entry: number, keys: string[]): number | undefined {
    deferredIndexes ??= new Map(deferred.map((each, index) => [each.entry, index]));
    const own = deferredIndexes.get(entry);
    if (own === undefined) return undefined;
    const { inner } = deferred[own] as Deferred;
    const base = `/${entry}${inner ? `/${inner}` : ""}`;
    const offset = rest.offsetOf(base + keys.map((key) => `/${escapePointer(key)}`).join(""));
    if (inner !== "0" && offset === rest.offsetOf(base)) return undefined;
    // An alias leads back into an earlier value.
    let index = own;
    while (index > 0 && (deferred[index] as Deferred).copiedAt > offset + 1) index--;
    return offset + (deferred[index] as Deferred).shift;
  }

  return (pointer) => {
    const keys = pointerKeys(pointer);
    let [entry, depth] = [-1, 0];
    for (; depth < keys.length; depth++) {
      const next = membersOf(entry).get(keys[depth] as string);
      if (next === undefined) break;
      entry = next;
    }
    return offsetInside(entry, keys.slice(depth)) ?? starts[entry] ?? start;
  };
}
