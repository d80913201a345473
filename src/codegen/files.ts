import { createHash } from "node:crypto";
import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import { sha256 } from "../model/hash.ts";

/** Contents by path, with forward slashes. */
export type Files = Map<string, string | Buffer>;

export function exists(file: string): Promise<boolean> {
  return fs.lstat(file).then(
    () => true,
    () => false,
  );
}

/** Sorted, and without symlinks or the files and folders of the names in `without`. */
export async function listFiles(folder: string, without: readonly string[] = []): Promise<string[]> {
  const files: string[] = [];
  for (const entry of await fs.readdir(folder, { withFileTypes: true }).catch(() => [])) {
    if (without.includes(entry.name)) continue;
    if (entry.isFile()) files.push(entry.name);
    if (!entry.isDirectory()) continue;
    for (const file of await listFiles(path.join(folder, entry.name), without))
      files.push(`${entry.name}/${file}`);
  }
  return files.sort();
}

/** A folder's files, as they would be named under `prefix`. */
export async function readFiles(folder: string, prefix = ""): Promise<Files> {
  const files: Files = new Map();
  for (const file of await listFiles(folder))
    files.set(path.posix.join(prefix, file), await fs.readFile(path.join(folder, file)));
  return files;
}

export async function hashFolder(folder: string, without: readonly string[]): Promise<string> {
  const hash = createHash("sha256");
  for (const file of await listFiles(folder, without))
    hash.update(`${sha256(await fs.readFile(path.join(folder, file)))}  ${file}\n`);
  return hash.digest("hex");
}

export async function withScratch<Result>(work: (folder: string) => Promise<Result>): Promise<Result> {
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), "api-steward-gen-"));
  try {
    return await work(folder);
  } finally {
    await fs.rm(folder, { recursive: true, force: true });
  }
}
