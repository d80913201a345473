import type { AddressInfo } from "node:net";
import { setTimeout as sleep } from "node:timers/promises";
import { Clones } from "./clones.ts";
import type { BotConfig } from "./config.ts";
import { Followers } from "./consumers/followers.ts";
import { Index } from "./consumers/index.ts";
import { memoryTable, redisTable, type Table } from "./consumers/table.ts";
import { GitHubApp } from "./github-app.ts";
import type { Bot } from "./jobs/kind.ts";
import { jobKinds } from "./jobs/registry.ts";
import { Metrics } from "./metrics.ts";
import { MemoryQueue } from "./queue/memory.ts";
import type { Queue } from "./queue/queue.ts";
import { attemptJob } from "./queue/run.ts";
import { serve } from "./server.ts";
import { Workers } from "./workers/pool.ts";

interface RunningBot {
  url: string;
  /** Takes no more webhooks, and lets the jobs finish for as long as the configuration allows. */
  stop(): Promise<void>;
}

export async function startBot(config: BotConfig): Promise<RunningBot> {
  const metrics = new Metrics();
  const app = await GitHubApp.open(config, metrics);
  const { probot } = app;
  const { log } = probot;
  const clones = await Clones.open(config, metrics);
  const workers = new Workers(config, clones.scratch, metrics);
  let queue: Queue = new MemoryQueue();
  const bot: Bot = {
    ...{ config, app, clones, workers, log },
    enqueue: (kind, data) => queue.add(kind.jobFor(data), config.settleMs),
  };
  const release = async (): Promise<void> => {
    await queue.close();
    workers.close();
    await clones.close();
  };

  try {
    const redis =
      config.redisUrl && (await (await import("./queue/redis.ts")).RedisQueue.open(config.redisUrl, log));
    if (redis) queue = redis;
    const table = (name: string): Table => (redis ? redisTable(redis.connection, name) : memoryTable());
    bot.index = new Index(table("consumers"));
    bot.followers = new Followers(table("followers"), config);
    for (const kind of jobKinds) await kind.listen?.(probot, bot);
    for (const kind of jobKinds) if (kind.everyMs) await queue.repeat(kind.jobFor({}), kind.everyMs);
    const greeted = app.login().catch(({ message: cause }: Error) => {
      log.warn(
        { cause },
        `${config.apiUrl} did not confirm the app. Check APP_ID, the private key and GHE_HOST.`,
      );
    });
    await Promise.race([greeted, sleep(2000, undefined, { ref: false })]);
    const server = await serve({ config, probot, queue, metrics });
    // More jobs than workers, as a job also waits for GitHub.
    queue.start(config.workers * 2, (job) => attemptJob(job, jobKinds, bot, metrics));
    const host = config.host.includes(":") ? `[${config.host}]` : config.host;
    const url = `http://${host}:${(server.address() as AddressInfo).port}`;
    log.info(
      { url, queue: config.redisUrl ? "redis" : "memory", workers: config.workers },
      `Listening on ${url}`,
    );

    const stop = async (): Promise<void> => {
      log.info("Draining");
      const drained = new Promise((done) => server.close(done)).then(() => queue.drain());
      const idle = setInterval(() => server.closeIdleConnections(), 50);
      const isDrained = await Promise.race([
        drained.then(() => true),
        sleep(config.drainMs, false, { ref: false }),
      ]);
      clearInterval(idle);
      server.closeAllConnections();
      await release();
      if (isDrained) log.info("Stopped");
      else
        log.warn(`Stopped with jobs unfinished. ${config.redisUrl ? "They stay queued." : "They are lost."}`);
    };
    return { url, stop };
  } catch (error) {
    await release();
    throw error;
  }
}
