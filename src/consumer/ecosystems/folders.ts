import { folderOf, isWithin } from "../../workspace/paths.ts";

/** A file's folder, then those above it, ending with the root. */
export function foldersAbove(file: string): string[] {
  const folder = folderOf(file);
  return folder === "" ? [""] : [folder, ...foldersAbove(folder)];
}

/** Those of `items` whose file stands in the nearest folder at or above that of `file`. */
export function nearest<Item extends { file: string }>(file: string, items: readonly Item[]): Item[] {
  const above = items.filter((item) => isWithin(file, folderOf(item.file)));
  const depth = Math.max(...above.map((item) => folderOf(item.file).length));
  return above.filter((item) => folderOf(item.file).length === depth);
}
