import { posix } from "node:path";
import type { Tree } from "../../workspace/tree.ts";
import { isUri, joinAddress, leavesTree } from "./address.ts";
import { scanAll } from "./scan.ts";

const rulesetName = /(^|\/)\.?spectral\.(ya?ml|json|[mc]?js)$/;

/** Each tree's rulesets, by their folder. */
const rulesetsByTree = new WeakMap<Tree, Promise<Map<string, string>>>();

/** The Spectral ruleset beside a spec, or the nearest one above it. */
export async function findSpectralRuleset(tree: Tree, apiPath: string): Promise<string | undefined> {
  const listing = rulesetsByTree.get(tree) ?? listRulesets(tree);
  rulesetsByTree.set(tree, listing);
  const rulesets = await listing;
  for (let folder = posix.dirname(apiPath); ; folder = posix.dirname(folder)) {
    if (rulesets.has(folder) || folder === posix.dirname(folder)) return rulesets.get(folder);
  }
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

async function listRulesets(tree: Tree): Promise<Map<string, string>> {
  const paths = (await tree.files()).filter((path) => rulesetName.test(path));
  return new Map(paths.toReversed().map((path) => [posix.dirname(path), path]));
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
