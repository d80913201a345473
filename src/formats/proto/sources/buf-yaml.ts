import { isObject, type JsonObject } from "../../../model/json.ts";
import { folderOf, isWithin } from "../../../workspace/paths.ts";
import type { BufFile } from "./buf-file.ts";

/** A module of a buf.yaml of any version. Folders are paths in the tree. */
export interface BufModule {
  /** The file that defines it. */
  file: string;
  version: "v1beta1" | "v1" | "v2";
  name?: string;
  roots: string[];
  includes: string[];
  excludes: string[];
  /** The paths in these two are relative to the roots, as import names are. */
  lint: JsonObject;
  breaking: JsonObject;
  deps: string[];
  /** Code that buf would run for the checks. */
  extensions: Extensions;
  /** Those of them that buf.lock pins, where it pins any. */
  lockedExtensions?: Extensions;
}

interface Extensions {
  plugins?: unknown[];
  policies?: unknown[];
}

const knownKeys = {
  v1: ["version", "name", "deps", "build", "lint", "breaking"],
  v2: ["version", "name", "deps", "modules", "lint", "breaking", "plugins", "policies"],
  build: ["roots", "excludes"],
  module: ["path", "name", "includes", "excludes", "lint", "breaking"],
};

export function readModules(config: BufFile): BufModule[] {
  const { file, content } = config;
  const { version } = content;
  if (isEmpty(content))
    throw config.refuse("version", "The file is empty. Write `version: v2` in it, or delete it.");
  if (version !== "v1beta1" && version !== "v1" && version !== "v2") {
    throw config.refuse("version", "`version` must be v2, v1 or v1beta1. Set it to one of them.");
  }
  config.mapping("The file", content, version === "v2" ? knownKeys.v2 : knownKeys.v1);
  const common = { file, version, deps: config.list("deps", content.deps).map(String) } as const;
  if (version === "v2") {
    const entries = config.list("modules", content.modules);
    const extensions = extensionsIn(config);
    return (entries.length > 0 ? entries : [{ name: content.name }]).map((entry) => ({
      ...common,
      ...readEntry(config, config.mapping("modules", entry, knownKeys.module)),
      extensions,
    }));
  }
  const build = config.mapping("build", content.build, knownKeys.build);
  const stated = config.paths("roots", build.roots);
  if (version === "v1" && stated.length > 0) {
    throw config.refuse("roots", "Only v1beta1 has `roots`. List them as the `modules` of a v2 file.");
  }
  const roots = stated.length > 0 ? stated : [folderOf(file)];
  return [
    {
      ...common,
      name: typeof content.name === "string" ? content.name : undefined,
      roots,
      includes: [],
      excludes: foldersBelow(roots, config, "excludes", build),
      lint: config.mapping("lint", content.lint),
      breaking: config.mapping("breaking", content.breaking),
      extensions: {},
    },
  ];
}

/** The lists that buf.yaml and buf.lock both have. An empty one is left out. */
export function extensionsIn(file: BufFile): Extensions {
  const lists = ["plugins", "policies"].map((key) => [key, file.list(key, file.content[key])] as const);
  return Object.fromEntries(lists.filter(([, entries]) => entries.length > 0));
}

/** Whether some plugin or policy is not one that buf.lock pins to a commit of a registry. */
export function hasLocalExtensions({ extensions, lockedExtensions = {} }: BufModule): boolean {
  const entries = ({ plugins = [], policies = [] }: Extensions): unknown[] => [...plugins, ...policies];
  const remote = entries(lockedExtensions).filter((entry) => isObject(entry) && entry.commit);
  return entries(extensions).length !== remote.length;
}

export function isEmpty(value: unknown): boolean {
  return !value || (typeof value === "object" && Object.keys(value).length === 0);
}

/** What buf makes of a folder that a buf.work.yaml lists and that has no buf.yaml. */
export function plainModule(file: string, root: string): BufModule {
  const nothing = { includes: [], excludes: [], lint: {}, breaking: {}, deps: [], extensions: {} };
  return { file, version: "v1", roots: [root], ...nothing };
}

/** The root under which a module holds a file or folder, if it does. */
export function rootFor(module: BufModule, path: string): string | undefined {
  const holds = (folder: string): boolean => isWithin(path, folder);
  const included = module.includes.length === 0 || module.includes.some(holds);
  return included && !module.excludes.some(holds) ? module.roots.find(holds) : undefined;
}

export function relativeTo(root: string, path: string): string {
  return root === "" ? path : path.slice(root.length + 1);
}

const fromThisFolder = "Write its path from this file's folder.";

/** A wrong path here would take APIs out of the check with no word. */
function foldersBelow(roots: string[], config: BufFile, key: string, parent: JsonObject): string[] {
  return config.paths(key, parent[key]).map((path) => {
    if (!path.endsWith(".proto") && roots.some((root) => path !== root && isWithin(path, root))) return path;
    throw config.refuse(
      key,
      `\`${key}\` takes folders inside the module, and \`${path || "."}\` is none. ${fromThisFolder}`,
    );
  });
}

type Entry = Pick<BufModule, "name" | "roots" | "includes" | "excludes" | "lint" | "breaking">;

function readEntry(config: BufFile, entry: JsonObject): Entry {
  const [root = ""] = config.paths("path", [entry.path ?? "."]);
  const section = (name: "lint" | "breaking"): JsonObject => {
    const own = config.mapping(name, entry[name]);
    // To buf, a section that holds only `use: []` or `false` is no section.
    const isShared = Object.values(own).every(isEmpty);
    const chosen = { ...(isShared ? config.mapping(name, config.content[name]) : own) };
    const rebase = (key: string, paths: unknown): string[] =>
      config.paths(key, paths).flatMap((path) => {
        if (isWithin(path, root)) return relativeTo(root, path) || ".";
        if (isShared) return [];
        throw config.refuse(key, `\`${path || "."}\` is outside its module. ${fromThisFolder}`);
      });
    if (chosen.ignore) chosen.ignore = rebase("ignore", chosen.ignore);
    if (chosen.ignore_only) {
      const byRule = Object.entries(config.mapping("ignore_only", chosen.ignore_only));
      chosen.ignore_only = Object.fromEntries(byRule.map(([rule, paths]) => [rule, rebase(rule, paths)]));
    }
    return chosen;
  };
  return {
    name: typeof entry.name === "string" ? entry.name : undefined,
    roots: [root],
    includes: foldersBelow([root], config, "includes", entry),
    excludes: foldersBelow([root], config, "excludes", entry),
    lint: section("lint"),
    breaking: section("breaking"),
  };
}
