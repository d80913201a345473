import { isLine, lineInPath } from "../../../model/api-id.ts";
import { folderOf } from "../../../workspace/paths.ts";
import type { Tree } from "../../../workspace/tree.ts";
import { scanAll } from "../../documents/scan.ts";
import { isAvroPath, scanOutline } from "./outline.ts";

/** The file from which another takes a named type. */
export interface Supply {
  name: string;
  file: string;
  /** Another file with as good a claim. */
  rival?: string;
}

type Definitions = Map<string, { file: string; isTop: boolean }[]>;

const indexes = new WeakMap<Tree, Map<string, Promise<Definitions>>>();

/** Avro has no imports, so each name that a file lacks is looked for around it. Unfound ones are left out. */
export async function suppliesOf(tree: Tree, file: string): Promise<Supply[]> {
  const supplies: Supply[] = [];
  for (const meanings of (await tree.scan(file, scanOutline))?.needs ?? []) {
    for (const name of meanings) {
      const supply = await nearestSupply(tree, name, file);
      if (!supply) continue;
      supplies.push(supply);
      break;
    }
  }
  return supplies;
}

/** The smallest folder around the user that has the name decides. Another line of its own API comes last. */
async function nearestSupply(tree: Tree, name: string, user: string): Promise<Supply | undefined> {
  let lastResort: Supply | undefined;
  for (const folder of foldersAround(user)) {
    const ranked = ((await definitionsIn(tree, folder)).get(name) ?? [])
      .map(({ file, isTop }) => ({ file, distance: distanceOf(file, user, isTop) }))
      .sort((a, b) => a.distance - b.distance);
    const [best, next] = ranked;
    if (!best) continue;
    const supply = { name, file: best.file, rival: next?.distance === best.distance ? next.file : undefined };
    if (!isOtherLine(best.file, user)) return supply;
    lastResort ??= supply;
  }
  return lastResort;
}

/** Each drawback outweighs all that follow it. */
function distanceOf(file: string, user: string, isTop: boolean): number {
  const drawbacks = [
    isOtherLine(file, user),
    folderOf(file) !== folderOf(user),
    !isTop,
    lineInPath(file) !== lineInPath(user),
  ];
  return drawbacks.reduce((sum, drawback) => sum * 2 + Number(drawback), 0);
}

/** Whether two paths part at a line, as `orders/v1/…` and `orders/v2/…` do. */
function isOtherLine(file: string, user: string): boolean {
  const [theirs, ours] = [file.split("/"), user.split("/")];
  const fork = theirs.findIndex((part, index) => part !== ours[index]);
  return isLine(theirs[fork] ?? "") && isLine(ours[fork] ?? "");
}

function foldersAround(file: string): string[] {
  const folder = folderOf(file);
  if (folder === "") return [folder];
  // Beyond the tree's root lies the rest of the disk.
  return folderOf(folder).endsWith("..") || folder.endsWith("..")
    ? [folder]
    : [folder, ...foldersAround(folder)];
}

function definitionsIn(tree: Tree, folder: string): Promise<Definitions> {
  const byFolder = indexes.get(tree) ?? new Map<string, Promise<Definitions>>();
  const definitions = byFolder.get(folder) ?? indexFolder(tree, folder);
  indexes.set(tree, byFolder.set(folder, definitions));
  return definitions;
}

async function indexFolder(tree: Tree, folder: string): Promise<Definitions> {
  const definitions: Definitions = new Map();
  const files = (await tree.files(folder)).filter(isAvroPath);
  for (const [file, { tops, defines }] of await scanAll(tree, files, scanOutline)) {
    for (const name of defines) {
      const found = definitions.get(name) ?? [];
      found.push({ file, isTop: tops.includes(name) });
      definitions.set(name, found);
    }
  }
  return definitions;
}
