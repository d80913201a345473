// Sends the requests on standard input at a steady rate, and prints each one's status and time. It is a process of
// its own, so that the stand-in's work is not counted as the bot's.
import { request } from "node:http";
import { performance } from "node:perf_hooks";
import { json } from "node:stream/consumers";
import { setTimeout as sleep } from "node:timers/promises";

const { requests, intervalMs } = await json(process.stdin);
const answers = requests.map(async ({ url, body, ...options }, index) => {
  await sleep(index * intervalMs);
  const start = performance.now();
  const response = await new Promise((resolve, reject) =>
    request(url, options, resolve).on("error", reject).end(body),
  );
  response.resume();
  return { status: response.statusCode, ms: performance.now() - start };
});
console.log(JSON.stringify(await Promise.all(answers)));
