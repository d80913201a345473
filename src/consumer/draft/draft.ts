import { groupBy, remember } from "../../model/memo.ts";
import type { Tree } from "../../workspace/tree.ts";
import { type Ownership, ownershipIn } from "./ownership.ts";
import { SavedText } from "./saved-text.ts";
import type { FileSplice, Splice } from "./splice.ts";

/** One file's whole content, before and after. */
export interface FileEdit {
  file: string;
  /** Absent for a new file. */
  before?: Buffer;
  after: Buffer;
  /** It holds a version that other manifests refer to. */
  isReferredTo?: boolean;
}

export interface TextFile {
  file: string;
  text: string;
}

/** Enough reads at a time for one git process to serve many. */
const batchSize = 500;

/** A tree with edits that exist only in memory. */
export class Draft {
  readonly tree: Tree;
  /** The files that people here write. */
  readonly own: readonly string[];
  /** Those that a generator here writes. Vendored files are in neither list. */
  readonly generated: readonly string[];
  readonly #all: ReadonlySet<string>;
  readonly #edits = new Map<string, FileEdit>();
  readonly #read = new Map<string, Promise<Buffer | undefined>>();
  readonly #manifests = new Map<RegExp, Promise<readonly TextFile[]>>();

  private constructor(tree: Tree, files: readonly string[], ownershipOf: (file: string) => Ownership) {
    const owners = files.map(ownershipOf);
    this.tree = tree;
    this.own = files.filter((_, index) => owners[index] === "own");
    this.generated = files.filter((_, index) => owners[index] === "generated");
    this.#all = new Set(files);
  }

  static async open(tree: Tree): Promise<Draft> {
    const files = await tree.files();
    return new Draft(tree, files, await ownershipIn(tree, files));
  }

  has(file: string): boolean {
    return this.#all.has(file) || this.#edits.has(file);
  }

  get edits(): FileEdit[] {
    const changed = [...this.#edits.values()].filter(({ before, after }) => !before?.equals(after));
    return changed.sort((a, b) => (a.file < b.file ? -1 : 1));
  }

  /** For manifests, which are asked for again and again, and so are kept. */
  async text(file: string): Promise<string | undefined> {
    if (!this.#read.has(file)) this.#read.set(file, this.tree.read(file));
    const bytes = await this.#bytes(file);
    return bytes && new SavedText(bytes).text;
  }

  /** The same list until the next edit, so that what is worked out from it can be kept with it. */
  manifests(name: RegExp): Promise<readonly TextFile[]> {
    return remember(this.#manifests, name, () => {
      const files = this.own.filter((file) => name.test(file));
      return Promise.all(files.map(async (file) => ({ file, text: (await this.text(file)) ?? "" })));
    });
  }

  /** For sources, which may be many: none is kept. */
  async *texts(files: readonly string[]): AsyncGenerator<TextFile> {
    for (let start = 0; start < files.length; start += batchSize) {
      const batch = files.slice(start, start + batchSize);
      const contents = await Promise.all(batch.map((file) => this.#bytes(file)));
      for (const [index, file] of batch.entries()) {
        const bytes = contents[index];
        if (bytes) yield { file, text: new SavedText(bytes).text };
      }
    }
  }

  /** A file that does not exist is made. */
  async edit(file: string, splices: readonly Splice[]): Promise<void> {
    if (splices.length === 0) return;
    const current = await this.#bytes(file);
    const earlier = this.#edits.get(file) ?? { file, before: current };
    const after = new SavedText(current ?? Buffer.alloc(0)).edited(splices);
    this.#edits.set(file, { ...earlier, after });
    for (const name of this.#manifests.keys()) if (name.test(file)) this.#manifests.delete(name);
  }

  /** For edits that each need the text that the last one left. */
  async change(file: string, change: (text: string) => readonly Splice[]): Promise<void> {
    await this.edit(file, change((await this.text(file)) ?? ""));
  }

  async editAll(splices: readonly FileSplice[]): Promise<void> {
    for (const [file, own] of groupBy(splices, (splice) => splice.file)) await this.edit(file, own);
  }

  markReferredTo(file: string): void {
    const edit = this.#edits.get(file);
    if (edit) edit.isReferredTo = true;
  }

  async #bytes(file: string): Promise<Buffer | undefined> {
    return this.#edits.get(file)?.after ?? this.#read.get(file) ?? this.tree.read(file);
  }
}
