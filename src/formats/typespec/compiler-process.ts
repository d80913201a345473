import { type ChildProcess, spawn } from "node:child_process";
import type { Socket } from "node:net";
import { StewardError } from "../../model/errors.ts";
import type { Host } from "../../workspace/host.ts";
import script from "./assets/compile.js?raw";
import describer from "./assets/describe.js?raw";

/** What assets/compile.js is asked to do. Paths are absolute, with forward slashes. */
export interface Job {
  /** The compiler's main module. */
  compiler: string;
  root: string;
  entry: string;
  cwd: string;
  scratch: string;
  emit: readonly string[];
  /** In place of the configured `output-dir`, and of single emitters' folders. */
  outputDir?: string;
  folders: Record<string, string>;
  /** The emitters that never look at what their folders hold now. */
  known: readonly string[];
  /** The project's own JavaScript, by path. */
  scripts: [string, string][];
  /** A node_modules folder to read in place of one that is not there. */
  borrowed?: { folder: string; as: string };
}

export type Answer = { kind: "file"; text: string } | { kind: "folder" | "missing" | "disk" };
type Message = { id: number; file: string } | { result: unknown } | { failure: string };

/** Loading the compiler takes longer than most compilations, so a process waits a little for the next. */
const idleMilliseconds = 3000;
const pools = new WeakMap<Host["env"], Map<string, CompilerProcess>>();

/** In a process of its own, an emitter cannot print into our output, change our folder or end our run. */
export function runCompiler(
  host: Host,
  job: Job,
  answer: (file: string) => Promise<Answer>,
): Promise<unknown> {
  const pool = pools.get(host.env) ?? new Map<string, CompilerProcess>();
  pools.set(host.env, pool);
  // Node never forgets a module, so other scripts need another process.
  const key = JSON.stringify([job.compiler, job.scripts]);
  const compiler = pool.get(key) ?? new CompilerProcess(host);
  pool.set(key, compiler);
  return compiler.run(job, answer);
}

class CompilerProcess {
  readonly #host: Host;
  #child?: ChildProcess;
  #queue: Promise<unknown> = Promise.resolve();
  #idle?: NodeJS.Timeout;

  constructor(host: Host) {
    this.#host = host;
  }

  run(job: Job, answer: (file: string) => Promise<Answer>): Promise<unknown> {
    const result = this.#queue.then(() => this.#run(job, answer));
    this.#queue = result.catch(() => undefined);
    return result;
  }

  async #run(job: Job, answer: (file: string) => Promise<Answer>): Promise<unknown> {
    clearTimeout(this.#idle);
    const child = this.#child?.connected ? this.#child : this.#start();
    const handles = [child, child.channel, child.stderr as Socket | null];
    for (const handle of handles) handle?.ref();
    let said = "";
    const listen = (chunk: Buffer): void => void (said = (said + chunk.toString()).slice(-2000));
    child.stderr?.on("data", listen);
    try {
      return await new Promise((resolve, reject) => {
        const fail = (cause: string): void =>
          reject(new StewardError(`TypeSpec failed: ${cause}. Run \`npx tsp compile\` to see more.`));
        child.on("message", (message: Message) => {
          if ("result" in message) resolve(message.result);
          else if ("failure" in message) fail(message.failure.replace(/\.?(\n[^]*)?$/, ""));
          else answer(message.file).then((it) => child.send({ id: message.id, answer: it }), reject);
        });
        child.on("error", ({ message }) => fail(message));
        child.on("close", (code, signal) =>
          fail(/^\w*Error\b.*/m.exec(said)?.[0] ?? `its process ended early (${signal ?? code})`),
        );
        child.send({ job, describer });
      });
    } catch (error) {
      // It may still be waiting for an answer.
      child.kill();
      this.#child = undefined;
      throw error;
    } finally {
      child.removeAllListeners("message").removeAllListeners("close").removeAllListeners("error");
      child.on("error", () => undefined).stderr?.off("data", listen);
      for (const handle of handles) handle?.unref();
      this.#idle = setTimeout(() => child.connected && child.disconnect(), idleMilliseconds).unref();
    }
  }

  #start(): ChildProcess {
    const { node, env } = this.#host;
    return (this.#child = spawn(node, ["--input-type=module", "--eval", script], {
      env,
      stdio: ["ignore", "ignore", "pipe", "ipc"],
    }));
  }
}
