import fs from "node:fs/promises";
import type { BotConfig } from "../config.ts";
import type { Metrics } from "../metrics.ts";
import { Postponed } from "../queue/retry.ts";
import { type Questions, received, type Reply } from "./messages.ts";
import type { tasks } from "./tasks.ts";
import { WorkerProcess } from "./worker-process.ts";

type Tasks = typeof tasks;

/** The processes that fetch and analyse. They stay between tasks, as a warm one is much faster. */
export class Workers {
  readonly #all = new Set<WorkerProcess>();
  readonly #idle: WorkerProcess[] = [];
  readonly #waiting: (() => void)[] = [];
  #free: number;
  #isClosed = false;

  constructor(
    private readonly config: BotConfig,
    private readonly scratch: string,
    private readonly metrics: Metrics,
  ) {
    this.#free = config.workers;
    // Starting a process holds up the event loop, so it is done before any webhook waits.
    this.#idle.push(...Array.from({ length: config.workers }, () => this.#take()));
  }

  /** Throws a StewardError where the repository is at fault or passes a limit, and else what may pass. */
  async run<Name extends keyof Tasks>(
    task: Name,
    folder: string,
    input: Parameters<Tasks[Name]>[0],
    questions?: Questions,
  ): Promise<Awaited<ReturnType<Tasks[Name]>>> {
    if (this.#free > 0) this.#free--;
    else await new Promise<void>((resolve) => this.#waiting.push(resolve));
    let worker: WorkerProcess | undefined;
    let reply: Reply | undefined;
    try {
      worker = this.#take();
      reply = await worker.run({ task, folder, input }, questions);
      this.metrics.requests.inc(reply.requests);
      if ("error" in reply) throw received(reply.error);
      return reply.output as Awaited<ReturnType<Tasks[Name]>>;
    } catch (error) {
      // Git may have been cut short, and left a lock or half a history.
      const isSound = reply && "error" in reply && (reply.error.final ?? reply.error.request);
      if (!isSound) await fs.rm(folder, { recursive: true, force: true, maxRetries: 3 });
      throw this.#isClosed ? new Postponed(0) : error;
    } finally {
      if (worker) await this.#giveBack(worker);
      const next = this.#waiting.shift();
      if (next) next();
      else this.#free++;
    }
  }

  close(): void {
    this.#isClosed = true;
    for (const worker of this.#all) worker.kill();
  }

  #take(): WorkerProcess {
    if (this.#isClosed) throw new Postponed(0);
    for (let worker = this.#idle.pop(); worker; worker = this.#idle.pop()) {
      if (worker.isAlive) return worker;
      this.#all.delete(worker);
    }
    const worker = new WorkerProcess(this.config, this.scratch);
    this.#all.add(worker);
    return worker;
  }

  async #giveBack(worker: WorkerProcess): Promise<void> {
    // What one repository left in memory must not count against the next.
    if ((await worker.memory()) > this.config.memoryLimitBytes / 4) worker.kill();
    this.#idle.push(worker);
  }
}
