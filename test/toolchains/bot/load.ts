// 200 deliveries over 50 pull requests, for the test and the benchmark alike.
import { spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import { json } from "node:stream/consumers";
import { expect } from "vitest";
import { api, invoices, orders } from "../../actions/support/apis.ts";
import {
  botComments,
  botEnv,
  checksOf,
  detached,
  freePort,
  metric,
  spawnBot,
  tether,
  until,
} from "../../bot/support/bot.ts";
import type { Webhook } from "../../support/github/app.ts";
import { Refusal } from "../../support/github/operation.ts";
import { GitHub } from "../../support/github/server.ts";
import { pullRequestHook } from "../../support/github/webhooks.ts";
import { Folder } from "../../support/repo.ts";

function seededRandom() {
  let state = 20_261;
  return () => (state = (state * 48_271) % 2_147_483_647) / 2_147_483_647;
}

export async function startRedis(port?: number) {
  port ??= await freePort();
  const args = ["--bind", "127.0.0.1", "--port", String(port), "--save", ""];
  const server = spawn("redis-server", args, { cwd: new Folder().dir, detached });
  let log = "";
  server.stdout.on("data", (chunk) => (log += chunk));
  await once(server, "spawn");
  void tether(server);
  await until(() => log.includes("Ready to accept"));
  return { url: `redis://127.0.0.1:${port}`, port, server };
}

/** Each pull request has had two heads, and only one of them breaks. Each event comes twice, in any order. */
export async function prepareLoad() {
  const github = await GitHub.start();
  const random = seededRandom();
  const hooks: Webhook[] = [];
  const pulls = Array.from({ length: 10 }).flatMap((_, index) => {
    const repo = github.createRepo(
      { ...api(invoices, "a", "b"), ...api(orders, "a") },
      `org-${index % 5}/apis-${index}`,
    );
    repo.installation = 1 + (index % 5);
    return [0, 1, 2, 3, 4].map((turn) => {
      const breaks = (index + turn) % 2 === 0;
      const [broken, kept] = [api(invoices, "a", `new${turn}`), api(invoices, "a", "b", `new${turn}`)];
      const pull = repo.propose(breaks ? kept : broken);
      const first = pull.head;
      hooks.push({ ...pullRequestHook(pull), guid: `${index}-${turn}-opened` });
      hooks.push({
        ...pullRequestHook(pull.push(breaks ? broken : kept), "synchronize"),
        guid: `${index}-${turn}-pushed`,
      });
      return { pull, first, breaks };
    });
  });
  const deliveries = [...hooks, ...hooks]
    .map((hook) => ({ hook, order: random() }))
    .sort((first, second) => first.order - second.order);

  /** 50 a second, to each server in turn. Returns the answers' times, shortest first. */
  async function send(urls: string[]) {
    const requests = deliveries.map(({ hook }, index) => ({
      url: `${urls[index % urls.length]}/api/github/webhooks`,
      ...github.app.requestFor(hook),
    }));
    const sender = spawn(process.execPath, [path.join(import.meta.dirname, "send.js")], {
      stdio: ["pipe", "pipe", "inherit"],
      detached,
    });
    sender.stdin.end(JSON.stringify({ requests, intervalMs: 20 }));
    const answers = (await json(sender.stdout)) as { status: number; ms: number }[];
    expect(answers.map(({ status }) => status)).toEqual(Array(200).fill(200));
    return answers.map(({ ms }) => ms).sort((first, second) => first - second);
  }
  return { github, pulls, send };
}

type Load = Awaited<ReturnType<typeof prepareLoad>>;

/** Errors, answers that get lost, rate limits, and pushes that land while their pull request is being checked. */
function faultsFor({ pulls }: Load) {
  const random = seededRandom();
  const late = pulls
    .filter((_, index) => index % 10 === 3)
    .map(({ pull, first }) => {
      const { head } = pull;
      return { pull: Object.assign(pull, { head: first }), head, reads: 0 };
    });
  let calls = 0;
  return (operation: string, { repo, pull_number: number }: Record<string, any>) => {
    const pushed = late.find(({ pull }) => pull.repo.name.endsWith(`/${repo}`) && pull.number === number);
    // Between the job's two reads of it.
    if (pushed && ++pushed.reads === 2) pushed.pull.head = pushed.head;
    const reset = {
      "x-ratelimit-remaining": "0",
      "x-ratelimit-reset": String(Math.ceil(Date.now() / 1000) + 2),
    };
    if (++calls === 40) throw new Refusal(403, "API rate limit exceeded", reset);
    if (calls === 150)
      throw new Refusal(429, "You have exceeded a secondary rate limit", { "retry-after": "2" });
    if (random() > 0.03) return undefined;
    if (operation.includes("create")) return "lost";
    throw new Refusal(503, "Service Unavailable");
  };
}

/** Runs two instances on one Redis, and fails unless each pull request ends with one right comment and one check. */
export async function runLoad(load: Load, { withFaults }: { withFaults: boolean }) {
  const { github, pulls } = load;
  const [redis, home] = [await startRedis(), new Folder()];
  const env = { ...botEnv(github, home), REDIS_URL: redis.url, API_STEWARD_WORKERS: "2" };
  const [survivor, victim] = await Promise.all([spawnBot(env, home.dir), spawnBot(env, home.dir)]);

  const fault = withFaults ? faultsFor(load) : undefined;
  let held: (() => void)[] | undefined;
  github.interfere = async (operation, params) => {
    if (!held || operation !== "checks/create") return fault?.(operation, params);
    await new Promise<void>((resolve) => held!.push(resolve));
    throw new Refusal(502, "Bad Gateway");
  };
  const start = Date.now();
  const latencies = await load.send([survivor.url, victim.url]);
  if (withFaults) {
    await until(() => victim.logs.filter(({ check }) => check).length >= 5);
    held = [];
    // An instance runs four jobs, so with five held, each is between a comment and its check.
    await until(() => held!.length >= 5);
    victim.child.kill("SIGKILL");
    await victim.exited;
    held.forEach((release) => release());
    held = undefined;
  }
  await until(
    async () =>
      pulls.every(({ pull }) => checksOf(pull)[0]) &&
      (await metric(survivor.url, "api_steward_queue_jobs")) === 0,
    280,
  );
  const seconds = (Date.now() - start) / 1000;

  for (const { pull, breaks } of pulls) {
    expect(pull.comments).toHaveLength(1);
    expect(botComments(pull)[0]).toContain(`"head":"${pull.head}"`);
    expect(botComments(pull)[0]).toContain(breaks ? "❌ **Broken**" : "✅ Kept");
    expect(checksOf(pull)).toMatchObject([
      { status: "completed", conclusion: breaks ? "failure" : "success" },
    ]);
    expect(pull.repo.checkRuns.filter(({ status }) => status !== "completed")).toEqual([]);
  }
  for (const { child, exited } of [survivor, victim])
    if (child.kill("SIGTERM")) expect(await exited).toEqual([0, null]);
  return { latencies, seconds, calls: github.calls.length, logs: [survivor.logs, victim.logs] };
}
