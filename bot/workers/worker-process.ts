import { type ChildProcess, fork } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { StewardError } from "../../src/model/errors.ts";
import { plural } from "../../src/model/words.ts";
import type { BotConfig } from "../config.ts";
import { packageRoot } from "../package-root.ts";
import { lowerPriority, measureFolder, memoryOf } from "./footprint.ts";
import { type Question, type Questions, type Reply, type Request, sendable } from "./messages.ts";

/** What git and buf need. The app's key and secret, and Redis's password, stay out of the workers. */
const inherited =
  /^(PATH|HOME|USERPROFILE|SYSTEMROOT|LOCALAPPDATA|XDG_CACHE_HOME|(HTTPS?|NO|ALL)_PROXY|NODE_EXTRA_CA_CERTS|SSL_CERT_\w+|GIT_(SSL|CONFIG)_\w+|API_STEWARD_BUF|BUF_(TOKEN|CACHE_DIR)|NPM_CONFIG_REGISTRY)$/i;

const megabytes = (bytes: number): number => Math.ceil(bytes / 2 ** 20);

function overLimit(what: string, variable: string): StewardError {
  return new StewardError(
    `The check was stopped, as ${what}. Use the api-steward action for this repository, or ask the bot's ` +
      `operator to raise \`${variable}\`.`,
  );
}

/** A process that does one task at a time, and is killed, with all that it started, where it passes a limit. */
export class WorkerProcess {
  isAlive = true;
  readonly #child: ChildProcess;
  readonly #config: BotConfig;
  #lastWords = "";

  constructor(config: BotConfig, scratch: string) {
    this.#config = config;
    fs.mkdirSync(scratch, { recursive: true });
    const temp = fs.mkdtempSync(path.join(scratch, "worker-"));
    const env = Object.fromEntries(Object.entries(config.env).filter(([name]) => inherited.test(name)));
    this.#child = fork(path.join(packageRoot(), "dist", "bot-worker.js"), {
      cwd: temp,
      // The Actions toolkit chooses its proxy by GITHUB_API_URL.
      env: { ...env, TMPDIR: temp, TEMP: temp, GITHUB_API_URL: config.apiUrl },
      execArgv: [`--max-old-space-size=${megabytes(config.memoryLimitBytes)}`],
      stdio: ["ignore", "ignore", "pipe", "ipc"],
      // A process group of its own, which can be killed as one.
      detached: true,
    });
    this.#child.stderr?.on("data", (chunk) => (this.#lastWords = (this.#lastWords + chunk).slice(-8000)));
    this.#child.on("error", () => this.kill());
    this.#child.once("exit", () => this.kill());
    this.#child.once("close", () => fs.rm(temp, { recursive: true, force: true }, () => undefined));
    if (this.#child.pid) void lowerPriority(this.#child.pid);
  }

  memory(): Promise<number> {
    return memoryOf(this.#child.pid ?? 0);
  }

  async run(request: Request, questions?: Questions): Promise<Reply> {
    const { timeLimitMs, memoryLimitBytes, cacheBytes } = this.#config;
    const noMemory = overLimit(
      `it needed more than ${megabytes(memoryLimitBytes)} MB of memory`,
      "API_STEWARD_MEMORY_MB",
    );
    const noRoom = overLimit(`the clone grew past ${megabytes(cacheBytes)} MB`, "API_STEWARD_CLONES_MB");
    let verdict: StewardError | undefined;
    let isDone = false;
    const stop = (error: StewardError): void => {
      if (isDone) return;
      verdict ??= error;
      this.kill();
    };
    const timers = [
      setTimeout(
        () =>
          stop(
            overLimit(
              `it took more than ${plural(timeLimitMs / 1000, "second")}`,
              "API_STEWARD_TIMEOUT_SECONDS",
            ),
          ),
        timeLimitMs,
      ),
      setInterval(async () => (await this.memory()) > memoryLimitBytes && stop(noMemory), 200),
      setInterval(async () => (await measureFolder(request.folder)).bytes > cacheBytes && stop(noRoom), 1000),
    ];
    const reply = await new Promise<Reply | undefined>((resolve) => {
      const closed = (): void => resolve(undefined);
      const heard = (message: Reply | Question): void => {
        if ("question" in message) return void this.#answer(message, questions);
        this.#child.off("close", closed).off("message", heard);
        resolve(message);
      };
      this.#child.once("close", closed).on("message", heard);
      this.#child.send(request);
    });
    isDone = true;
    timers.forEach(clearTimeout);
    if (reply && !verdict) return reply;
    if (verdict || /out of memory|allocation failed/i.test(this.#lastWords)) throw verdict ?? noMemory;
    const crash = new Error(`The bot's worker ended (${this.#child.signalCode ?? this.#child.exitCode}).`);
    throw Object.assign(crash, { stack: this.#lastWords });
  }

  async #answer({ question }: Question, questions?: Questions): Promise<void> {
    const result = await Promise.resolve(questions?.[question]()).then(
      (value) => ({ value }),
      (error: unknown) => ({ error: sendable(error) }),
    );
    if (this.isAlive) this.#child.send({ answer: question, ...result });
  }

  kill(): void {
    if (!this.isAlive) return;
    this.isAlive = false;
    try {
      if (this.#child.pid) process.kill(-this.#child.pid, "SIGKILL");
    } catch {
      // Windows has no process groups.
      this.#child.kill("SIGKILL");
    }
  }
}
