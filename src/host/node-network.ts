import os from "node:os";
import path from "node:path";
import { setTimeout as wait } from "node:timers/promises";
import type { ProxyAgent } from "undici";
import { remember } from "../model/memo.ts";
import type { Host } from "../workspace/host.ts";
import type { Network } from "../workspace/network.ts";

type Env = Host["env"];

/** An agent holds the open tunnels. With one for each request, the bot would make a new tunnel every time. */
const agents = new Map<string, ProxyAgent>();

/** The network of a user's own machine or runner: any host, their proxy, and their cache. */
export function createNetwork(env: Env, overrides: Partial<Network> = {}): Network {
  return {
    env,
    fetch: (url, init) => fetchThroughProxy(env, url, init),
    allows: () => true,
    cache: { folder: path.join(cacheFolder(env), "catalogs"), maxAgeSeconds: 300 },
    timeoutSeconds: 10,
    now: Date.now,
    wait,
    progress: () => undefined,
    ...overrides,
  };
}

function cacheFolder(env: Env): string {
  const usual = env.XDG_CACHE_HOME || env.LOCALAPPDATA || path.join(env.HOME || os.homedir(), ".cache");
  return env.API_STEWARD_CACHE || path.join(usual, "api-steward");
}

/** Node's own `fetch` takes no notice of the proxy variables. */
async function fetchThroughProxy(env: Env, url: URL, init: RequestInit): Promise<Response> {
  const proxy = proxyFor(env, url);
  if (proxy === undefined) return fetch(url, init);
  const { default: undici } = await import("undici");
  const dispatcher = remember(
    agents,
    proxy,
    () => new undici.ProxyAgent(proxy.includes("://") ? proxy : `http://${proxy}`),
  );
  // The same API as Node's, under declarations of its own.
  return (undici.fetch as unknown as (url: URL, init: object) => Promise<Response>)(url, {
    ...init,
    dispatcher,
  });
}

function proxyFor(env: Env, { protocol, host, hostname }: URL): string | undefined {
  const variable = (name: string): string | undefined => env[name] || env[name.toUpperCase()] || undefined;
  const isExempt = (variable("no_proxy") ?? "")
    .toLowerCase()
    .split(/[\s,]+/)
    .map((entry) => entry.replace(/^\*?\./, ""))
    .some(
      (entry) =>
        entry === "*" || (entry && [host, hostname].some((name) => `.${name}`.endsWith(`.${entry}`))),
    );
  return isExempt ? undefined : variable(protocol === "https:" ? "https_proxy" : "http_proxy");
}
