import type { JsonObject } from "../../../model/json.ts";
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
  extensions: { plugins?: unknown; policies?: unknown };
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
  if (version !== "v1beta1" && version !== "v1" && version !== "v2") {
    throw config.refuse("version", "`version` must be v2, v1 or v1beta1. Set it to one of them.");
  }
  config.mapping("The file", content, version === "v2" ? knownKeys.v2 : knownKeys.v1);
  const common = { file, version, deps: config.list("deps", content.deps).map(String) } as const;
  if (version === "v2") {
    const entries = config.list("modules", content.modules);
    const extensions = { plugins: content.plugins ?? undefined, policies: content.policies ?? undefined };
    return (entries.length > 0 ? entries : [{}]).map((entry) => ({
      ...common,
      ...readEntry(config, config.mapping("modules", entry, knownKeys.module)),
      extensions,
    }));
  }
  const build = config.mapping("build", content.build, knownKeys.build);
  const roots = config.paths("roots", build.roots);
  return [
    {
      ...common,
      name: typeof content.name === "string" ? content.name : undefined,
      roots: roots.length > 0 ? roots : [folderOf(file)],
      includes: [],
      excludes: config.paths("excludes", build.excludes),
      lint: config.mapping("lint", content.lint),
      breaking: config.mapping("breaking", content.breaking),
      extensions: {},
    },
  ];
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

type Entry = Pick<BufModule, "roots" | "includes" | "excludes" | "lint" | "breaking">;

function readEntry(config: BufFile, entry: JsonObject): Entry {
  const [root = ""] = config.paths("path", [entry.path ?? "."]);
  const rebase = (key: string, paths: unknown): string[] =>
    config
      .paths(key, paths)
      .filter((path) => isWithin(path, root))
      .map((path) => relativeTo(root, path) || ".");
  const section = (key: "lint" | "breaking"): JsonObject => {
    const own = config.mapping(key, entry[key]);
    const chosen = { ...(Object.keys(own).length > 0 ? own : config.mapping(key, config.content[key])) };
    if (chosen.ignore) chosen.ignore = rebase("ignore", chosen.ignore);
    if (chosen.ignore_only) {
      const byRule = Object.entries(config.mapping("ignore_only", chosen.ignore_only));
      chosen.ignore_only = Object.fromEntries(byRule.map(([rule, paths]) => [rule, rebase(rule, paths)]));
    }
    return chosen;
  };
  return {
    roots: [root],
    includes: config.paths("includes", entry.includes),
    excludes: config.paths("excludes", entry.excludes),
    lint: section("lint"),
    breaking: section("breaking"),
  };
}
