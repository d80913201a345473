import { EventEmitter, once } from "node:events";
import type { Attempt, Job, Queue } from "./queue.ts";

interface Entry {
  job: Job;
  timer?: NodeJS.Timeout;
  isRunning?: boolean;
  /** What came while it ran, and so may have been missed. */
  next?: { job: Job; delayMs: number };
}

/** The queue of a single instance. */
export class MemoryQueue implements Queue {
  readonly #entries = new Map<string, Entry>();
  readonly #due: Entry[] = [];
  readonly #dueInBackground: Entry[] = [];
  readonly #repeats: NodeJS.Timeout[] = [];
  readonly #events = new EventEmitter();
  #attempt?: Attempt;
  #free = 0;
  #isClosed = false;

  async add(job: Job, delayMs: number): Promise<void> {
    const entry = this.#entries.get(job.key);
    if (!entry) this.#schedule({ job }, delayMs);
    else if (entry.isRunning) entry.next = { job, delayMs };
  }

  async repeat(job: Job, everyMs: number): Promise<void> {
    // Nothing tells when it last ran, so it also runs at each start.
    await this.add(job, 0);
    this.#repeats.push(setInterval(() => void this.add(job, 0), everyMs));
  }

  start(concurrency: number, attempt: Attempt): void {
    this.#free = concurrency;
    this.#attempt = attempt;
    this.#pump();
  }

  async size(): Promise<number> {
    return this.#entries.size;
  }

  async drain(): Promise<void> {
    this.#repeats.forEach(clearInterval);
    if (this.#entries.size > 0) await once(this.#events, "empty");
  }

  async close(): Promise<void> {
    this.#isClosed = true;
    this.#repeats.forEach(clearInterval);
    for (const { timer } of this.#entries.values()) clearTimeout(timer);
  }

  #schedule(entry: Entry, delayMs: number): void {
    if (this.#isClosed) return;
    this.#entries.set(entry.job.key, entry);
    entry.timer = setTimeout(() => {
      (entry.job.isBackground ? this.#dueInBackground : this.#due).push(entry);
      this.#pump();
    }, delayMs);
  }

  #pump(): void {
    while (this.#attempt && !this.#isClosed && this.#free > 0) {
      const entry = this.#due.shift() ?? this.#dueInBackground.shift();
      if (!entry) return;
      void this.#run(entry, this.#attempt);
    }
  }

  async #run(entry: Entry, attempt: Attempt): Promise<void> {
    this.#free--;
    entry.isRunning = true;
    const following = (await attempt(entry.job)) ?? entry.next;
    this.#free++;
    this.#entries.delete(entry.job.key);
    if (following) this.#schedule({ job: following.job }, following.delayMs);
    if (this.#entries.size === 0) this.#events.emit("empty");
    this.#pump();
  }
}
