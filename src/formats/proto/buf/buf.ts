import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism, tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { StewardError } from "../../../model/errors.ts";
import type { FormatContext } from "../../format.ts";
import { type Exit, type Launcher, launcherFor } from "./launcher.ts";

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
  readonly #context: FormatContext;
  readonly #running = new Set<Promise<unknown>>();
  #launcher?: Promise<Launcher>;
  #scratch?: string;
  #folders = 0;
  #closed = false;

  constructor(context: FormatContext) {
    this.#context = context;
  }

  /** Writes files into a new temporary folder, and returns its path. */
  stage(files: Iterable<readonly [string, string | Uint8Array]>): string {
    const folder = join(this.#stagingFolder(), String(this.#folders++));
    mkdirSync(folder, { recursive: true });
    for (const [name, content] of files) {
      mkdirSync(dirname(join(folder, name)), { recursive: true });
      writeFileSync(join(folder, name), content);
    }
    return folder;
  }

  /** Runs a command that reports on schemas. An empty list means that it passed. */
  async annotations(args: readonly string[], cwd: string): Promise<Annotation[]> {
    return annotationsOf(await this.#run([...args, "--error-format=json"], cwd));
  }

  /** The image comes by standard output, so that a container needs no folder to write to. */
  async build(folder: string): Promise<{ image: Uint8Array; errors: Annotation[] }> {
    const exit = await this.#run(["build", "--output=-", "--error-format=json"], folder);
    if (exit.code === 0 && exit.stdout.length === 0) throw new BufFailure("it wrote no image");
    return { image: exit.stdout, errors: annotationsOf(exit) };
  }

  async output(args: readonly string[]): Promise<string> {
    const { code, stdout, stderr } = await this.#run(args, this.stage([]));
    if (code !== 0) throw failure(code, stderr);
    return String(stdout);
  }

  async close(): Promise<void> {
    this.#closed = true;
    await Promise.all(this.#running);
    if (this.#scratch) rmSync(this.#scratch, { recursive: true, force: true });
  }

  /** One level down, since a container's user could not enter the temporary folder itself. */
  #stagingFolder(): string {
    this.#assertOpen();
    return join((this.#scratch ??= mkdtempSync(resolve(tmpdir(), "api-steward-"))), "files");
  }

  /** Work that was begun ahead of need may outlive the check. */
  #assertOpen(): void {
    if (this.#closed) throw new StewardError("The check has ended.");
  }

  async #run(args: readonly string[], cwd: string): Promise<Exit> {
    const launch = await (this.#launcher ??= launcherFor(this.#context, this.#stagingFolder()));
    while (this.#running.size >= Math.max(availableParallelism(), 2)) await Promise.race(this.#running);
    this.#assertOpen();
    const exit = launch([...args, "--log-format=text"], cwd);
    const settled: Promise<unknown> = exit.catch(() => undefined).then(() => this.#running.delete(settled));
    this.#running.add(settled);
    return exit;
  }
}

function annotationsOf({ code, stdout, stderr }: Exit): Annotation[] {
  if (code === 0) return [];
  const annotations = `${stdout}\n${stderr}`.split("\n").flatMap((line) => annotationIn(line) ?? []);
  if (code !== foundSomething || annotations.length === 0) throw failure(code, stderr);
  return annotations;
}

/** What a plugin logs comes out among buf's own lines, and may be JSON too. */
function annotationIn(line: string): Annotation | undefined {
  try {
    const annotation = JSON.parse(line) as Annotation;
    if (typeof annotation.type !== "string" || typeof annotation.message !== "string") return undefined;
    return { ...annotation, path: annotation.path?.replaceAll("\\", "/") };
  } catch {
    return undefined;
  }
}

function failure(code: Exit["code"], stderr: string): StewardError {
  // buf's own message quotes the token.
  if (/^Failure: (invalid token|token cannot)/m.test(stderr)) {
    return new StewardError("buf cannot read BUF_TOKEN. Set it to TOKEN, or to TOKEN@HOST,TOKEN@HOST.");
  }
  const said = stderr.slice(Math.max(stderr.indexOf("Failure: "), 0)).replace("Failure: ", "");
  return new BufFailure(said.replace(/\s+/g, " ").trim().replace(/\.$/, "") || `it ended with ${code}`);
}
