import path from "node:path";
import { BlobReader } from "../../../workspace/blob-reader.ts";
import type { Git } from "../../../workspace/git.ts";
import { folderOf, leavesRoot } from "../../../workspace/paths.ts";
import { outsideRepository, type Scanner, Tree } from "../../../workspace/tree.ts";

interface Entry {
  kind: "file" | "folder" | "symlink" | "submodule";
  id: string;
}

const kinds: Record<string, Entry["kind"]> = {
  "40000": "folder",
  "120000": "symlink",
  "160000": "submodule",
};
const batchSize = 5000;
/** Longer listings belong to folders that nearly every release changes, so they are seldom met again. */
const longestKeptListing = 200;

/**
 * The files at many tags. Releases share nearly all their folders, so each folder is read from git once,
 * where `CommitTree` would start a process for each commit and list all of it.
 */
export class TaggedTrees {
  readonly blobs: BlobReader;
  /** By blob and path, so that a file is scanned once however many releases hold it. */
  readonly scans = new WeakMap<Scanner<unknown>, Map<string, Promise<unknown>>>();
  readonly #roots = new Map<string, string>();
  readonly #folders = new Map<string, Buffer>();
  readonly #listings = new Map<string, string[]>();

  private constructor(git: Git) {
    this.blobs = new BlobReader(git);
  }

  static async open(git: Git, tags: readonly string[]): Promise<TaggedTrees> {
    const trees = new TaggedTrees(git);
    const names = tags.map((tag) => `refs/tags/${tag}^{tree}`);
    let level = await trees.#load(git, names);
    for (const [index, id] of level.entries()) if (id) trees.#roots.set(tags[index] ?? "", id);
    while (level.length > 0) {
      const below = new Set<string>();
      for (const folder of new Set(level)) {
        for (const { kind, id } of trees.entriesOf(folder).values()) {
          if (kind === "folder" && !trees.#folders.has(id)) below.add(id);
        }
      }
      level = await trees.#load(git, [...below]);
    }
    return trees;
  }

  /** Undefined where this clone lacks what the tag names. */
  at(tag: string): TaggedTree | undefined {
    const id = this.#roots.get(tag);
    return id === undefined ? undefined : new TaggedTree(this, id);
  }

  entriesOf(folder: string | undefined): Map<string, Entry> {
    const entries = new Map<string, Entry>();
    const bytes = this.#folders.get(folder ?? "");
    if (!folder || !bytes) return entries;
    // Each entry is `<mode> <name>\0<id>`, with the id in binary.
    for (let start = 0; start < bytes.length;) {
      const space = bytes.indexOf(0x20, start);
      const nul = bytes.indexOf(0, space);
      const kind = kinds[bytes.toString("latin1", start, space)] ?? "file";
      start = nul + 1 + folder.length / 2;
      entries.set(bytes.toString("utf8", space + 1, nul), {
        kind,
        id: bytes.toString("hex", nul + 1, start),
      });
    }
    return entries;
  }

  filesIn(folder: string, prefix: string): string[] {
    const kept = this.#listings.get(folder + prefix);
    if (kept) return kept;
    const files: string[] = [];
    for (const [name, { kind, id }] of this.entriesOf(folder)) {
      if (kind === "file") files.push(prefix + name);
      if (kind === "folder") for (const file of this.filesIn(id, `${prefix}${name}/`)) files.push(file);
    }
    if (files.length <= longestKeptListing) this.#listings.set(folder + prefix, files);
    return files;
  }

  /** The id of the folder that each name stands for. */
  async #load(git: Git, names: readonly string[]): Promise<(string | undefined)[]> {
    const ids: (string | undefined)[] = [];
    while (ids.length < names.length) {
      const batch = names.slice(ids.length, ids.length + batchSize);
      const output = await git.bytes(["cat-file", "--batch"], `${batch.join("\n")}\n`);
      let offset = 0;
      for (let left = batch.length; left > 0; left--) {
        const start = output.indexOf("\n", offset) + 1;
        const [, id, size] = /^(\w+) tree (\d+)\n/.exec(output.toString("latin1", offset, start)) ?? [];
        if (id) this.#folders.set(id, output.subarray(start, start + Number(size)));
        offset = id ? start + Number(size) + 1 : start;
        ids.push(id);
      }
    }
    return ids;
  }
}

export class TaggedTree extends Tree {
  /** The same for two tags only where all their files are. */
  readonly id: string;
  readonly #trees: TaggedTrees;
  readonly #folders = new Map<string, Map<string, Entry>>();
  readonly #contents = new Map<string, Promise<Buffer | undefined>>();

  constructor(trees: TaggedTrees, id: string) {
    super();
    this.id = id;
    this.#trees = trees;
  }

  override async files(folder = ""): Promise<readonly string[]> {
    const entry = this.entryAt(folder);
    if (entry?.kind === "folder") return this.#trees.filesIn(entry.id, folder && `${folder}/`).toSorted();
    return entry?.kind === "file" ? [folder] : [];
  }

  override async read(file: string): Promise<Buffer | undefined> {
    const normal = path.posix.normalize(file);
    if (leavesRoot(normal)) throw outsideRepository(file);
    const content = this.#contents.get(normal) ?? this.#fetch(normal);
    this.#contents.set(normal, content);
    return content;
  }

  override scan<Facts>(file: string, scanner: Scanner<Facts>): Promise<Facts | undefined> {
    const entry = this.entryAt(file);
    if (entry?.kind !== "file") return super.scan(file, scanner);
    const results = this.#trees.scans.get(scanner) ?? new Map<string, Promise<unknown>>();
    const result = results.get(entry.id + file) ?? super.scan(file, scanner);
    this.#trees.scans.set(scanner, results.set(entry.id + file, result));
    return result as Promise<Facts | undefined>;
  }

  /** For a path that passes through a symlink, that link. */
  entryAt(file: string): Entry | undefined {
    if (file === "") return { kind: "folder", id: this.id };
    const parent = this.entryAt(folderOf(file));
    if (parent?.kind !== "folder") return parent?.kind === "symlink" ? parent : undefined;
    const entries = this.#folders.get(parent.id) ?? this.#trees.entriesOf(parent.id);
    this.#folders.set(parent.id, entries);
    return entries.get(path.posix.basename(file));
  }

  async #fetch(file: string): Promise<Buffer | undefined> {
    const entry = this.entryAt(file);
    if (entry?.kind !== "file" && entry?.kind !== "symlink") return undefined;
    const blob = await this.#trees.blobs.read(entry.kind === "file" ? entry.id : `${this.id}:${file}`, file);
    if (blob === "outside") throw outsideRepository(file);
    return blob;
  }
}
