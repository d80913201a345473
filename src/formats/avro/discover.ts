import { layoutOf } from "../../model/api-id.ts";
import type { Tree } from "../../workspace/tree.ts";
import { scanAll } from "../documents/scan.ts";
import type { ApiSource, DiscoveryRequest } from "../format.ts";
import { scanOutline } from "./read/outline.ts";
import { suppliesOf, type Supply } from "./read/suppliers.ts";

/**
 * A line's folder in the standard layout is one schema, so its types may move between its files.
 * Elsewhere each file is one, unless all that it holds is part of others.
 */
export async function discover({ tree, candidates, declared }: DiscoveryRequest): Promise<ApiSource[]> {
  const outlines = await scanAll(tree, candidates, scanOutline);
  const supplies = await suppliesFrom(tree, candidates);
  const reach = new Map(candidates.map((file) => [file, reachOf([file], supplies)]));
  const taken = new Set([...supplies.values()].flat().map(({ file, name }) => `${name} ${file}`));
  // Files that need each other in a cycle all stay, unless something outside the cycle needs them.
  const needed = new Set(
    [...reach].flatMap(([user, files]) => [...files].filter((file) => !reach.get(file)?.has(user))),
  );
  const isPart = (file: string): boolean => {
    const outline = outlines.get(file);
    if (!outline || outline.isProtocol || declared.has(file) || !needed.has(file)) return false;
    return outline.tops.length > 0 && outline.tops.every((name) => taken.has(`${name} ${file}`));
  };

  const groups = new Map<string, string[]>();
  for (const file of candidates) {
    const path = layoutOf("avro", file)?.folder ?? (isPart(file) ? undefined : file);
    if (path !== undefined) groups.set(path, [...(groups.get(path) ?? []), file]);
  }
  return [...groups].map(([path, files]) => ({
    tree,
    path,
    files,
    reaches: [...reachOf(files, supplies)].filter((file) => !files.includes(file)).sort(),
    toolFiles: [],
    name: outlines.get(files.find((file) => !isPart(file)) ?? path)?.tops[0],
  }));
}

async function suppliesFrom(tree: Tree, roots: readonly string[]): Promise<Map<string, Supply[]>> {
  const supplies = new Map<string, Supply[]>();
  const files = new Set(roots);
  for (const file of files) {
    const found = await suppliesOf(tree, file);
    supplies.set(file, found);
    for (const supply of found) files.add(supply.file);
  }
  return supplies;
}

function reachOf(roots: readonly string[], supplies: ReadonlyMap<string, Supply[]>): Set<string> {
  const reached = new Set(roots);
  for (const file of reached) for (const supply of supplies.get(file) ?? []) reached.add(supply.file);
  return reached;
}
