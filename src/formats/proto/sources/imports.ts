import { posix } from "node:path";
import { groupBy } from "../../../model/memo.ts";
import { folderOf, isWithin, leavesRoot, treePath } from "../../../workspace/paths.ts";
import type { Tree } from "../../../workspace/tree.ts";
import { type BufModule, relativeTo, rootFor } from "./buf-yaml.ts";
import { scanProto } from "./scan.ts";

/** How the files of one compilation are named, and how they find each other. */
export interface Resolver {
  /** The name that buf is to know a file by. */
  nameOf(path: string): string;
  /** The file of the tree that an import means. */
  resolve(name: string, importer: string): Promise<string | undefined>;
  /** Where an import that leads nowhere was expected. */
  expected(name: string, importer: string): string[];
}

const googleFile = /(?:^|\/)(google\/(?:protobuf|api|type|rpc|longrunning|iam)\/.+)$/;

/** Whether buf or this package may supply a file that the repository lacks. */
export function isGoogleImport(name: string): boolean {
  return googleFile.exec(name)?.[1] === name;
}

/** buf reads only files that end in a lower-case `.proto`. */
function withPlainExtension(name: string): string {
  return name.replace(/\.proto$/i, ".proto");
}

/** Imports as buf resolves them: under the roots of a workspace's modules. */
export function workspaceResolver(tree: Tree, workspace: readonly BufModule[]): Resolver {
  const expected = (name: string): string[] =>
    leavesRoot(treePath(name))
      ? []
      : workspace.flatMap((module) =>
          module.roots
            .map((root) => treePath(root, name))
            .filter((path) => rootFor(module, path) !== undefined),
        );
  return {
    expected,
    nameOf(path) {
      const root = workspace.map((module) => rootFor(module, path)).find((found) => found !== undefined);
      return withPlainExtension(relativeTo(root ?? "", path));
    },
    async resolve(name) {
      for (const path of expected(name)) if (await tree.scan(path, scanProto)) return path;
      return undefined;
    },
  };
}

/**
 * Imports where nothing states their roots. A file is named by its path in the tree, so that one which is
 * imported under two names is still one file, and unrelated files of the same name never meet.
 */
export function inferringResolver(tree: Tree, files: readonly string[], workingFolder: string): Resolver {
  const byBaseName = groupBy(files, (file) => posix.basename(file));
  const packageFolder = async (path: string): Promise<string> =>
    ((await tree.scan(path, scanProto))?.package ?? "").replaceAll(".", "/");
  const expected = (name: string, importer: string): string[] =>
    [treePath(folderOf(importer), name)].filter((path) => !leavesRoot(path));

  async function underLikeliestRoot(
    name: string,
    importer: string,
    paths: string[],
  ): Promise<string | undefined> {
    if (paths.length < 2) return paths[0];
    const packageRoot = rootBefore(folderOf(importer), await packageFolder(importer));
    const rank = (path: string): number => {
      const root = rootBefore(path, name) ?? "";
      if (root === packageRoot) return 0;
      if (isWithin(importer, root)) return 1;
      return root === workingFolder ? 2 : 3;
    };
    return nearest(importer, paths).sort((a, b) => rank(a) - rank(b))[0];
  }

  return {
    expected,
    nameOf: (path) => withPlainExtension(googleFile.exec(path)?.[1] ?? path),
    async resolve(written, importer) {
      const name = treePath(written);
      const namesakes = (byBaseName.get(posix.basename(name)) ?? []).filter((path) => path !== importer);
      if (leavesRoot(name)) return expected(name, importer).find((path) => namesakes.includes(path));
      const exact = namesakes.filter((path) => rootBefore(path, name) !== undefined);
      if (exact.length > 0 || isGoogleImport(name)) return underLikeliestRoot(name, importer, exact);
      // The import's root lies above the tree, as in a Go path, or its folders spell a package.
      for (const path of nearest(importer, namesakes)) {
        if (name.endsWith(`/${path}`) || (await packageFolder(path)) === folderOf(name)) return path;
      }
      return undefined;
    },
  };
}

/** The folder that is left when `tail` is taken off the end of a path. */
function rootBefore(path: string, tail: string): string | undefined {
  if (path === tail) return "";
  return path.endsWith(`/${tail}`) ? path.slice(0, -tail.length - 1) : undefined;
}

/** Sorts paths by how many leading folders they share with a file, then by how short they are. */
function nearest(file: string, paths: readonly string[]): string[] {
  const folders = file.split("/");
  const shared = (path: string): number => path.split("/").findIndex((part, at) => part !== folders[at]);
  return paths.toSorted((a, b) => shared(b) - shared(a) || a.length - b.length);
}
