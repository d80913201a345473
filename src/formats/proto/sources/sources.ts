import { remember } from "../../../model/memo.ts";
import { folderOf, isWithin, treePath } from "../../../workspace/paths.ts";
import type { Tree } from "../../../workspace/tree.ts";
import { type BufModule, relativeTo } from "./buf-yaml.ts";
import { type Home, Homes } from "./homes.ts";
import { inferringResolver, type Resolver, workspaceResolver } from "./imports.ts";
import { type FileFacts, type Import, scanProto } from "./scan.ts";

export interface SourceFile {
  path: string;
  /** What buf knows it by. */
  name: string;
  package: string;
  /** `target` is the name of the tree's file that is meant, where there is one. */
  imports: (Import & { target?: string })[];
}

/** Some files with all that they import: what has to be compiled for them. */
export interface Unit {
  tree: Tree;
  home: Home;
  own: readonly SourceFile[];
  /** By name, its own included. */
  files: ReadonlyMap<string, SourceFile>;
  resolver: Resolver;
}

const unreadable: FileFacts = { package: "", imports: [], types: [] };
const sourcesByTree = new WeakMap<Tree, Promise<Sources>>();

/** Discovery comes first and knows the working folder; what it learns serves the rest of the run. */
export function sourcesOf(tree: Tree, workingFolder = ""): Promise<Sources> {
  return remember(sourcesByTree, tree, async () => new Sources(tree, await tree.files(), workingFolder));
}

/** The .proto files of one tree, and how they hang together. Nothing is compiled. */
class Sources {
  readonly files: readonly string[];
  readonly #tree: Tree;
  readonly #workingFolder: string;
  readonly #homes: Homes;
  readonly #inferring: Resolver;
  readonly #resolvers = new Map<readonly BufModule[], Resolver>();

  constructor(tree: Tree, allFiles: readonly string[], workingFolder: string) {
    this.files = allFiles.filter((file) => /\.proto$/i.test(file));
    this.#tree = tree;
    this.#workingFolder = workingFolder;
    this.#homes = new Homes(tree, allFiles, this.files);
    this.#inferring = inferringResolver(tree, this.files, workingFolder);
  }

  /**
   * Where a file of the other version would be in this one. Two folders that are compared mirror each other;
   * undefined for a file that is no part of the other version.
   */
  counterpartOf(path: string, other: Sources): string | undefined {
    const [here, there] = [this.#workingFolder, other.#workingFolder];
    if (here === there) return path;
    const isMine = isSameDirectory(this.#tree, other.#tree) && isWithin(path, here) && !isWithin(there, here);
    return isWithin(path, there) && !isMine ? treePath(here, relativeTo(there, path)) : undefined;
  }

  homeOf(file: string): Promise<Home> {
    return this.#homes.of(folderOf(file));
  }

  async factsOf(file: string): Promise<FileFacts> {
    return (await this.#tree.scan(file, scanProto)) ?? unreadable;
  }

  /** The first file's home is the unit's. */
  async unitOf(paths: readonly string[]): Promise<Unit> {
    const home = await this.homeOf(paths[0] ?? "");
    const resolver = home.module
      ? remember(this.#resolvers, home.workspace, () => workspaceResolver(this.#tree, home.workspace))
      : this.#inferring;
    const files = new Map<string, SourceFile>();
    const add = (path: string): SourceFile => {
      const name = resolver.nameOf(path);
      return remember(files, name, () => ({ path, name, package: "", imports: [] }));
    };
    const own = paths.map(add);
    // Of several vendored copies of one file, only one can be compiled.
    const chosen = new Map<string, string | undefined>();
    // A Map's iterator also visits what is added on the way.
    for (const file of files.values()) {
      const facts = await this.factsOf(file.path);
      file.package = facts.package;
      for (const entry of facts.imports) {
        const path = chosen.get(entry.name) ?? (await resolver.resolve(entry.name, file.path));
        if (/^[^.].*\//.test(entry.name)) chosen.set(entry.name, path);
        file.imports.push({ ...entry, target: path === undefined ? undefined : add(path).name });
      }
    }
    return { tree: this.#tree, home, own, files, resolver };
  }
}

/** Whether both versions lie side by side on disk, as two files or two folders. */
export function isSameDirectory(first: Tree, second: Tree): boolean {
  return first.directory !== undefined && first.directory === second.directory;
}

/** The imports of a unit that no file of the tree answers. */
export function outsideImports(unit: Unit): { file: SourceFile; name: string }[] {
  return [...unit.files.values()].flatMap((file) =>
    file.imports.filter((entry) => entry.target === undefined).map(({ name }) => ({ file, name })),
  );
}
