import { once } from "node:events";
import { expect, test } from "vitest";
import { api, hostApis, invoices } from "../../actions/support/apis.ts";
import { botEnv, checkOf, freePort, spawnBot, until } from "../../bot/support/bot.ts";
import { pullRequestHook } from "../../support/github/webhooks.ts";
import { Folder } from "../../support/repo.ts";
import { cli } from "../../support/run.ts";
import { prepareLoad, runLoad, startRedis } from "./load.ts";

test("two instances end 200 deliveries with one comment and one check on each of 50 pull requests", async () => {
  const { logs } = await runLoad(await prepareLoad(), { withFaults: true });

  const messages = logs.flat().map(({ msg }) => msg.split(/,| a job/)[0]);
  expect(messages).toEqual(expect.arrayContaining(["Took over", "Rate limited", "Job failed"]));
  expect(messages).not.toContain("Job abandoned");
  for (const log of logs)
    expect(log).toContainEqual(expect.objectContaining({ comment: expect.any(String) }));
});

test("without Redis a webhook fails, and is asked for again once Redis is back, even empty", async () => {
  const { github, repo } = await hostApis();
  const [home, port, redisPort] = [new Folder(), await freePort(), await freePort()];
  const env = { ...botEnv(github, home), PORT: String(port), REDIS_URL: `redis://127.0.0.1:${redisPort}` };
  const refused = await cli(home, ["bot"], env);
  expect(refused).toMatchObject({
    code: 2,
    stderr: expect.stringMatching(/^error: Could not reach Redis.*ECONNREFUSED/),
  });

  const redis = await startRedis(redisPort);
  const first = await spawnBot(env, home.dir);
  github.app.webhookUrl = `${first.url}/api/github/webhooks`;
  await until(() => first.logs.some(({ redelivered }) => redelivered === 0));
  redis.server.kill("SIGKILL");
  await once(redis.server, "close");
  const [missed, later] = [repo.propose(api(invoices, "a")), repo.propose(api(invoices, "b"))];
  expect(await github.app.deliver(pullRequestHook(missed))).toBe(500);
  expect((await fetch(`${first.url}/readyz`)).status).toBe(503);

  await startRedis(redisPort);
  await until(async () => (await fetch(`${first.url}/readyz`)).ok);
  await github.app.deliver(pullRequestHook(later));
  await until(() => checkOf(later));
  await until(() => checkOf(missed), 30);
  first.child.kill("SIGTERM");
  expect(await first.exited).toEqual([0, null]);

  // Redis has the schedules now, and a start does not wait for them.
  const unheard = repo.propose(api(invoices, "c"));
  await github.app.deliver(pullRequestHook(unheard));
  await spawnBot(env, home.dir);
  await until(() => checkOf(unheard));
});
