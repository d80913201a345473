import { SchemaError } from "../../../model/errors.ts";
import { remember } from "../../../model/memo.ts";
import { folderOf, isWithin, treePath } from "../../../workspace/paths.ts";
import type { Tree } from "../../../workspace/tree.ts";
import { BufFile } from "./buf-file.ts";
import {
  type BufModule,
  extensionsIn,
  isEmpty,
  plainModule,
  readModules,
  relativeTo,
  rootFor,
} from "./buf-yaml.ts";
import { scanProto } from "./scan.ts";

/** What buf's configuration says about a folder. With no `module`, imports are inferred. */
export interface Home {
  module?: BufModule;
  /** The modules whose files it can import, its own among them. */
  workspace: readonly BufModule[];
  toolFiles: readonly string[];
  /** `excludes` or `includes` leave it out. */
  excluded?: boolean;
  /** Why its configuration could not be read. */
  fault?: SchemaError;
}

export function lockFileOf(module: BufModule): string {
  return treePath(folderOf(module.file), "buf.lock");
}

/** Finds the buf.yaml or buf.work.yaml that governs each folder of a tree. */
export class Homes {
  readonly #tree: Tree;
  readonly #schemas: readonly string[];
  readonly #configs: ReadonlySet<string>;
  readonly #homes = new Map<string, Promise<Home>>();
  readonly #populated = new Map<string, Promise<boolean>>();
  readonly #modules = new Map<string, Promise<BufModule[]>>();

  constructor(tree: Tree, files: readonly string[], schemas: readonly string[]) {
    this.#tree = tree;
    this.#schemas = schemas;
    this.#configs = new Set(files.filter((file) => /(^|\/)buf\.(yaml|mod|work|work\.yaml)$/.test(file)));
  }

  /** The folder need not exist. */
  of(folder: string): Promise<Home> {
    return remember(this.#homes, folder, () =>
      this.#find(folder).catch((fault: unknown) => {
        if (fault instanceof SchemaError) return { workspace: [], toolFiles: [fault.position.file], fault };
        throw fault;
      }),
    );
  }

  /** As in buf, the nearest workspace that lists a folder governs it, and a lone v1 module only failing that. */
  async #find(folder: string): Promise<Home> {
    const configs = foldersUpFrom(folder).flatMap(
      (at) => this.#fileIn(at, "buf.work.yaml", "buf.work", "buf.yaml", "buf.mod") ?? [],
    );
    let fallback: Home | undefined;
    for (const file of configs) {
      const workspace = await this.#modulesOf(file).catch((fault: unknown) => {
        // A broken file further up may have nothing to do with a module that stands alone.
        if (fallback && fault instanceof SchemaError && !isWorkFile(file)) return [];
        throw fault;
      });
      const home = homeIn(file, workspace, folder);
      const isWorkspace = isWorkFile(file) || workspace[0]?.version === "v2";
      if (home?.excluded) this.#assertIncluded(workspace);
      if (home && isWorkspace && (home.module || !fallback)) return home;
      if (!home && !fallback) await this.#assertPopulated(file, workspace);
      fallback ??= home;
    }
    return fallback ?? { workspace: [], toolFiles: [] };
  }

  /** A misspelt module must not hand its files over to the default rules. */
  async #assertPopulated(file: string, workspace: readonly BufModule[]): Promise<void> {
    for (const root of workspace.flatMap(({ roots }) => roots)) {
      if (await remember(this.#populated, root, () => this.#holdsSchemas(root))) continue;
      throw new SchemaError(`The module \`${root}\` holds no .proto file. Correct its path.`, { file });
    }
  }

  /** Nor may a misspelt `includes` leave them unchecked. */
  #assertIncluded(workspace: readonly BufModule[]): void {
    for (const { file, includes } of workspace) {
      const isIncluded = (schema: string): boolean => includes.some((folder) => isWithin(schema, folder));
      if (includes.length === 0 || this.#schemas.some(isIncluded)) continue;
      throw new SchemaError(
        `\`includes\` names \`${includes[0]}\`, which holds no .proto file. Correct it.`,
        { file },
      );
    }
  }

  async #holdsSchemas(root: string): Promise<boolean> {
    if (this.#schemas.some((file) => isWithin(file, root))) return true;
    // The root may be a symlink, which a tree follows but does not list.
    for (const file of this.#schemas) {
      for (const folder of foldersUpFrom(folderOf(file))) {
        if (await this.#tree.scan(treePath(root, relativeTo(folder, file)), scanProto)) return true;
      }
    }
    return false;
  }

  #fileIn(folder: string, ...names: string[]): string | undefined {
    return names.map((name) => treePath(folder, name)).find((file) => this.#configs.has(file));
  }

  #modulesOf(file: string): Promise<BufModule[]> {
    return remember(this.#modules, file, () =>
      isWorkFile(file) ? this.#readWork(file) : this.#readConfig(file),
    );
  }

  async #readConfig(file: string): Promise<BufModule[]> {
    const modules = readModules(await BufFile.read(this.#tree, file));
    const [first] = modules;
    if (!first || isEmpty(first.extensions)) return modules;
    const lockedExtensions = extensionsIn(await BufFile.read(this.#tree, lockFileOf(first)));
    return isEmpty(lockedExtensions) ? modules : modules.map((module) => ({ ...module, lockedExtensions }));
  }

  async #readWork(file: string): Promise<BufModule[]> {
    const work = await BufFile.read(this.#tree, file);
    work.mapping("The file", work.content, ["version", "directories"]);
    const members = work.paths("directories", work.content.directories).map((folder) => {
      const config = this.#fileIn(folder, "buf.yaml", "buf.mod");
      return config ? this.#modulesOf(config) : [plainModule(file, folder)];
    });
    const modules = (await Promise.all(members)).flat();
    if (modules.length === 0)
      throw work.refuse("directories", "`directories` is empty. List the modules' folders.");
    const rival = this.#fileIn(folderOf(file), "buf.yaml") ?? modules.find((it) => it.version === "v2")?.file;
    if (rival === undefined) return modules;
    throw work.refuse("directories", `buf refuses this file together with ${rival}. Remove one of the two.`);
  }
}

function isWorkFile(file: string): boolean {
  return /\.work(\.yaml)?$/.test(file);
}

/** Undefined for a folder outside all the modules. */
function homeIn(file: string, workspace: readonly BufModule[], folder: string): Home | undefined {
  const module = workspace.find((candidate) => rootFor(candidate, folder) !== undefined);
  if (module) {
    const files = workspace.flatMap((member) => [member.file, lockFileOf(member)]);
    return { module, workspace, toolFiles: [...new Set([file, ...files])] };
  }
  const excluded = workspace.some(({ roots }) => roots.some((root) => isWithin(folder, root)));
  return excluded ? { workspace: [], toolFiles: [file], excluded } : undefined;
}

function foldersUpFrom(folder: string): string[] {
  return folder === "" ? [""] : [folder, ...foldersUpFrom(folderOf(folder))];
}
