import { decodeText } from "./text.ts";

/** Draws a few facts from a file, without parsing it. */
export type Scanner<Facts> = (text: string, path: string) => Facts;

/** One version of a repository's files. Paths are relative to its root and use forward slashes. */
export abstract class Tree {
  /** The root on disk, where the tree is not read from git objects. */
  readonly directory?: string;
  readonly #scans = new Map<Scanner<unknown>, Map<string, Promise<unknown>>>();

  constructor(directory?: string) {
    this.directory = directory;
  }

  /** The files under a folder ("" is the root), sorted, without those that git ignores. */
  abstract files(folder?: string): Promise<readonly string[]>;

  /** Undefined where there is no such file. A path or symlink that leaves the repository is a SchemaError. */
  abstract read(path: string): Promise<Buffer | undefined>;

  /** The file's text, whatever its encoding, with no byte-order mark and with LF line ends. */
  async text(path: string): Promise<string | undefined> {
    const bytes = await this.read(path);
    return bytes && decodeText(bytes);
  }

  /** Runs a scanner once for a file, and keeps the facts instead of the text. */
  scan<Facts>(path: string, scanner: Scanner<Facts>): Promise<Facts | undefined> {
    const results = this.#scans.get(scanner) ?? new Map<string, Promise<unknown>>();
    this.#scans.set(scanner, results);
    const result =
      results.get(path) ?? this.text(path).then((text) => (text === undefined ? text : scanner(text, path)));
    results.set(path, result);
    return result as Promise<Facts | undefined>;
  }
}
