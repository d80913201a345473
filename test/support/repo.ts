import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { onTestFinished } from "vitest";

/** File contents by path. An object is written as JSON, and null deletes the file. */
export type Files = Record<string, string | Buffer | object | null>;

/** Keeps the machine's own git configuration out of the tests. */
export const testEnv = {
  PATH: process.env.PATH,
  HOME: os.tmpdir(),
  GIT_CONFIG_GLOBAL: path.join(import.meta.dirname, "gitconfig"),
  GIT_CONFIG_NOSYSTEM: "1",
  GIT_AUTHOR_NAME: "Test",
  GIT_AUTHOR_EMAIL: "test@example.com",
  GIT_COMMITTER_NAME: "Test",
  GIT_COMMITTER_EMAIL: "test@example.com",
};

/** A temporary folder, removed when the test ends. Its name has a space, as users' paths do. */
export class Folder {
  readonly dir = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "api steward-")));

  constructor(files: Files = {}) {
    onTestFinished(() => fs.rmSync(this.dir, { recursive: true, force: true }));
    this.write(files);
  }

  path(file: string) {
    return path.join(this.dir, file);
  }

  write(files: Files) {
    for (const [file, content] of Object.entries(files)) {
      if (content === null) {
        fs.rmSync(this.path(file), { recursive: true });
        continue;
      }
      fs.mkdirSync(path.dirname(this.path(file)), { recursive: true });
      const isText = typeof content === "string" || Buffer.isBuffer(content);
      fs.writeFileSync(this.path(file), isText ? content : JSON.stringify(content, null, 2));
    }
    return this;
  }
}

/** A real git repository on the branch `main`, with `files` as its first commit. */
export class Repo extends Folder {
  constructor(files?: Files) {
    super();
    this.git("init", "--quiet", "--initial-branch=main");
    if (files) this.commit(files);
  }

  git(...args: string[]) {
    return execFileSync("git", args, { cwd: this.dir, env: testEnv, encoding: "utf8", stdio: "pipe" }).trim();
  }

  /** Returns the new commit. */
  commit(files: Files = {}, message = "Change") {
    this.write(files);
    this.git("add", "--all");
    this.git("commit", "--quiet", "--allow-empty", "--message", message);
    return this.git("rev-parse", "HEAD");
  }

  /** With a message the tag is annotated; without, lightweight. */
  tag(name: string, message?: string) {
    this.git("tag", ...(message === undefined ? [] : ["--message", message]), name);
    return this;
  }
}
