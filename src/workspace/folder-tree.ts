import fs from "node:fs";
import path from "node:path";
import type { Ignore } from "ignore";
import { StewardError } from "../model/errors.ts";
import { isTooLarge, openingBytes, TooLarge } from "./file-size.ts";
import { treePath } from "./paths.ts";
import { decodeText } from "./text.ts";
import { Tree } from "./tree.ts";

interface IgnoreFile {
  folder: string;
  rules: Ignore;
}

const absentCodes = new Set([
  "ENOENT",
  "ENOTDIR",
  "EISDIR",
  "ELOOP",
  "ENAMETOOLONG",
  "ERR_INVALID_ARG_VALUE",
]);

/** Runs a file operation. Undefined where there is no such file. */
export function ifPresent<Result>(file: string, operation: () => Result): Result | undefined {
  try {
    return operation();
  } catch (error) {
    const { code = "" } = error as NodeJS.ErrnoException;
    if (absentCodes.has(code)) return undefined;
    throw new StewardError(`Cannot be read (${code}). Check its permissions.`, { file });
  }
}

/** A folder that is no repository. With no repository to keep to, references may lead above it. */
export class FolderTree extends Tree {
  declare readonly directory: string;
  readonly #listings = new Map<string, Promise<string[]>>();

  override files(folder = ""): Promise<readonly string[]> {
    const listing = this.#listings.get(folder) ?? this.#walk(folder, []).then((files) => files.sort());
    this.#listings.set(folder, listing);
    return listing;
  }

  /** Spares a walk through what may be a whole home folder. */
  override async filesIn(folder: string): Promise<readonly string[]> {
    const directory = path.join(this.directory, folder);
    const entries = ifPresent(folder, () => fs.readdirSync(directory, { withFileTypes: true })) ?? [];
    return entries.flatMap((entry) => (entry.isFile() ? [treePath(folder, entry.name)] : [])).sort();
  }

  override async read(file: string): Promise<Buffer | undefined> {
    const absolute = path.join(this.directory, file);
    // Small files are read several times faster in this way than through the thread pool.
    const size = ifPresent(file, () => fs.statSync(absolute, { throwIfNoEntry: false })?.size);
    if (size === undefined) return undefined;
    if (!isTooLarge(file, size)) return ifPresent(file, () => fs.readFileSync(absolute));
    const part = (start: number, length: number): Buffer =>
      ifPresent(file, () => readPart(absolute, start, length)) ?? Buffer.alloc(0);
    throw new TooLarge(file, part(0, openingBytes), (bytes) => part(Math.max(size - bytes, 0), bytes));
  }

  override async kindOf(file: string): Promise<"file" | "folder" | undefined> {
    const stats = ifPresent(file, () => fs.statSync(path.join(this.directory, file)));
    return stats && (stats.isDirectory() ? "folder" : "file");
  }

  async #walk(folder: string, inherited: readonly IgnoreFile[]): Promise<string[]> {
    const directory = path.join(this.directory, folder);
    const entries = ifPresent(folder, () => fs.readdirSync(directory, { withFileTypes: true })) ?? [];
    const ignoreFiles = [...inherited];
    if (entries.some((entry) => entry.name === ".gitignore" && entry.isFile())) {
      const { default: ignore } = await import("ignore");
      const text = decodeText(fs.readFileSync(path.join(directory, ".gitignore")));
      ignoreFiles.push({ folder, rules: ignore({ ignorecase: false }).add(text) });
    }
    const found: string[][] = [];
    for (const entry of entries) {
      const file = treePath(folder, entry.name);
      if (entry.name === ".git" || entry.name === "node_modules") continue;
      if (entry.isFile() && !isIgnored(file, ignoreFiles)) found.push([file]);
      if (entry.isDirectory() && !isIgnored(`${file}/`, ignoreFiles)) {
        found.push(await this.#walk(file, ignoreFiles));
      }
    }
    return found.flat();
  }
}

function readPart(file: string, position: number, length: number): Buffer {
  const handle = fs.openSync(file, "r");
  try {
    const part = Buffer.alloc(length);
    return part.subarray(0, fs.readSync(handle, part, { position }));
  } finally {
    fs.closeSync(handle);
  }
}

function isIgnored(file: string, ignoreFiles: readonly IgnoreFile[]): boolean {
  return ignoreFiles.reduce((ignored, { folder, rules }) => {
    const result = rules.test(folder === "" ? file : file.slice(folder.length + 1));
    return result.ignored || (ignored && !result.unignored);
  }, false);
}
