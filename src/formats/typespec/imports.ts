import { folderOf, leavesRoot, treePath } from "../../workspace/paths.ts";
import type { Tree } from "../../workspace/tree.ts";
import { type FileFacts, scanManifest, scanScript, scanTypeSpec } from "./scan.ts";

/** All that some files import, at any depth. */
export interface Reach {
  /** The tree's files, those it started from and missing ones included. */
  files: string[];
  /** The npm packages. */
  libraries: Set<string>;
  facts: FileFacts[];
}

export function isScript(file: string): boolean {
  return /\.m?js$/i.test(file);
}

export function isRelative(specifier: string): boolean {
  return /^\.\.?(\/|$)/.test(specifier);
}

export function packageOf(specifier: string): string {
  return specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
}

/** The file that the compiler takes for a folder. */
export async function entryIn(tree: Tree, folder: string): Promise<string> {
  const manifest = await tree.scan(treePath(folder, "package.json"), scanManifest);
  return treePath(folder, manifest?.tspMain ?? "main.tsp");
}

/** `more` are imports that the entry does not state itself. */
export async function reachOf(tree: Tree, entry: string, more: readonly string[] = []): Promise<Reach> {
  const files = new Set([entry]);
  const reach: Omit<Reach, "files"> = { libraries: new Set(), facts: [] };
  for (const file of files) {
    if (leavesRoot(file)) continue;
    const facts = isScript(file) ? undefined : await tree.scan(file, scanTypeSpec);
    if (facts) reach.facts.push(facts);
    const stated = facts?.imports ?? (await tree.scan(file, scanScript)) ?? [];
    for (const specifier of file === entry ? [...stated, ...more] : stated) {
      if (isRelative(specifier)) {
        const target = treePath(folderOf(file), specifier);
        files.add(/\.(tsp|m?js|json)$/i.test(target) ? target : await entryIn(tree, target));
      } else {
        reach.libraries.add(packageOf(specifier));
        for (const member of await workspaceFiles(tree, packageOf(specifier))) files.add(member);
      }
    }
  }
  return { ...reach, files: [...files] };
}

/** A library that lives in this repository, and is linked into node_modules, changes with it. */
async function workspaceFiles(tree: Tree, name: string): Promise<string[]> {
  if (name.startsWith("@typespec/")) return [];
  for (const file of await tree.files()) {
    if (!file.endsWith("/package.json") || (await tree.scan(file, scanManifest))?.name !== name) continue;
    return (await tree.files(folderOf(file))).filter((member) => member.endsWith(".tsp"));
  }
  return [];
}
