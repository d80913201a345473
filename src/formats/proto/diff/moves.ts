import { posix } from "node:path";
import { groupBy } from "../../../model/memo.ts";
import type { Tree } from "../../../workspace/tree.ts";
import type { Image, ImageFile } from "../buf/image.ts";
import { sourcesOf, type Unit } from "../sources/sources.ts";

/**
 * buf pairs files by name. Where names are only paths, this gives each moved file of the old image its
 * new name, so that its options are still compared.
 */
export function movedFiles(before: Image, after: Image): Map<string, string> {
  const unpaired = (image: Image, other: Image): Set<ImageFile> =>
    new Set([...image.values()].filter((file) => file.path !== undefined && !other.has(file.name)));
  const [gone, arrived] = [unpaired(before, after), unpaired(after, before)];
  const names = new Map<string, string>();
  const likenesses: ((file: ImageFile) => unknown)[] = [
    (file) => file.path,
    (file) => `${file.descriptor.package} ${posix.basename(file.name)}`,
    (file) => file.descriptor.package,
  ];
  for (const likeness of likenesses) {
    if (gone.size === 0 || arrived.size === 0) break;
    const candidates = groupBy(arrived, likeness);
    for (const [key, [old, ...rivals]] of groupBy(gone, likeness)) {
      const [current, ...others] = candidates.get(key) ?? [];
      if (!old || !current || rivals.length + others.length > 0) continue;
      names.set(old.name, current.name);
      gone.delete(old);
      arrived.delete(current);
    }
  }
  return names;
}

interface Departures {
  /** The files of the new tree, outside the API and its imports, that have taken over some of its types. */
  destinations: string[];
  /** Whether some type is nowhere to be found. */
  lost: boolean;
}

/** Follows the types that have left an API to other folders of their package. */
export async function departures(before: Unit, tree: Tree, after?: Unit): Promise<Departures> {
  const [was, is] = await Promise.all([sourcesOf(before.tree), sourcesOf(tree)]);
  const missing = new Set<string>();
  for (const { path } of before.own) for (const type of (await was.factsOf(path)).types) missing.add(type);
  for (const { path } of after?.files.values() ?? []) {
    for (const type of (await is.factsOf(path)).types) missing.delete(type);
  }
  if (missing.size === 0) return { destinations: [], lost: false };

  const destinations: string[] = [];
  const facts = await Promise.all(is.files.map((path) => is.factsOf(path)));
  for (const [index, path] of is.files.entries()) {
    const found = facts[index]?.types.filter((type) => missing.has(type)) ?? [];
    const formerPath = was.counterpartOf(path, is);
    if (found.length === 0 || formerPath === undefined) continue;
    // A namesake that was there all along belongs to an unrelated package of the same name.
    const { types: hadBefore } = await was.factsOf(formerPath);
    const home = await is.homeOf(path);
    const isApart = after !== undefined && home.module?.file !== after.home.module?.file;
    if (home.excluded || isApart || found.some((type) => hadBefore.includes(type))) continue;
    destinations.push(path);
    for (const type of found) missing.delete(type);
  }
  return { destinations, lost: missing.size > 0 };
}
