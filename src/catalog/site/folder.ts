import fs from "node:fs";
import path from "node:path";
import { StewardError } from "../../model/errors.ts";
import { folderOf } from "../../workspace/paths.ts";
import type { SiteFiles } from "./model.ts";
import { isPlainSegment } from "./places.ts";

const listName = ".api-steward-site";
const listHeading = "# Written by `api-steward catalog site`, which replaces and removes only these files.";
const draftName = ".api-steward-draft";
/** What a fresh Pages branch holds, and what a first run leaves that is killed before it has its list. */
const harmless = new Set([".git", ".gitkeep", ".nojekyll", "CNAME", ".DS_Store", draftName]);

interface FolderOutcome {
  files: number;
  written: number;
  removed: number;
}

/** The output folder. It keeps a list of the files that are ours, and touches no other. */
export class SiteFolder {
  readonly #root: string;
  readonly #ours: Set<string>;
  readonly #current = new Set<string>();
  readonly #realFolders = new Set([""]);
  #written = 0;

  /** Refuses a folder that is not ours, and writes nothing yet. */
  constructor(root: string) {
    this.#root = root;
    this.#ours = new Set(this.#explained(() => this.#readList()));
  }

  write(files: SiteFiles): void {
    this.#explained(() => {
      const due = [...files].filter(([file, content]) => this.#isDue(file, Buffer.from(content)));
      // Listed before they are written, so that an interrupted run leaves no file that the next one disowns.
      this.#claim([...files.keys()]);
      for (const [file, content] of due) this.#replace(file, content);
      this.#written += due.length;
    });
  }

  /** Writes a file for the host, unless the folder's owner has one of that name. */
  offer(file: string, content: string): void {
    if (this.#ours.has(file) || !this.#stat(file)) this.write(new Map([[file, content]]));
  }

  /** Removes what an earlier run wrote and this one did not. */
  finish(): FolderOutcome {
    return this.#explained(() => {
      const stale = [...this.#ours].filter((file) => !this.#current.has(file) && this.#isRegularFile(file));
      for (const file of stale) fs.rmSync(this.#at(file));
      for (const file of stale) this.#prune(folderOf(file));
      this.#writeList(this.#current);
      return { files: this.#current.size, written: this.#written, removed: stale.length };
    });
  }

  #readList(): string[] {
    if (!fs.existsSync(this.#root)) return [];
    if (!fs.statSync(this.#root).isDirectory())
      this.#refuse("", "This is a file, and the site needs a folder");
    if (!this.#isRegularFile(listName)) {
      if (fs.readdirSync(this.#root).every((name) => harmless.has(name))) return [];
      this.#refuse("", "This folder holds files that `catalog site` did not write, so it is left alone");
    }
    const lines = fs.readFileSync(this.#at(listName), "utf8").split(/\r?\n/);
    return lines.filter((line) => !line.startsWith("#") && line.split("/").every(isPlainSegment));
  }

  #isDue(file: string, content: Buffer): boolean {
    if (this.#isRegularFile(file)) {
      if (fs.readFileSync(this.#at(file)).equals(content)) return false;
      if (this.#ours.has(file)) return true;
    }
    const obstacle = this.#obstacleTo(file);
    if (obstacle) this.#refuse(obstacle, "The site needs this name, and did not write what has it");
    return true;
  }

  #claim(files: readonly string[]): void {
    // Anew, since a run that was killed may have left half a line.
    if (this.#current.size === 0) this.#writeList(this.#ours);
    fs.appendFileSync(this.#at(listName), linesOf(files.filter((file) => !this.#ours.has(file))));
    for (const file of files) {
      this.#ours.add(file);
      this.#current.add(file);
    }
  }

  #writeList(files: ReadonlySet<string>): void {
    this.#replace(listName, linesOf([listHeading, ...[...files].sort()]));
  }

  /** Atomic, but not flushed: a site has many files, and can be made again. */
  #replace(file: string, content: string | Buffer): void {
    fs.mkdirSync(this.#at(folderOf(file)), { recursive: true });
    const draft = this.#at(draftName);
    fs.rmSync(draft, { force: true });
    fs.writeFileSync(draft, content, { flag: "wx" });
    fs.renameSync(draft, this.#at(file));
  }

  #prune(folder: string): void {
    if (folder === "" || !this.#stat(folder) || fs.readdirSync(this.#at(folder)).length > 0) return;
    fs.rmdirSync(this.#at(folder));
    this.#prune(folderOf(folder));
  }

  /** What has this name, or stands where a folder above it must be. */
  #obstacleTo(file: string): string | undefined {
    const parent = folderOf(file);
    if (!this.#isRealFolder(parent)) return this.#obstacleTo(parent);
    return this.#stat(file) && file;
  }

  /** No symlink leads to it, so nothing outside the folder is ever written or removed. */
  #isRegularFile(file: string): boolean {
    return this.#isRealFolder(folderOf(file)) && this.#stat(file)?.isFile() === true;
  }

  #isRealFolder(folder: string): boolean {
    if (this.#realFolders.has(folder)) return true;
    const isReal = this.#isRealFolder(folderOf(folder)) && this.#stat(folder)?.isDirectory() === true;
    if (isReal) this.#realFolders.add(folder);
    return isReal;
  }

  #stat(file: string): fs.Stats | undefined {
    return fs.lstatSync(this.#at(file), { throwIfNoEntry: false });
  }

  #at(file: string): string {
    return path.join(this.#root, file);
  }

  #refuse(file: string, cause: string): never {
    throw new StewardError(`${cause}. Move it away, or name another folder with --output.`, {
      file: this.#at(file),
    });
  }

  #explained<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      const { code, message } = error as NodeJS.ErrnoException;
      if (code === undefined) throw error;
      throw new StewardError(
        `The site cannot be written (${message}). Mend that, or name another folder with --output.`,
        { file: this.#root },
      );
    }
  }
}

function linesOf(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join("");
}
