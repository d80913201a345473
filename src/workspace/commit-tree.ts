import path from "node:path";
import { BlobReader } from "./blob-reader.ts";
import type { Git } from "./git.ts";
import { isWithin, leavesRoot } from "./paths.ts";
import { outsideRepository, type Scanner, Tree } from "./tree.ts";
import { WorkTree } from "./work-tree.ts";

interface Listing {
  files: Set<string>;
  /** Through a symlink, a path that is not listed may still lead to a file. */
  hasLinks: boolean;
  submodules: { folder: string; commit: string; blobs?: BlobReader }[];
}

/** A commit's files, read from git objects: nothing is checked out. */
export class CommitTree extends Tree {
  readonly commit: string;
  readonly #blobs: BlobReader;
  readonly #listing: Listing;
  /** The tree that this one is a baseline for. What the two have in common is read and scanned once. */
  #head?: { tree: Tree; changed: ReadonlySet<string> };

  private constructor(git: Git, commit: string, listing: Listing) {
    super();
    this.commit = commit;
    this.#blobs = new BlobReader(git);
    this.#listing = listing;
  }

  static async open(git: Git, commit: string): Promise<CommitTree> {
    const listing: Listing = { files: new Set(), hasLinks: false, submodules: [] };
    for (const record of await git.records(["ls-tree", "-r", "-z", "--full-tree", commit])) {
      const file = record.slice(record.indexOf("\t") + 1);
      if (record.startsWith("100")) listing.files.add(file);
      if (record.startsWith("120")) listing.hasLinks = true;
      if (record.startsWith("160")) {
        const inner = git.submodule(file);
        const [, , pinned = ""] = record.split(/\s/, 3);
        listing.submodules.push({ folder: file, commit: pinned, blobs: inner && new BlobReader(inner) });
      }
    }
    return new CommitTree(git, commit, listing);
  }

  static async baselineFor(head: Tree, git: Git, commit: string): Promise<CommitTree> {
    const ends = head instanceof CommitTree ? [commit, head.commit] : [commit];
    const [tree, changed] = await Promise.all([
      CommitTree.open(git, commit),
      git.records(["diff", "--name-only", "-z", "--no-renames", "--ignore-submodules=none", ...ends, "--"]),
    ]);
    if (head instanceof WorkTree) head.lookBeyondCheckout(changed);
    tree.#head = { tree: head, changed: new Set(changed) };
    return tree;
  }

  /** Whether git knows this file to be the same in the head. */
  isUnchanged(file: string): boolean {
    if (!this.#head || this.#head.changed.has(file)) return false;
    const { changed } = this.#head;
    const { files, submodules } = this.#listing;
    return files.has(file) || submodules.some(({ folder }) => isWithin(file, folder) && !changed.has(folder));
  }

  override async files(folder = ""): Promise<readonly string[]> {
    return [...this.#listing.files].filter((file) => isWithin(file, folder)).sort();
  }

  override async read(file: string): Promise<Buffer | undefined> {
    const normal = path.posix.normalize(file);
    if (leavesRoot(normal)) throw outsideRepository(file);
    const shared = this.isUnchanged(normal) ? await this.#head?.tree.read(normal) : undefined;
    if (shared || normal === ".") return shared;
    const inner = this.#listing.submodules.find(({ folder }) => normal.startsWith(`${folder}/`));
    if (!inner && !this.#listing.hasLinks && !this.#listing.files.has(normal)) return undefined;
    const blob = await (inner
      ? inner.blobs?.read(`${inner.commit}:${normal.slice(inner.folder.length + 1)}`, normal)
      : this.#blobs.read(`${this.commit}:${normal}`, normal));
    if (blob === "outside") throw outsideRepository(file);
    return blob;
  }

  override scan<Facts>(file: string, scanner: Scanner<Facts>): Promise<Facts | undefined> {
    return this.#head && this.isUnchanged(file)
      ? this.#head.tree.scan(file, scanner)
      : super.scan(file, scanner);
  }
}
