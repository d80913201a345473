import { SchemaError } from "../../../model/errors.ts";
import { remember } from "../../../model/memo.ts";
import { folderOf, isWithin, treePath } from "../../../workspace/paths.ts";
import type { Tree } from "../../../workspace/tree.ts";
import { BufFile } from "./buf-file.ts";
import { type BufModule, plainModule, readModules, rootFor } from "./buf-yaml.ts";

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

  async #find(folder: string): Promise<Home> {
    const above = foldersUpFrom(folder);
    const work = above.map((at) => this.#fileIn(at, "buf.work.yaml", "buf.work")).find(Boolean);
    const nearest = above.map((at) => this.#fileIn(at, "buf.yaml", "buf.mod")).find(Boolean);
    for (const file of [work, nearest]) {
      if (!file) continue;
      const workspace = await (file === work ? this.#readWork(file) : this.#readConfig(file));
      const module = workspace.find((candidate) => rootFor(candidate, folder) !== undefined);
      if (module) {
        const files = workspace.flatMap((member) => [member.file, lockFileOf(member)]);
        return { module, workspace, toolFiles: [...new Set([file, ...files])] };
      }
      const excluded = workspace.some(({ roots }) => roots.some((root) => isWithin(folder, root)));
      if (excluded) return { workspace: [], toolFiles: [file], excluded };
      // A misspelt module must not hand its files over to the default rules.
      const empty = workspace.flatMap(({ roots }) => roots).find((root) => !this.#holdsSchemas(root));
      if (empty !== undefined) {
        throw new SchemaError(`The module \`${empty}\` holds no .proto file. Correct its path.`, { file });
      }
    }
    return { workspace: [], toolFiles: [] };
  }

  #holdsSchemas(root: string): boolean {
    return this.#schemas.some((file) => isWithin(file, root));
  }

  #fileIn(folder: string, ...names: string[]): string | undefined {
    return names.map((name) => treePath(folder, name)).find((file) => this.#configs.has(file));
  }

  #readConfig(file: string): Promise<BufModule[]> {
    return remember(this.#modules, file, async () => readModules(await BufFile.read(this.#tree, file)));
  }

  #readWork(file: string): Promise<BufModule[]> {
    return remember(this.#modules, file, async () => {
      const work = await BufFile.read(this.#tree, file);
      work.mapping("The file", work.content, ["version", "directories"]);
      const members = work.paths("directories", work.content.directories).map((folder) => {
        const config = this.#fileIn(folder, "buf.yaml", "buf.mod");
        return config ? this.#readConfig(config) : [plainModule(file, folder)];
      });
      return (await Promise.all(members)).flat();
    });
  }
}

function foldersUpFrom(folder: string): string[] {
  return folder === "" ? [""] : [folder, ...foldersUpFrom(folderOf(folder))];
}
