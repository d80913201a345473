import { DelayedError, Queue as BullQueue, Worker } from "bullmq";
import { Redis } from "ioredis";
import type { Logger } from "probot";
import { StewardError } from "../../src/model/errors.ts";
import type { Attempt, Job, Queue } from "./queue.ts";

const name = "api-steward";
/** BullMQ's name for the entries that a schedule makes. Each only adds its job, under the job's own key. */
const tick = "tick";
/** An instance that has been silent for this long has lost its jobs. */
const lockMs = 15_000;
/** Well within the ten seconds that GitHub waits. */
const commandTimeoutMs = 4000;

/** The queue that any number of instances share. */
export class RedisQueue implements Queue {
  readonly #queue: BullQueue<Job>;
  #worker?: { bull: Worker<Job>; connection: Redis };

  private constructor(
    private readonly url: string,
    readonly connection: Redis,
    private readonly log: Logger,
  ) {
    const defaultJobOptions = { removeOnComplete: true, removeOnFail: true };
    this.#queue = new BullQueue(name, { connection, defaultJobOptions });
    this.#queue.on("error", (error) => log.error({ cause: error.message }, "Redis cannot be reached"));
  }

  static async open(url: string, log: Logger): Promise<RedisQueue> {
    // Without Redis a webhook must fail, not wait: GitHub keeps failed deliveries, and they are asked for later.
    const options = { enableOfflineQueue: false, commandTimeout: commandTimeoutMs, lazyConnect: true };
    const connection = new Redis(url, options);
    let cause: string | undefined;
    connection.on("error", (error: NodeJS.ErrnoException) => (cause = error.code ?? error.message));
    await connection.connect().catch((error: Error) => {
      connection.disconnect();
      throw new StewardError(
        `Could not reach Redis at ${new URL(url).host} (${cause ?? error.message}). Correct REDIS_URL, or unset it.`,
      );
    });
    const queue = new RedisQueue(url, connection, log);
    await queue.#queue.waitUntilReady();
    return queue;
  }

  async add(job: Job, delay: number): Promise<void> {
    const deduplication = { id: job.key, keepLastIfActive: true };
    // BullMQ takes the jobs that have no priority first.
    await this.#queue.add(job.kind, job, { delay, deduplication, priority: job.isBackground ? 1 : 0 });
  }

  async repeat(job: Job, every: number): Promise<void> {
    const schedule = (): Promise<unknown> =>
      this.#queue.upsertJobScheduler(job.kind, { every }, { name: tick, data: job });
    await schedule();
    // Schedules live in Redis, which may come back from a restart without them.
    this.connection.on("ready", () =>
      schedule().catch(({ message: cause }: Error) =>
        this.log.error({ cause, kind: job.kind }, "Could not schedule a job"),
      ),
    );
  }

  start(concurrency: number, attempt: Attempt): void {
    const connection = new Redis(this.url, { maxRetriesPerRequest: null });
    const bull = new Worker<Job>(
      name,
      async (entry, token) => {
        if (entry.name === tick) return this.add(entry.data, 0);
        const again = await attempt(entry.data);
        if (!again) return;
        await entry.updateData(again.job);
        await entry.moveToDelayed(Date.now() + Math.ceil(again.delayMs), token);
        throw new DelayedError();
      },
      { connection, concurrency, lockDuration: lockMs, stalledInterval: lockMs / 3, maxStalledCount: 10 },
    );
    bull.on("error", (error) => this.log.error({ cause: error.message }, "The queue reported an error"));
    bull.on("stalled", (id) => this.log.warn({ id }, "Took over a job from an instance that went silent"));
    this.#worker = { bull, connection };
  }

  async size(): Promise<number> {
    const [jobs, schedules] = await Promise.all([
      this.#queue.getJobCountByTypes("waiting", "prioritized", "delayed", "active"),
      this.#queue.getJobSchedulersCount(),
    ]);
    // Each schedule keeps its next entry delayed.
    return Math.max(0, jobs - schedules);
  }

  async drain(): Promise<void> {
    await this.#worker?.bull.close();
  }

  async close(): Promise<void> {
    // Cut off, the jobs that still run lose their locks and go to another instance.
    this.#worker?.bull.close(true).catch(() => undefined);
    this.#worker?.connection.disconnect();
    await this.#queue.close();
    this.connection.disconnect();
  }
}
