import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { createServer } from "node:http";
import { type AddressInfo, connect } from "node:net";
import { pipeline } from "node:stream";
import { setTimeout as sleep } from "node:timers/promises";
import { parseEnv } from "node:util";
import { expect, onTestFinished, test } from "vitest";
import { rateLimitDelay } from "../../src/github/rate-limit.ts";
import { Clones } from "../../bot/clones.ts";
import { readConfig, withDotEnv } from "../../bot/config.ts";
import { GitHubApp } from "../../bot/github-app.ts";
import { pullRequestJob } from "../../bot/jobs/pull-request.ts";
import { scanRepositoryJob } from "../../bot/jobs/scan-repository.ts";
import { Metrics } from "../../bot/metrics.ts";
import { MemoryQueue } from "../../bot/queue/memory.ts";
import { api, hostApis, invoices } from "../actions/support/apis.ts";
import { GitHub } from "../support/github/server.ts";
import { pullRequestHook } from "../support/github/webhooks.ts";
import { Folder } from "../support/repo.ts";
import { cli } from "../support/run.ts";
import { botEnv, checkOf, freePort, metric, program, serveBot, spawnBot, until } from "./support/bot.ts";

const least = { APP_ID: "1", WEBHOOK_SECRET: "s", GHE_HOST: "127.0.0.1:9" };

test("refuses to start without a secret or a key", async () => {
  const [github, home] = [await GitHub.start(), new Folder()];
  const env = botEnv(github, home) as Record<string, string>;
  const noSecret = await cli(home, ["bot", "--json"], { ...env, WEBHOOK_SECRET: " " });
  expect([noSecret.code, noSecret.json().error.message]).toEqual([
    6,
    expect.stringMatching(/^WEBHOOK_SECRET must be set/),
  ]);
  await expect(serveBot(github, { PRIVATE_KEY: env.PRIVATE_KEY!.replace(/\n.*\n/, "\n") })).rejects.toThrow(
    /private key could not be read/,
  );
  expect(github.calls).toEqual([]);
});

test.each([
  [{ APP_ID: "Iv1.abc" }, /APP_ID is `Iv1.abc`/],
  [{ PORT: "80000" }, /from 0 to 65535/],
  [{ GHE_HOST: "https://github.example" }, /Give a host/],
  [{ REDIS_URL: "user:password@localhost" }, /^REDIS_URL is no URL of Redis/],
])("names what is wrong with %o", (env, message) => {
  expect(() => readConfig({ ...least, ...env })).toThrow(message);
});

test("reads a .env as Windows saves it, under the environment", () => {
  const home = new Folder({
    ".env": Buffer.from("\ufeffAPP_ID=7\r\nPORT=1\r\nWEBHOOK_SECRET='a b'\r\n", "utf16le"),
  });
  expect(readConfig(withDotEnv({ PORT: "2" }, home.dir))).toMatchObject({ appId: 7, port: 2, secret: "a b" });
});

test("as a process: catches up after downtime, refuses a wrong signature, and drains on SIGTERM", async () => {
  const { github, repo } = await hostApis();
  const { app } = github;
  const [missed, forged, last] = ["a", "b", "c"].map((name) => repo.propose(api(invoices, name)));
  const [home, port] = [new Folder(), await freePort()];
  app.webhookUrl = `http://127.0.0.1:${port}/`;
  expect(await app.deliver(pullRequestHook(missed!))).toBe(0);
  const delivered_at = new Date().toISOString();
  for (let id = 2; id < 150; id++)
    app.deliveries.push({
      ...pullRequestHook(forged!),
      id,
      guid: `${id >> 1}`,
      status_code: id % 2 ? 200 : 502,
      delivered_at,
    });

  const { url, child, exited, logs } = await spawnBot(
    { ...botEnv(github, home), PORT: String(port) },
    home.dir,
  );
  await until(() => checkOf(missed!));
  expect(github.calls.filter((call) => call.includes("redeliver"))).toHaveLength(1);

  expect((await fetch(app.webhookUrl, app.requestFor(pullRequestHook(forged!), "development"))).status).toBe(
    400,
  );
  for (const route of ["healthz", "readyz"]) expect((await fetch(`${url}/${route}`)).status).toBe(200);
  expect(await metric(url, 'api_steward_webhook_seconds_count{status="400"}')).toBe(1);
  expect(await metric(url, "api_steward_github_requests_total")).toBe(github.calls.length);

  expect(await app.deliver(pullRequestHook(last!))).toBe(200);
  expect(checkOf(last!)).toBeUndefined();
  child.kill("SIGTERM");
  expect(await exited).toEqual([0, null]);
  expect([checkOf(last!).conclusion, checkOf(forged!)]).toEqual(["failure", undefined]);
  expect(logs).toContainEqual(
    expect.objectContaining({ msg: "Job done", repository: "acme/apis", check: "created" }),
  );
  expect(JSON.stringify(logs)).not.toMatch(/token-|clone_url|PRIVATE KEY/);
  expect(fs.readdirSync(home.path("cache"))).toEqual([]);
});

test("the cache drops the clones used longest ago, and what a killed instance left", async () => {
  const home = new Folder({ [`api-steward-bot-${process.pid}-abcdef/1/pack`]: "old", "other.txt": "" });
  const config = { ...readConfig(least), cacheFolder: home.dir, cacheBytes: 250 };
  const clones = await Clones.open(config, new Metrics());
  const use = (id: number) =>
    clones.borrow({ id } as never, async (folder) => {
      fs.mkdirSync(folder, { recursive: true });
      fs.writeFileSync(`${folder}/pack`, "x".repeat(100));
      return folder;
    });
  const folders = [await use(1), await use(2), await use(1), await use(3)];
  expect(folders.map((folder) => fs.existsSync(folder))).toEqual([true, false, true, true]);
  await clones.close();
  expect(fs.readdirSync(home.dir)).toEqual(["other.txt"]);
});

test("the queue runs one job a key at a time, and once more for all that came meanwhile", async () => {
  const queue = new MemoryQueue();
  const add = (key: string) => queue.add({ v: 1, kind: "k", key, data: {}, failures: 0 }, 0);
  const log: string[] = [];
  queue.start(4, async ({ key }) => {
    log.push(`start ${key}`);
    if (log.length === 1) for (let index = 0; index < 5; index++) await add(key);
    await sleep(10);
    log.push(`end ${key}`);
    return undefined;
  });
  await Promise.all([add("a"), add("a")]);
  await queue.drain();
  expect(log).toEqual(["start a", "end a", "start a", "end a"]);
});

test("a scan gives way to the jobs that somebody waits for", async () => {
  const queue = new MemoryQueue();
  const place = { installation: 1, id: 1, owner: "acme", repo: "apis", cloneUrl: "http://127.0.0.1:9/a.git" };
  for (const job of [scanRepositoryJob.jobFor({ place }), pullRequestJob.jobFor({ place, number: 1 })])
    await queue.add(job, 0);
  await sleep(1);
  const kinds: string[] = [];
  queue.start(1, async ({ kind }) => void kinds.push(kind));
  await queue.drain();
  expect(kinds).toEqual(["pull-request", "scan-repository"]);
});

test("asks GitHub through the proxy that the environment names", async () => {
  const github = await GitHub.start();
  const tunnels: (string | undefined)[] = [];
  const proxy = createServer().on("connect", ({ url }, socket) => {
    tunnels.push(url);
    socket.write("HTTP/1.1 200 OK\r\n\r\n");
    pipeline(socket, connect(Number(new URL(github.url).port), "127.0.0.1"), socket, () => undefined);
  });
  await once(proxy.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => void proxy.close());
  const HTTP_PROXY = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  const app = await GitHubApp.open(
    readConfig({ ...botEnv(github, new Folder()), HTTP_PROXY }),
    new Metrics(),
  );
  expect([await app.login(), tunnels]).toEqual(["steward[bot]", [new URL(github.url).host]]);
  for (let count = 0; count < 10; count++) await (await app.probot.auth()).rest.apps.getAuthenticated();
  // A request may start just before the last one's tunnel is free.
  expect(tunnels.length).toBeLessThan(4);
});

test("waits as long as each kind of rate limit asks", () => {
  const delay = (status: number, message: string, headers = {}) =>
    rateLimitDelay(Object.assign(new Error(message), { status, response: { headers } }));
  const reset = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": String(Date.now() / 1000 + 600) };
  expect(delay(403, "API rate limit exceeded", reset)).toBeCloseTo(600_000, -4);
  expect(delay(429, "Slow down", { "retry-after": "7" })).toBe(7000);
  expect(delay(403, "You have exceeded a secondary rate limit")).toBe(60_000);
  expect(delay(403, "Resource not accessible", { ...reset, "x-ratelimit-remaining": "9" })).toBeUndefined();
});

test("--setup registers app.yml and adds the credentials to .env", async () => {
  const github = await GitHub.start();
  const [home, port] = [new Folder({ ".env": "# Mine\nLOG_LEVEL=warn" }), await freePort()];
  // With no PATH, Probot could not even start the client for smee.io.
  const env = {
    HOST: "127.0.0.1",
    PORT: String(port),
    GHE_HOST: new URL(github.url).host,
    GHE_PROTOCOL: "http",
    PATH: "",
    NO_SMEE_SETUP: "true",
  };
  const child = spawn(process.execPath, [program, "bot", "--setup"], { cwd: home.dir, env, stdio: "ignore" });
  onTestFinished(() => void child.kill());
  const get = (path: string) => fetch(`http://127.0.0.1:${port}${path}`, { redirect: "manual" });
  await until(() => get("/probot").catch(() => false));

  const manifest = JSON.parse(/value='(.*)'/.exec(await (await get("/probot")).text())![1]!);
  expect(manifest).toMatchObject({
    public: false,
    hook_attributes: { url: `http://127.0.0.1:${port}/` },
    default_permissions: { checks: "write", contents: "write" },
  });
  const exited = once(child, "exit");
  expect((await get("/probot/setup?code=abc")).status).toBe(302);
  expect(await exited).toEqual([0, null]);

  const saved = fs.readFileSync(home.path(".env"), "utf8");
  expect(saved).toMatch(/^# Mine\nLOG_LEVEL=warn\n/);
  expect(saved).toContain(`WEBHOOK_SECRET='${github.app.secret}'`);
  expect(parseEnv(saved)).toMatchObject({
    APP_ID: "4711",
    WEBHOOK_SECRET: github.app.secret,
    PRIVATE_KEY: github.app.privateKey,
  });
  expect(fs.statSync(home.path(".env")).mode & 0o777).toBe(0o600);
});
