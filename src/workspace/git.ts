import { spawn } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { StewardError } from "../model/errors.ts";
import type { Host } from "./host.ts";

interface GitResult {
  status: number | null;
  stdout: Buffer;
  stderr: string;
}

/** A user's settings that would change what we parse, even in a pipe. */
const plainOutput = ["column.tag=never", "log.showSignature=false"].flatMap((setting) => ["-c", setting]);

/** Runs git in one folder. Arguments never pass through a shell. */
export class Git {
  readonly #cwd: string;
  readonly #env: Host["env"];

  constructor(cwd: string, env: Host["env"]) {
    this.#cwd = cwd;
    this.#env = { ...env, GIT_OPTIONAL_LOCKS: "0", GIT_TERMINAL_PROMPT: "0" };
  }

  /** The repository of a submodule. Undefined where it is not checked out. */
  submodule(folder: string): Git | undefined {
    const cwd = path.join(this.#cwd, folder);
    return fs.existsSync(path.join(cwd, ".git")) ? new Git(cwd, this.#env) : undefined;
  }

  /** Standard output, without its last line end. */
  async run(args: readonly string[]): Promise<string> {
    return outputText(await this.bytes(args));
  }

  /** As `run`, but undefined where git says no. */
  async attempt(args: readonly string[]): Promise<string | undefined> {
    const { status, stdout } = await this.#start(args);
    return status === 0 ? outputText(stdout) : undefined;
  }

  /** The records of a command that was given `-z`. */
  async records(args: readonly string[]): Promise<string[]> {
    return (await this.bytes(args)).toString().split("\0").slice(0, -1);
  }

  async bytes(args: readonly string[], input?: string | Buffer): Promise<Buffer> {
    return succeeded(args, await this.#start(args, input));
  }

  /** As `bytes`, but hands the output over as it comes. */
  async stream(args: readonly string[], input: string, take: (chunk: Buffer) => void): Promise<void> {
    succeeded(args, await this.#start(args, input, take));
  }

  /** The commit that a ref names, through annotated tags. */
  commitOf(ref: string): Promise<string | undefined> {
    return this.attempt(["rev-parse", "--verify", "--quiet", "--end-of-options", `${ref}^{commit}`]);
  }

  async isShallow(): Promise<boolean> {
    return (await this.run(["rev-parse", "--is-shallow-repository"])) === "true";
  }

  #start(
    args: readonly string[],
    input: string | Buffer = "",
    take?: (chunk: Buffer) => void,
  ): Promise<GitResult> {
    return new Promise((resolve, reject) => {
      const git = spawn("git", [...plainOutput, ...args], {
        cwd: this.#cwd,
        env: this.#env,
        windowsHide: true,
      });
      const stdout: Buffer[] = [];
      const stderr: Buffer[] = [];
      git.stdout.on("data", take ?? ((chunk: Buffer) => stdout.push(chunk)));
      git.stderr.on("data", (chunk: Buffer) => stderr.push(chunk));
      git.on("error", (error) =>
        reject(new StewardError(`Could not start git (${error.message}). Install git and put it on PATH.`)),
      );
      git.on("close", (status) =>
        resolve({ status, stdout: Buffer.concat(stdout), stderr: Buffer.concat(stderr).toString() }),
      );
      // Where git leaves before it has read its input, its exit status tells why.
      git.stdin.on("error", () => undefined).end(input);
    });
  }
}

function succeeded(args: readonly string[], { status, stdout, stderr }: GitResult): Buffer {
  if (status !== 0) throw new StewardError(`git ${args[0]} failed: ${stderr.trim()}`);
  return stdout;
}

function outputText(stdout: Buffer): string {
  return stdout.toString().replace(/\r?\n$/, "");
}
