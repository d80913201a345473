// Operators' deployments, probes and dashboards hold these names. Add to the lists, and take nothing out.
import fs from "node:fs";
import type { AddressInfo } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { readConfig } from "../../bot/config.ts";
import { GitHubApp } from "../../bot/github-app.ts";
import { Metrics } from "../../bot/metrics.ts";
import { MemoryQueue } from "../../bot/queue/memory.ts";
import { serve } from "../../bot/server.ts";
import { GitHub } from "../support/github/server.ts";
import { Folder } from "../support/repo.ts";
import { botEnv } from "./support/bot.ts";

const variables = [
  "API_STEWARD_ALLOW_HOSTS",
  "API_STEWARD_CLONES_DIR",
  "API_STEWARD_CLONES_MB",
  "API_STEWARD_DRAIN_SECONDS",
  "API_STEWARD_MEMORY_MB",
  "API_STEWARD_PUBLIC_HOSTS",
  "API_STEWARD_TIMEOUT_SECONDS",
  "API_STEWARD_WORKERS",
  "APP_ID",
  "GHE_HOST",
  "GHE_PROTOCOL",
  "HOST",
  "LOG_LEVEL",
  "PORT",
  "PRIVATE_KEY",
  "PRIVATE_KEY_PATH",
  "REDIS_URL",
  "WEBHOOK_PATH",
  "WEBHOOK_SECRET",
];
const series = {
  api_steward_webhook_seconds: ["histogram", "status"],
  api_steward_job_seconds: ["histogram", "kind", "outcome"],
  api_steward_github_requests_total: ["counter"],
  api_steward_queue_jobs: ["gauge"],
  api_steward_cache_bytes: ["gauge"],
};
const probes = ["/healthz", "/ping", "/readyz", "/metrics"];
const webhookPaths = ["/api/github/webhooks", "/"];

test("the bot's variables, metrics and routes only grow, and its page names each", async () => {
  const github = await GitHub.start();
  const read = new Set<string>();
  const env = new Proxy<Record<string, string | undefined>>(
    { ...botEnv(github, new Folder()), LOG_LEVEL: "silent" },
    { get: (values, name: string) => read.add(name) && values[name] },
  );
  const [config, metrics] = [readConfig(env), new Metrics()];
  const { probot } = await GitHubApp.open(config, metrics);
  expect(
    [...read].filter((name) => !/^(API_STEWARD_CACHE|XDG_CACHE_HOME|LOCALAPPDATA|HOME)$/.test(name)).sort(),
  ).toEqual(variables);

  const own = metrics.registry.getMetricsAsArray().filter(({ name }) => name.startsWith("api_steward_"));
  const described = own.map(({ name, type, labelNames }: any) => [name, [type, ...labelNames]]);
  expect(Object.fromEntries(described)).toEqual(series);

  const server = await serve({ config, probot, queue: new MemoryQueue(), metrics });
  onTestFinished(() => void server.close());
  const url = `http://127.0.0.1:${(server.address() as AddressInfo).port}`;
  const push = github.app.requestFor({ name: "push", payload: {} });
  for (const path of probes) expect([path, (await fetch(url + path)).status]).toEqual([path, 200]);
  for (const path of webhookPaths)
    expect([path, (await fetch(url + path, push)).status]).toEqual([path, 200]);

  const page = fs.readFileSync("docs/bot.md", "utf8");
  const names = [...variables, ...Object.keys(series), ...probes, ...webhookPaths];
  expect(names.filter((name) => !page.includes(`\`${name}\``))).toEqual([]);
});
