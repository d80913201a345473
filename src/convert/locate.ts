import fs from "node:fs";
import path from "node:path";
import type { Project } from "../idl/project.ts";
import { StewardError } from "../model/errors.ts";
import { FolderTree } from "../workspace/folder-tree.ts";
import type { Host } from "../workspace/host.ts";
import { leavesRoot, relativeTreePath, treePath } from "../workspace/paths.ts";
import type { Tree } from "../workspace/tree.ts";
import { openWorkspace, typedLocation } from "../workspace/workspace.ts";
import { isInGit } from "./plan.ts";
import { sources } from "./sources/registry.ts";

/** As a user gives them: relative to `cwd`, or absolute. */
interface Paths {
  cwd: string;
  /** A schema, or a configuration file or its folder. By default the working directory. */
  source?: string;
  annotations?: readonly string[];
  output?: string;
}

interface Located {
  /** The absolute path of the tree's root. */
  root: string;
  tree: Tree;
  project: Project & { output: string; isDefaultOutput: boolean };
  /** The tree in which `project.output` is read. */
  outputTree: Tree;
}

/** The user's paths in a tree, over what a configuration file says. */
export async function locate(paths: Paths, host: Host): Promise<Located> {
  const absolute = (given: string): string => typedLocation(paths.cwd, given);
  const source = absolute(paths.source ?? ".");
  if (!fs.existsSync(source))
    throw new StewardError("No such file or folder.", { file: paths.source ?? "." });
  const here = openWorkspace(paths.cwd, host.env);
  const there = openWorkspace(fs.statSync(source).isDirectory() ? source : path.dirname(source), host.env);
  const { root, tree, git } = there.git || leavesRoot(relativeTreePath(here.root, source)) ? there : here;
  const inTree = (given: string): string => relativeTreePath(root, absolute(given));

  const configured = await projectAt(tree, inTree(source));
  if (!configured && paths.source === undefined) {
    const names = sources.flatMap(({ projectFiles = [] }) => projectFiles.slice(0, 1));
    throw new StewardError(`Name a source, or run this in a folder with ${names.join(" or ")}.`);
  }
  const output = paths.output === undefined ? configured?.output : inTree(paths.output);
  if (
    git &&
    paths.output === undefined &&
    output !== undefined &&
    leavesRoot(inTree(path.resolve(root, output)))
  ) {
    throw new StewardError(
      `The configured output \`${output}\` is outside the repository. To write there, name it with --output.`,
    );
  }
  if (output !== undefined && isInGit(output))
    throw new StewardError(`\`${output}\` is git's own folder. Choose another output.`);
  const project = {
    source: inTree(source),
    ...configured,
    ...(paths.annotations?.length && { annotations: paths.annotations.map(inTree) }),
    output: output ?? inTree("generated"),
    isDefaultOutput: output === undefined,
  };
  return { root, tree, project, outputTree: leavesRoot(project.output) ? new FolderTree(root) : tree };
}

async function projectAt(tree: Tree, place: string): Promise<Project | undefined> {
  const isFolder = (await tree.kindOf(place)) === "folder";
  for (const source of sources) {
    for (const name of source.projectFiles ?? []) {
      const file = isFolder ? treePath(place, name) : place;
      // `prod.typemux.config.yaml` is one too.
      if (file.toLowerCase().endsWith(name) && (await tree.kindOf(file)) === "file")
        return source.readProject?.(tree, file);
    }
  }
  return undefined;
}
