import { expect, test } from "vitest";
import { serveBot, until } from "../../bot/support/bot.ts";
import { GitHub } from "../../support/github/server.ts";
import { hostProducer, pins, v1 } from "../../upgrades/support.ts";
import { startRedis } from "../bot/load.ts";

test("instances that share a Redis scan once a day between them, whenever they start", async () => {
  const github = await GitHub.start();
  hostProducer(github);
  const repo = github.createRepo(pins(v1), "acme/shop");
  const env = { REDIS_URL: (await startRedis()).url, API_STEWARD_WORKERS: "1" };
  await Promise.all([serveBot(github, env), serveBot(github, env)]);
  await until(() => repo.pulls.length > 0);
  await serveBot(github, env);
  expect(github.calls.filter((call) => call === "apps/list-installations")).toHaveLength(1);
  expect(repo.pulls).toHaveLength(1);
});
