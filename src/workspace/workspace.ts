import fs from "node:fs";
import path from "node:path";
import { FolderTree } from "./folder-tree.ts";
import { Git } from "./git.ts";
import { outsideHook } from "./git-config.ts";
import type { Host } from "./host.ts";
import type { Tree } from "./tree.ts";
import { WorkTree } from "./work-tree.ts";

/** Files on disk: the repository that a folder is in, or else that folder. */
export interface Workspace {
  /** Absolute, with no symlink in it. */
  root: string;
  tree: Tree;
  git?: Git;
}

export function openWorkspace(folder: string, env: Host["env"]): Workspace {
  const real = fs.realpathSync.native(folder);
  for (let root = real; ; root = path.dirname(root)) {
    if (fs.existsSync(path.join(root, ".git"))) {
      const git = new Git(root, outsideHook(env));
      return { root, git, tree: new WorkTree(root, git) };
    }
    if (root === path.dirname(root)) return { root: real, tree: new FolderTree(real) };
  }
}

/** An absolute path with its folders' symlinks resolved, so that it can be held against a workspace's root. */
export function realLocation(absolute: string): string {
  if (fs.existsSync(absolute) && fs.statSync(absolute).isDirectory()) return fs.realpathSync.native(absolute);
  const parent = path.dirname(absolute);
  return parent === absolute ? absolute : path.join(realLocation(parent), path.basename(absolute));
}

/** Where a path that a user typed leads. One script may serve several systems, so `\` parts folders on all. */
export function typedLocation(cwd: string, typed: string): string {
  const literal = path.resolve(cwd, typed);
  return realLocation(fs.existsSync(literal) ? literal : path.resolve(cwd, typed.replaceAll("\\", "/")));
}
