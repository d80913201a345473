/**
 * A job as it is stored. During an upgrade, instances of two versions share one Redis: add optional fields, or raise
 * `v` and still read this one.
 */
export interface Job {
  v: 1;
  kind: string;
  /** Of the jobs with one key, one runs at a time and one waits. Any further ones are dropped. */
  key: string;
  data: unknown;
  failures: number;
  /** It starts only while no other job is due. */
  isBackground?: boolean;
}

/** Where an attempt did not finish a job. It keeps its key meanwhile. */
export interface Again {
  job: Job;
  delayMs: number;
}

/** Never rejects. */
export type Attempt = (job: Job) => Promise<Again | undefined>;

export interface Queue {
  add(job: Job, delayMs: number): Promise<void>;
  /** Adds the job now and then: once each time, however many instances ask. */
  repeat(job: Job, everyMs: number): Promise<void>;
  start(concurrency: number, attempt: Attempt): void;
  /** How many jobs wait or run. */
  size(): Promise<number>;
  /** Finishes whatever another instance could not take over. */
  drain(): Promise<void>;
  close(): Promise<void>;
}
