import { Clones } from "./clones.ts";
import type { BotConfig } from "./config.ts";
import { GitHubApp } from "./github-app.ts";
import type { Bot, JobKind } from "./jobs/kind.ts";
import { scanInstallationJob, scanJob } from "./jobs/scan.ts";
import { type RepositoryScan, scanRepositoryJob } from "./jobs/scan-repository.ts";
import { Metrics } from "./metrics.ts";
import { MemoryQueue } from "./queue/memory.ts";
import { attemptJob } from "./queue/run.ts";
import { Workers } from "./workers/pool.ts";

/** A command must end, and the next scan makes up for it. */
const maxAttempts = 3;

export interface ScanResult {
  ok: boolean;
  /** Those for which there is something to say. */
  repositories: RepositoryScan[];
  /** Why installations, or their repositories, could not be listed. */
  errors: string[];
}

/** Runs the daily scan's own jobs to their end, with no server and no Redis. */
export async function scanOnce(config: BotConfig): Promise<ScanResult> {
  const metrics = new Metrics();
  const app = await GitHubApp.open(config, metrics);
  const clones = await Clones.open(config, metrics);
  const workers = new Workers(config, clones.scratch, metrics);
  const queue = new MemoryQueue();
  const bot: Bot = {
    ...{ config, app, clones, workers, log: app.probot.log },
    enqueue: (kind, data) => queue.add(kind.jobFor(data), 0),
  };

  // By job, so that a later attempt replaces an earlier one.
  const scans = new Map<string, RepositoryScan>();
  const errors = new Map<string, string>();
  const recorded = <Data>(kind: JobKind<Data>, nameOf?: (data: Data) => string): JobKind<Data> => ({
    ...kind,
    async run(data, context) {
      const [{ key }, repository] = [kind.jobFor(data), nameOf?.(data)];
      try {
        const result = await kind.run(data, context);
        errors.delete(key);
        if (repository) scans.set(key, { repository, ...result });
        return result;
      } catch (error) {
        const { message } = error as Error;
        if (repository) scans.set(key, { repository, error: message });
        else errors.set(key, `${key} failed at ${config.apiUrl}: ${message}`);
        throw error;
      }
    },
  });
  const kinds: JobKind<unknown>[] = [
    recorded(scanJob),
    recorded(scanInstallationJob),
    recorded(scanRepositoryJob, ({ place }) => `${place.owner}/${place.repo}`),
  ];
  try {
    await bot.enqueue(scanJob, {});
    queue.start(config.workers * 2, async (job) => {
      const again = await attemptJob(job, kinds, bot, metrics);
      return again && again.job.failures < maxAttempts ? again : undefined;
    });
    await queue.drain();
  } finally {
    await queue.close();
    workers.close();
    await clones.close();
  }

  const repositories = [...scans.values()]
    .filter(({ error, outcomes = [], warnings = [] }) => error ?? outcomes.length + warnings.length > 0)
    .sort((a, b) => (a.repository < b.repository ? -1 : 1));
  const hasFailed = ({ error, outcomes }: RepositoryScan): unknown =>
    error ?? outcomes?.some(({ status }) => status === "failed");
  return {
    ok: errors.size === 0 && !repositories.some(hasFailed),
    repositories,
    errors: [...errors.values()],
  };
}
