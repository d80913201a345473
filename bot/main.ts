import { once } from "node:events";
import { readConfig, withDotEnv } from "./config.ts";
import type { ScanResult } from "./scan-once.ts";

interface BotOptions {
  setup?: boolean;
  quiet?: boolean;
  verbose?: boolean;
  json?: boolean;
}

/** Serves until a signal comes, and then drains. A second signal ends it at once. */
export async function runBot({ setup, quiet, verbose }: BotOptions): Promise<void> {
  const env = withDotEnv(process.env, process.cwd());
  if (setup) return (await import("./setup.ts")).serveSetup(env);
  const config = readConfig(env);
  if (quiet || verbose) config.logLevel = verbose ? "debug" : "warn";

  const bot = await (await import("./start.ts")).startBot(config);
  const waiting = new AbortController();
  await Promise.race(["SIGTERM", "SIGINT"].map((name) => once(process, name, { signal: waiting.signal })));
  waiting.abort();
  await bot.stop();
  // A job that was cut short may still wait for GitHub or Redis.
  setTimeout(() => process.exit(), 500).unref();
}

export async function runScan({ verbose, json }: BotOptions): Promise<ScanResult> {
  // No webhook is received, so its secret is not asked for.
  const config = readConfig({ ...withDotEnv(process.env, process.cwd()), WEBHOOK_SECRET: "unused" });
  config.logLevel = verbose && !json ? "debug" : "silent";
  return (await import("./scan-once.ts")).scanOnce(config);
}
