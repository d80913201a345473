import { folderOf } from "../../workspace/paths.ts";
import type { Tree } from "../../workspace/tree.ts";
import { isUri, joinAddress, leavesTree } from "./address.ts";
import { scanAll } from "./scan.ts";

const rulesetName = /(^|\/)\.?spectral\.(ya?ml|json|[mc]?js)$/;

/** For each tree, the ruleset that applies in each folder that was asked about. */
const rulesetsByTree = new WeakMap<Tree, Map<string, Promise<string | undefined>>>();

/** The Spectral ruleset beside a spec, or the nearest one above it. */
export function findSpectralRuleset(tree: Tree, apiPath: string): Promise<string | undefined> {
  const known = rulesetsByTree.get(tree) ?? new Map<string, Promise<string | undefined>>();
  rulesetsByTree.set(tree, known);
  const folder = folderOf(apiPath);
  const ruleset = known.get(folder) ?? searchFrom(tree, folder);
  known.set(folder, ruleset);
  return ruleset;
}

async function searchFrom(tree: Tree, folder: string): Promise<string | undefined> {
  const files = leavesTree(folder) ? [] : await tree.filesIn(folder);
  const own = files.find((path) => rulesetName.test(path));
  return own ?? (folder === "" ? undefined : findSpectralRuleset(tree, folder));
}

/** The ruleset that applies to a spec, and the files of the repository that it extends or imports. */
export async function spectralRulesetFiles(
  tree: Tree,
  apiPath: string,
  configured?: string,
): Promise<string[]> {
  const ruleset = configured ?? (await findSpectralRuleset(tree, apiPath));
  const files: string[] = [];
  const queue = new Set(ruleset === undefined ? [] : [ruleset]);
  for (const path of queue) {
    const named = (await scanAll(tree, [path], scanRuleset)).get(path);
    // A configured ruleset counts where it is missing too, so that naming a wrong file is an edit.
    if (named || path === configured) files.push(path);
    for (const next of named ?? []) queue.add(next);
  }
  return files;
}

/** Paths that may be part of a ruleset. Those that do not exist are dropped afterwards. */
function scanRuleset(text: string, path: string): string[] {
  const folder = /functionsDir["']?\s*:\s*["']?([^\s"',]+)/.exec(text)?.[1] ?? "functions";
  const functions = Array.from(
    text.matchAll(/function["']?\s*:\s*["']?([\w-]+)/g),
    (use) => `${folder}/${use[1]}.js`,
  );
  const files = text.match(/(?<![^\s"'[,])[^\s"'[,#]+\.(?:ya?ml|json|[mc]?js)(?![^\s"'\],])/g) ?? [];
  const modules = Array.from(text.matchAll(/\b(?:from\s*|require\()["'](\.[^"']*)["']/g), ([, name]) => [
    `${name}.js`,
    `${name}/index.js`,
  ]);
  return [...files, ...functions, ...modules.flat()]
    .map((target) => joinAddress(path, target))
    .filter((address) => !isUri(address) && !leavesTree(address));
}
