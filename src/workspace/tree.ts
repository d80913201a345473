import { isUtf8 } from "node:buffer";
import { isStackOverflow, SchemaError } from "../model/errors.ts";
import { openingBytes, TooLarge } from "./file-size.ts";
import { refuseMishap } from "./mishaps.ts";
import { folderOf } from "./paths.ts";
import { decodeFile, decodeText } from "./text.ts";

/** Draws a few facts from a file, without parsing it. */
export type Scanner<Facts> = (text: string, path: string) => Facts;

/** From this many bytes on, decoding a file a second time is a cost that shows. */
const largeFile = 1e6;

/** Descriptions, which may show anything. */
const prose = /\.(md|markdown|txt|html?|xml|csv)$/i;

/** One version of a repository's files. Paths are relative to its root and use forward slashes. */
export abstract class Tree {
  /** The root on disk, where the tree is not read from git objects. */
  readonly directory?: string;
  readonly #scans = new Map<Scanner<unknown>, Map<string, Promise<unknown>>>();
  #byFolder?: Promise<Map<string, string[]>>;
  /** The last large file that was scanned, until it is loaded. */
  #kept?: { path: string; text: string };

  constructor(directory?: string) {
    this.directory = directory;
  }

  /** The files under a folder ("" is the root), sorted, without those that git ignores. */
  abstract files(folder?: string): Promise<readonly string[]>;

  /** The files directly in a folder, sorted. */
  async filesIn(folder: string): Promise<readonly string[]> {
    this.#byFolder ??= this.files().then(groupByFolder);
    return (await this.#byFolder).get(folder) ?? [];
  }

  /** Undefined where there is no such file. One that is too large, or outside the repository, is a SchemaError. */
  abstract read(path: string): Promise<Buffer | undefined>;

  async kindOf(path: string): Promise<"file" | "folder" | undefined> {
    if (await this.read(path).catch(openingOf)) return "file";
    return (await this.files(path)).length > 0 ? "folder" : undefined;
  }

  /**
   * The file's text, whatever its encoding, with no byte-order mark and with LF line ends. A merge conflict,
   * an LFS pointer or an HTML page is a SchemaError.
   */
  async text(path: string): Promise<string | undefined> {
    const text = await this.#decoded(path);
    if (text !== undefined && !prose.test(path)) refuseMishap(path, text);
    return text;
  }

  async #decoded(path: string): Promise<string | undefined> {
    const kept = this.#kept;
    if (kept?.path === path) {
      this.#kept = undefined;
      return kept.text;
    }
    const bytes = await this.read(path);
    return bytes && decodeFile(path, bytes);
  }

  /** Runs a scanner once for a file, and keeps the facts instead of the text. */
  scan<Facts>(path: string, scanner: Scanner<Facts>): Promise<Facts | undefined> {
    const results = this.#scans.get(scanner) ?? new Map<string, Promise<unknown>>();
    this.#scans.set(scanner, results);
    const result = results.get(path) ?? this.#runScanner(path, scanner);
    results.set(path, result);
    return result as Promise<Facts | undefined>;
  }

  async #runScanner<Facts>(path: string, scanner: Scanner<Facts>): Promise<Facts | undefined> {
    const bytes = await this.read(path)
      .catch(openingOf)
      .catch((error: unknown) => {
        // A path that leaves the repository fails the API that loads it, not the search for APIs.
        if (error instanceof SchemaError) return undefined;
        throw error;
      });
    if (!bytes) return undefined;
    const text = decodeText(bytes);
    if (bytes.length >= largeFile && isUtf8(bytes)) this.#kept = { path, text };
    try {
      return scanner(text, path);
    } catch (error) {
      // As for a file that is too large: it is found by its opening, and fails when it is loaded.
      if (isStackOverflow(error)) return scanner(text.slice(0, openingBytes), path);
      throw error;
    }
  }
}

/** For a `catch`, where the start of a file that is too large will do. */
export function openingOf(error: unknown): Buffer {
  if (error instanceof TooLarge) return error.opening;
  throw error;
}

function groupByFolder(files: readonly string[]): Map<string, string[]> {
  const groups = new Map<string, string[]>();
  for (const file of files) {
    const folder = folderOf(file);
    if (!groups.get(folder)?.push(file)) groups.set(folder, [file]);
  }
  return groups;
}

export function outsideRepository(path: string): SchemaError {
  return new SchemaError(
    "This path or symlink leads out of the repository, so it is not followed. Copy the file into the repository.",
    { file: path },
  );
}
