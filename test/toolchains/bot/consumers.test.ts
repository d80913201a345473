import { Redis } from "ioredis";
import { expect, onTestFinished, test } from "vitest";
import { invoices } from "../../actions/support/apis.ts";
import { botComments, serveBot, until } from "../../bot/support/bot.ts";
import { invoicesSpec, lockOf } from "../../ends/support.ts";
import { GitHub } from "../../support/github/server.ts";
import { pullRequestHook } from "../../support/github/webhooks.ts";
import { startRedis } from "./load.ts";

test("an index that Redis has lost is said to be missing, and is built again", async () => {
  const github = await GitHub.start();
  const pull = github.createRepo(invoicesSpec()).propose(invoicesSpec(["amount"]));
  const pins = { "apx.lock": lockOf({ [invoices]: "v1.0.0" }) };
  const gone = github.createRepo(pins, "acme/gone");
  github.createRepo(pins, "acme/shop");
  const { url } = await startRedis();
  const redis = new Redis(url);
  onTestFinished(() => redis.disconnect());
  const key = "api-steward:consumers:v1:1";
  const { send, idle } = await serveBot(github, { REDIS_URL: url, API_STEWARD_WORKERS: "1" });
  await until(async () => (await redis.hvals(key)).filter((text) => text.includes(invoices)).length === 2);
  await idle();
  expect(await redis.ttl(key)).toBeGreaterThan(6 * 24 * 3600);

  await redis.del(key);
  gone.traits.archived = true;
  await send(pullRequestHook(pull));
  expect(botComments(pull)[0]).toContain("first scan has not finished");
  await send(pullRequestHook(pull));
  expect(botComments(pull)[0]).toMatch(/1 of the 1 repository read in the bot's index[^]*`acme\/shop` pins/);
});
