import { posix } from "node:path";
import { unescape } from "node:querystring";
import type { ApiSource, Format } from "../../formats/format.ts";
import { layoutOf } from "../../model/api-id.ts";
import { StewardError } from "../../model/errors.ts";
import { folderOf, isWithin, treePath } from "../../workspace/paths.ts";
import { Tree } from "../../workspace/tree.ts";
import type { Consumer } from "../consumer.ts";
import type { ContractSource } from "../upstream/listing.ts";
import { isAddress, Places, resolvePlace } from "../upstream/places.ts";
import { fetchRelease, releaseName } from "../upstream/release.ts";

/** One version's schemas, somewhere in a tree. */
export interface Contract {
  tree: Tree;
  /** The API's folder, or its root file. */
  path: string;
  warning?: string;
  close(): Promise<void>;
}

export async function fetchContract(
  { network, files }: Pick<Consumer, "network" | "files">,
  source: ContractSource,
  version: string,
  ref?: string,
): Promise<Contract> {
  if (source.kind === "files") {
    const tree = new ListedTree(new Places(network, files), source.files);
    await tree.read(tree.root);
    return {
      tree,
      path: /\.proto$/i.test(tree.root) ? folderOf(tree.root) : tree.root,
      close: async () => undefined,
    };
  }
  const { tree, tag, movedFrom, close } = await fetchRelease(releaseName(source.api, version, ref), network);
  const { id, format, path } = source.api.entry;
  // The catalog says where the API is today.
  const inLayout = async (): Promise<string | undefined> =>
    (await tree.files()).map((file) => layoutOf(format, file)).find((layout) => layout?.id === id)?.folder;
  const found = (await tree.kindOf(treePath(path))) ? treePath(path) : await inLayout();
  if (found !== undefined)
    return {
      tree,
      path: found,
      close,
      warning: movedFrom && `The tag ${tag} has moved since it was first fetched.`,
    };
  await close();
  throw new StewardError(`The tag ${tag} has nothing at ${path}.`);
}

export async function sourcesIn(
  format: Format,
  { tree, path }: Pick<Contract, "tree" | "path">,
): Promise<ApiSource[]> {
  const isFile = (await tree.kindOf(path)) === "file";
  const candidates = isFile ? [path] : (await tree.files(path)).filter((file) => format.claims(file));
  const sources = await format.discover({
    tree,
    candidates,
    declared: new Set(isFile ? candidates : []),
    folder: "",
  });
  if (sources.length > 0) return sources;
  throw new StewardError(`There is no ${format.name} schema at ${path || "its root"}.`);
}

/** The files that an API Repository's entry lists, and any that they refer to. */
class ListedTree extends Tree {
  readonly root: string;
  readonly #places: Places;
  readonly #listed = new Map<string, string>();
  readonly #read = new Map<string, Promise<Buffer>>();

  constructor(places: Places, files: readonly string[]) {
    super();
    const paths = files.map((file) =>
      treePath(isAddress(file) ? unescape(new URL(file).pathname) : file).replace(/^(\.*\/)+/, ""),
    );
    // Two versions of protobuf files must have the same names. A `$ref` may lead above any folder.
    let top = /\.proto$/i.test(paths[0] ?? "") ? folderOf(paths[0] ?? "") : "";
    while (!paths.every((path) => isWithin(path, top))) top = folderOf(top);
    for (const [index, path] of paths.entries())
      this.#listed.set(path.slice((top && top.length + 1) || 0) || "contract", files[index] ?? "");
    this.root = [...this.#listed.keys()][0] ?? "";
    this.#places = places;
  }

  override async files(folder = ""): Promise<readonly string[]> {
    return [...this.#listed.keys()].filter((file) => isWithin(file, folder)).sort();
  }

  override async read(file: string): Promise<Buffer | undefined> {
    const listed = this.#listed.get(file);
    if (!listed && !/\.(ya?ml|json|avsc)$/i.test(file)) return undefined;
    if (!listed && /(^|\/)(buf\.|\.spectral)[^/]*$/.test(file)) return undefined;
    const place =
      listed ??
      resolvePlace(posix.relative(`/${folderOf(this.root)}`, `/${file}`), this.#listed.get(this.root) ?? "");
    const bytes = this.#read.get(file) ?? this.#places.read(place, async (text) => Buffer.from(text));
    this.#read.set(file, bytes);
    return bytes.catch((error: unknown) => {
      if (listed || !(error instanceof StewardError)) throw error;
      return undefined;
    });
  }
}
