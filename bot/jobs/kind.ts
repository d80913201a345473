import type { Logger, Probot } from "probot";
import type { ZodType } from "zod";
import type { Clones } from "../clones.ts";
import type { BotConfig } from "../config.ts";
import type { Followers } from "../consumers/followers.ts";
import type { Index } from "../consumers/index.ts";
import type { GitHubApp } from "../github-app.ts";
import type { Job } from "../queue/queue.ts";
import type { Workers } from "../workers/pool.ts";

/** What every job has at hand. */
export interface Bot {
  config: BotConfig;
  app: GitHubApp;
  clones: Clones;
  workers: Workers;
  /** Both are absent in a single scan, which has nobody to tell. */
  index?: Index;
  followers?: Followers;
  log: Logger;
  enqueue<Data>(kind: JobKind<Data>, data: Data): Promise<void>;
}

export interface JobContext extends Bot {
  /** How many attempts have failed before this one. */
  failures: number;
}

interface Definition<Data> {
  /** It is stored with each job, as is the data. */
  name: string;
  /** Says what to look at, not what was seen: a burst leaves any one of its jobs to do the work of all. */
  data: ZodType<Data>;
  /** Jobs with one key run one at a time, and their bursts collapse. */
  key(data: Data): string;
  /** Turns events into jobs. A handler only enqueues: the webhook's answer waits for it. */
  listen?(probot: Probot, bot: Bot): void | Promise<void>;
  /** Runs it this often, with `{}` as its data, once over all instances. */
  everyMs?: number;
  /** Nobody waits for it, so it gives way to the other kinds. */
  isBackground?: boolean;
  /** May run twice, or be cut short anywhere. What it returns is logged. */
  run(data: Data, context: JobContext): Promise<object>;
}

export interface JobKind<Data> extends Definition<Data> {
  jobFor(data: Data): Job;
}

export function defineJob<Data>(kind: Definition<Data>): JobKind<Data> {
  return {
    ...kind,
    jobFor(given) {
      const data = kind.data.parse(given);
      const { name, isBackground } = kind;
      return { v: 1, kind: name, key: `${name}/${kind.key(data)}`, data, failures: 0, isBackground };
    },
  };
}
