import fs from "node:fs";
import path from "node:path";
import { BlobReader } from "./blob-reader.ts";
import { ifPresent } from "./folder-tree.ts";
import type { Git } from "./git.ts";

/**
 * The files that a sparse checkout leaves out. They are not deleted, and are read from the index. In a partial
 * clone each costs a download, so the search for APIs passes over those that have not changed.
 */
export class SparseFiles {
  readonly isOn: boolean;
  readonly #git: Git;
  readonly #blobs: BlobReader;
  readonly #wanted = new Set<string>();
  #absent?: Promise<Set<string>>;

  constructor(root: string, git: Git) {
    const dotGit = path.join(root, ".git");
    const [, linked] =
      /^gitdir: (.*)/.exec(ifPresent(".git", () => fs.readFileSync(dotGit, "utf8")) ?? "") ?? [];
    this.isOn = fs.existsSync(path.resolve(root, linked ?? dotGit, "info/sparse-checkout"));
    this.#git = git;
    this.#blobs = new BlobReader(git);
  }

  want(files: readonly string[]): void {
    if (this.isOn) for (const file of files) this.#wanted.add(file);
  }

  async isPassedOver(file: string): Promise<boolean> {
    return !this.#wanted.has(file) && this.#has(file);
  }

  async read(file: string): Promise<Buffer | undefined> {
    const blob =
      this.isOn && (await this.#has(file)) ? await this.#blobs.read(`:0:${file}`, file) : undefined;
    return blob === "outside" ? undefined : blob;
  }

  async #has(file: string): Promise<boolean> {
    this.#absent ??= this.#git
      .records(["ls-files", "-z", "-t"])
      .then(
        (records) => new Set(records.flatMap((record) => (record.startsWith("S") ? [record.slice(2)] : []))),
      );
    return (await this.#absent).has(file);
  }
}
