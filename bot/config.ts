import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseEnv } from "node:util";
import { ConfigError, StewardError } from "../src/model/errors.ts";
import type { Host } from "../src/workspace/host.ts";
import { decodeText } from "../src/workspace/text.ts";

type Env = Host["env"];

const logLevels = ["trace", "debug", "info", "warn", "error", "fatal", "silent"] as const;
const megabyte = 2 ** 20;

export interface BotConfig {
  /** Probot finds the private key in it. */
  env: Env;
  appId: number;
  secret: string;
  host: string;
  port: number;
  webhookPath: string;
  serverUrl: string;
  apiUrl: string;
  redisUrl?: string;
  logLevel: (typeof logLevels)[number];
  workers: number;
  timeLimitMs: number;
  memoryLimitBytes: number;
  cacheFolder: string;
  cacheBytes: number;
  allowHosts?: string[];
  /** Those whose catalogs and contracts may be quoted in a public repository. */
  publicHosts: string[];
  drainMs: number;
  /** How long a job waits for the rest of its burst, and the first pause before it is tried again. */
  settleMs: number;
}

/** The environment, over the `.env` that Probot's set-up writes. */
export function withDotEnv(env: Env, folder: string): Env {
  const file = path.join(folder, ".env");
  const isThere = fs.statSync(file, { throwIfNoEntry: false })?.isFile();
  return { ...(isThere ? parseEnv(decodeText(fs.readFileSync(file))) : {}), ...env };
}

export function readConfig(env: Env): BotConfig {
  const missing = ["APP_ID", "WEBHOOK_SECRET"].filter((name) => !env[name]?.trim());
  if (missing.length > 0) {
    const why = missing.includes("WEBHOOK_SECRET")
      ? ": without its secret, anyone could send the bot events"
      : "";
    throw new ConfigError(
      `${missing.join(" and ")} must be set, as in the GitHub App's settings${why}. ` +
        "To register an app, run `api-steward bot --setup`.",
    );
  }
  const server = env.GHE_HOST && `${oneOf(env, "GHE_PROTOCOL", ["https", "http"])}://${env.GHE_HOST}`;
  if (server && !(URL.canParse(server) && new URL(server).pathname === "/"))
    throw new ConfigError(`GHE_HOST is \`${env.GHE_HOST}\`. Give a host, such as github.example.com.`);
  // It may hold a password, so it is not shown.
  if (env.REDIS_URL && !(/^rediss?:\/\//.test(env.REDIS_URL) && URL.canParse(env.REDIS_URL)))
    throw new ConfigError("REDIS_URL is no URL of Redis. Give one such as redis://localhost:6379.");
  return {
    env,
    appId: whole(env, "APP_ID", 0),
    secret: env.WEBHOOK_SECRET ?? "",
    ...readAddress(env),
    webhookPath: (env.WEBHOOK_PATH || "/api/github/webhooks").replace(/^\/?/, "/"),
    serverUrl: server ? new URL(server).origin : "https://github.com",
    apiUrl: server ? `${new URL(server).origin}/api/v3` : "https://api.github.com",
    redisUrl: env.REDIS_URL || undefined,
    logLevel: oneOf(env, "LOG_LEVEL", logLevels, "info"),
    // With one, a repository that uses up its time would hold up all the others.
    workers: whole(env, "API_STEWARD_WORKERS", Math.max(2, Math.min(os.availableParallelism(), 8))),
    timeLimitMs: whole(env, "API_STEWARD_TIMEOUT_SECONDS", 180, 1, 3000) * 1000,
    memoryLimitBytes: whole(env, "API_STEWARD_MEMORY_MB", 2048, 128) * megabyte,
    cacheFolder: path.resolve(env.API_STEWARD_CLONES_DIR || os.tmpdir()),
    cacheBytes: whole(env, "API_STEWARD_CLONES_MB", 5120) * megabyte,
    allowHosts: env.API_STEWARD_ALLOW_HOSTS?.split(/[\s,]+/).filter(Boolean),
    publicHosts: env.API_STEWARD_PUBLIC_HOSTS?.split(/[\s,]+/).filter(Boolean) ?? [],
    drainMs: whole(env, "API_STEWARD_DRAIN_SECONDS", 25, 0, 3600) * 1000,
    settleMs: 1000,
  };
}

type Address = Pick<BotConfig, "host" | "port">;

export function readAddress(env: Env): Address {
  return { host: env.HOST || "localhost", port: whole(env, "PORT", 3000, 0, 65_535) };
}

export function cannotListen({ host, port }: Address, { code }: NodeJS.ErrnoException): never {
  throw new StewardError(`Could not listen on ${host}:${port} (${code}). Set HOST and PORT.`);
}

function whole(env: Env, name: string, fallback: number, least = 1, most = Number.MAX_SAFE_INTEGER): number {
  const text = env[name]?.trim();
  if (!text) return fallback;
  if (/^\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
  throw new ConfigError(`${name} is \`${text}\`. Give a whole number ${range}.`);
}

function oneOf<const Choice extends string>(
  env: Env,
  name: string,
  choices: readonly [Choice, ...Choice[]],
  fallback: Choice = choices[0],
): Choice {
  const text = env[name]?.trim().toLowerCase();
  const choice = text ? choices.find((candidate) => candidate === text) : fallback;
  if (choice) return choice;
  throw new ConfigError(`${name} is \`${env[name]}\`. Use one of: ${choices.join(", ")}.`);
}
