import fs from "node:fs/promises";
import path from "node:path";
import { ConfigError } from "../src/model/errors.ts";
import type { BotConfig } from "./config.ts";
import type { Place } from "./jobs/place.ts";
import type { Metrics } from "./metrics.ts";
import { Postponed } from "./queue/retry.ts";
import { measureFolder } from "./workers/footprint.ts";

/** Each fetch leaves a pack, and git slows down as they pile up. A fresh shallow fetch is cheaper than a repack. */
const maxFiles = 1000;

const remove = (folder: string): Promise<void> =>
  fs.rm(folder, { recursive: true, force: true, maxRetries: 3 });

/** This instance's shallow clones. They are a cache: those used longest ago go when it is full. */
export class Clones {
  /** Least recently used first. */
  readonly #sizes = new Map<number, number>();
  readonly #busy = new Set<number>();

  private constructor(
    private readonly root: string,
    private readonly config: BotConfig,
    private readonly metrics: Metrics,
  ) {}

  static async open(config: BotConfig, metrics: Metrics): Promise<Clones> {
    const parent = config.cacheFolder;
    try {
      await fs.mkdir(parent, { recursive: true });
      for (const name of await fs.readdir(parent)) {
        const owner = /^api-steward-bot-(\d+)-\w{6}$/.exec(name)?.[1];
        // Left by an instance that was killed. Another user's is not ours to remove.
        if (owner && !isAnotherProcess(Number(owner)))
          await remove(path.join(parent, name)).catch(() => undefined);
      }
      return new Clones(
        await fs.mkdtemp(path.join(parent, `api-steward-bot-${process.pid}-`)),
        config,
        metrics,
      );
    } catch (error) {
      const cause = (error as NodeJS.ErrnoException).code;
      throw new ConfigError(
        `Could not keep clones in ${parent} (${cause}). Set API_STEWARD_CLONES_DIR to a writable folder.`,
      );
    }
  }

  /** For the workers' temporary files. */
  get scratch(): string {
    return path.join(this.root, "scratch");
  }

  /** One job has a clone at a time. The others go back to the queue, so no repository takes more than one worker. */
  async borrow<Result>({ id }: Place, work: (folder: string) => Promise<Result>): Promise<Result> {
    if (this.#busy.has(id)) throw new Postponed(this.config.settleMs * (0.2 + Math.random()));
    this.#busy.add(id);
    try {
      return await work(this.#folderOf(id));
    } finally {
      const { bytes, files } = await measureFolder(this.#folderOf(id));
      this.#sizes.delete(id);
      this.#sizes.set(id, bytes);
      if (files > maxFiles) await this.#evict(id);
      this.#busy.delete(id);
      await this.#trim();
    }
  }

  close(): Promise<void> {
    return remove(this.root);
  }

  async #trim(): Promise<void> {
    const total = (): number => [...this.#sizes.values()].reduce((sum, bytes) => sum + bytes, 0);
    for (const id of this.#sizes.keys()) {
      if (total() <= this.config.cacheBytes) break;
      if (!this.#busy.has(id)) await this.#evict(id);
    }
    this.metrics.cache.set(total());
  }

  async #evict(id: number): Promise<void> {
    this.#busy.add(id);
    this.#sizes.delete(id);
    await remove(this.#folderOf(id)).finally(() => this.#busy.delete(id));
  }

  #folderOf(id: number): string {
    return path.join(this.root, String(id));
  }
}

/** In a container, each start has the same process id as the last. */
function isAnotherProcess(pid: number): boolean {
  try {
    return pid !== process.pid && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "EPERM";
  }
}
