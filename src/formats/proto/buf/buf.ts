import { execFile } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { StewardError } from "../../../model/errors.ts";
import type { Host } from "../../../workspace/host.ts";

/** One line of buf's `--error-format json`. */
export interface Annotation {
  /** A file's import name. */
  path?: string;
  start_line?: number;
  start_column?: number;
  type: string;
  message: string;
}

/** buf ran and gave up, for a reason that is not in the schemas. */
export class BufFailure extends StewardError {}

const foundSomething = 100;

/** Runs buf for one check, a few processes at a time, on files in a temporary folder. */
export class Buf {
  readonly #host: Host;
  readonly #running = new Set<Promise<unknown>>();
  #program?: Promise<string>;
  #scratch?: string;
  #folders = 0;
  #closed = false;

  constructor(host: Host) {
    this.#host = host;
  }

  /** Writes files into a new temporary folder, and returns its path. */
  stage(files: Iterable<readonly [string, string | Uint8Array]>): string {
    this.#assertOpen();
    this.#scratch ??= mkdtempSync(join(tmpdir(), "api-steward-"));
    const folder = join(this.#scratch, String(this.#folders++));
    mkdirSync(folder);
    for (const [name, content] of files) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    return folder;
  }

  /** Runs a command that reports on schemas. An empty list means that it passed. */
  async annotations(args: readonly string[], cwd: string): Promise<Annotation[]> {
    const { code, stdout, stderr } = await this.#run([...args, "--error-format=json"], cwd);
    if (code === 0) return [];
    const lines = `${stdout}\n${stderr}`.split("\n").filter((line) => /^\{.*\}\s*$/.test(line));
    if (code !== foundSomething || lines.length === 0) throw failure(code, stderr);
    return lines.map((line) => {
      const annotation = JSON.parse(line) as Annotation;
      return { ...annotation, path: annotation.path?.replaceAll("\\", "/") };
    });
  }

  async output(args: readonly string[]): Promise<string> {
    const { code, stdout, stderr } = await this.#run(args, this.stage([]));
    if (code !== 0) throw failure(code, stderr);
    return stdout;
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#running);
    if (this.#scratch) rmSync(this.#scratch, { recursive: true, force: true });
  }

  /** Work that was begun ahead of need may outlive the check. */
  #assertOpen(): void {
    if (this.#closed) throw new StewardError("The check has ended.");
  }

  async #run(args: readonly string[], cwd: string): Promise<Exit> {
    const program = await (this.#program ??= this.#host.findBuf());
    while (this.#running.size >= Math.max(availableParallelism(), 2)) await Promise.race(this.#running);
    this.#assertOpen();
    const exit = start(program, [...args, "--log-format=text"], cwd, this.#environment());
    const settled: Promise<unknown> = exit.catch(() => undefined).then(() => this.#running.delete(settled));
    this.#running.add(settled);
    return exit;
  }

  #environment(): Host["env"] {
    // buf lives for a moment, and spends a quarter of it collecting garbage unless told not to.
    const defaults = { HOME: this.#scratch, GOGC: "400", GOMEMLIMIT: "2GiB" };
    const env: Record<string, string | undefined> = { ...defaults, ...this.#host.env };
    // buf sends a bare token to any registry, and a pull request can name its own in buf.lock.
    if (env.BUF_TOKEN && !env.BUF_TOKEN.includes("@")) env.BUF_TOKEN += "@buf.build";
    return env;
  }
}

interface Exit {
  /** The exit code, or the signal that ended it. */
  code: number | string;
  stdout: string;
  stderr: string;
}

function start(program: string, args: string[], cwd: string, env: Host["env"]): Promise<Exit> {
  return new Promise((resolve, reject) => {
    execFile(program, args, { cwd, env, maxBuffer: Infinity }, (error, stdout, stderr) => {
      if (typeof error?.code !== "string") {
        return resolve({ code: error ? (error.code ?? error.signal ?? 1) : 0, stdout, stderr });
      }
      const cure = "Install buf again, or set API_STEWARD_BUF to one that works.";
      reject(new StewardError(`buf could not be started from ${program} (${error.code}). ${cure}`));
    });
  });
}

function failure(code: Exit["code"], stderr: string): BufFailure {
  const said = stderr.slice(Math.max(stderr.indexOf("Failure: "), 0)).replace("Failure: ", "");
  return new BufFailure(said.replace(/\s+/g, " ").trim().replace(/\.$/, "") || `it ended with ${code}`);
}
