import fs from "node:fs";
import path from "node:path";
import { FolderTree, ifPresent } from "./folder-tree.ts";
import type { Git } from "./git.ts";
import { isWithin, leavesRoot, relativeTreePath } from "./paths.ts";
import { SparseFiles } from "./sparse-files.ts";
import { outsideRepository, type Scanner, Tree } from "./tree.ts";

/** A repository's files as they are on disk, with those that are not yet added. */
export class WorkTree extends FolderTree {
  readonly #git: Git;
  #listing?: Promise<string[]>;
  readonly #sparse: SparseFiles;

  /** `root` has no symlink in it. */
  constructor(root: string, git: Git) {
    super(root);
    this.#git = git;
    this.#sparse = new SparseFiles(root, git);
  }

  /** A sparse checkout is searched for APIs only where it has files, and among these. */
  lookBeyondCheckout(files: readonly string[]): void {
    this.#sparse.want(files);
  }

  override scan<Facts>(file: string, scanner: Scanner<Facts>): Promise<Facts | undefined> {
    if (!this.#sparse.isOn) return super.scan(file, scanner);
    return this.#sparse.isPassedOver(file).then((is) => (is ? undefined : super.scan(file, scanner)));
  }

  override async files(folder = ""): Promise<readonly string[]> {
    const listing = await (this.#listing ??= this.#list());
    if (folder === "") return listing;
    const files = listing.filter((file) => isWithin(file, folder));
    // A folder that git ignores, or a submodule, is only ever asked for by name.
    return files.length > 0 || leavesRoot(folder) ? files : super.files(folder);
  }

  /** From git's listing, which a folder's own would not agree with. */
  override filesIn(folder: string): Promise<readonly string[]> {
    return Tree.prototype.filesIn.call(this, folder);
  }

  override async read(file: string): Promise<Buffer | undefined> {
    if (leavesRoot(path.posix.normalize(file))) throw outsideRepository(file);
    const real = ifPresent(file, () => fs.realpathSync.native(path.join(this.directory, file)));
    if (real === undefined) return this.#sparse.read(path.posix.normalize(file));
    const inside = relativeTreePath(this.directory, real);
    // .git holds the checkout's credentials.
    if (leavesRoot(inside) || /(^|\/)\.git(\/|$)/i.test(inside)) throw outsideRepository(file);
    return super.read(inside);
  }

  async #list(): Promise<string[]> {
    const which = ["--cached", "--deleted", "--others", "--exclude-standard"];
    const files = new Set<string>();
    const deleted: string[] = [];
    for (const record of await this.#git.records(["ls-files", "-z", "-t", "--stage", ...which])) {
      if (record.startsWith("?")) {
        const file = record.slice(2);
        if (ifPresent(file, () => fs.lstatSync(path.join(this.directory, file)))?.isFile()) files.add(file);
      } else {
        const file = record.slice(record.indexOf("\t") + 1);
        if (record.startsWith("R")) deleted.push(file);
        else if (record.startsWith("100", 2)) files.add(file);
      }
    }
    for (const file of deleted) files.delete(file);
    return [...files].sort();
  }
}
