import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { type AddressInfo, createServer } from "node:net";
import path from "node:path";
import { createInterface } from "node:readline";
import { setTimeout as sleep } from "node:timers/promises";
import { expect, onTestFinished } from "vitest";
import type { Webhook } from "../../support/github/app.ts";
import type { PullRequest } from "../../support/github/pull-request.ts";
import type { GitHub } from "../../support/github/server.ts";
import { commentHook } from "../../support/github/webhooks.ts";
import { Folder, testEnv } from "../../support/repo.ts";

export const program = path.resolve(import.meta.dirname, "../../../dist/cli.js");

/**
 * Linux shares the processor out by session. For the benchmark, what is timed gets its own, and so does not queue
 * behind the stand-in's git. In a test it stays in ours, where Ctrl-C ends it.
 */
export const detached = process.env.FIGURES_FOLDER !== undefined;

/** Ends a process with the test, and also where this process is killed first. */
export function tether(child: ChildProcess) {
  const exited = once(child, "close");
  // Its input closes when this process ends, however that comes.
  const guard = spawn("sh", ["-c", `read _; kill -KILL ${child.pid}`], {
    stdio: ["pipe", "ignore", "ignore"],
    detached: true,
  });
  child.once("exit", () => guard.kill("SIGKILL"));
  onTestFinished(async () => {
    child.kill("SIGKILL");
    await exited;
  });
  return exited;
}

export function botEnv(
  { app, url }: Pick<GitHub, "app" | "url">,
  home: Folder,
): Record<string, string | undefined> {
  return {
    ...{ PATH: testEnv.PATH, HOME: home.dir, GIT_CONFIG_NOSYSTEM: "1" },
    ...{ APP_ID: String(app.id), PRIVATE_KEY: app.privateKey, WEBHOOK_SECRET: app.secret },
    ...{ HOST: "127.0.0.1", PORT: "0", GHE_HOST: new URL(url).host, GHE_PROTOCOL: "http" },
    API_STEWARD_CLONES_DIR: home.path("cache"),
    API_STEWARD_WORKERS: "1",
    npm_config_registry: `${url}/no-registry`,
  };
}

export async function until(isSo: () => unknown, seconds = 100) {
  const deadline = Date.now() + seconds * 1000;
  while (!(await isSo())) {
    if (Date.now() > deadline) throw new Error(`It never came to pass: ${isSo}`);
    await sleep(100);
  }
}

export async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await once(server.close(), "close");
  return port;
}

/** The sum of a metric's series. */
export async function metric(url: string, name: string) {
  const lines = (await (await fetch(`${url}/metrics`)).text()).split("\n");
  return lines
    .filter((line) => line.startsWith(name))
    .reduce((sum, line) => sum + Number(line.split(" ").at(-1)), 0);
}

/** The real server in this process, with real workers. Its pauses are a fiftieth of the real ones. */
export async function serveBot(github: GitHub, env: Record<string, string> = {}, overrides: object = {}) {
  const [{ readConfig }, { startBot }] = await Promise.all([
    import("../../../bot/config.ts"),
    import("../../../bot/start.ts"),
  ]);
  const home = new Folder();
  const config = readConfig({
    ...botEnv(github, home),
    LOG_LEVEL: process.env.LOG_LEVEL ?? "silent",
    API_STEWARD_DRAIN_SECONDS: "0",
    ...env,
  });
  const { url, stop } = await startBot({ ...config, settleMs: 20, ...overrides });
  onTestFinished(stop);
  github.app.webhookUrl = `${url}/api/github/webhooks`;
  const idle = () => until(async () => (await metric(url, "api_steward_queue_jobs")) === 0);
  await idle();

  /** Returns the API calls that it led to. */
  async function send(...webhooks: Webhook[]) {
    const before = github.calls.length;
    for (const webhook of webhooks) expect(await github.app.deliver(webhook)).toBe(200);
    await idle();
    return github.calls.slice(before);
  }
  async function say(pull: PullRequest, login: string, text: string) {
    const comment = pull.comment(login, text);
    await send(commentHook(pull, comment));
    return comment;
  }
  return { url, home, idle, send, say };
}

/** The built command, or another program that logs its `url`, as a process. */
export async function spawnBot(
  env: Record<string, string | undefined>,
  cwd: string,
  args = [program, "bot"],
) {
  const child = spawn(process.execPath, args, { cwd, env, detached, stdio: ["ignore", "pipe", "inherit"] });
  const exited = tether(child);
  const logs: any[] = [];
  createInterface(child.stdout).on("line", (line) => logs.push(JSON.parse(line)));
  await until(() => child.exitCode !== null || logs.some(({ url }) => url));
  return { child, exited, logs, url: logs.find(({ url }) => url).url as string };
}

export function checksOf({ repo, head }: Pick<PullRequest, "repo" | "head">) {
  return repo.checkRuns.filter((run) => run.head_sha === head);
}

/** The check that GitHub shows. */
export function checkOf(pull: Pick<PullRequest, "repo" | "head">) {
  return checksOf(pull).at(-1)!;
}

export function botComments({ comments }: PullRequest) {
  return comments.filter(({ user }) => user.login === "steward[bot]").map(({ body }) => body);
}
