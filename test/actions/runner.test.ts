import { once } from "node:events";
import { createServer } from "node:http";
import { type AddressInfo, connect } from "node:net";
import { expect, onTestFinished, test } from "vitest";
import { pullRequest, schedule } from "../support/github/events.ts";
import { api, hostApis, invoices } from "./support/apis.ts";
import { Job } from "./support/job.ts";

test("a step comments through the runner's proxy", async () => {
  const { github, repo } = await hostApis();
  const port = Number(new URL(github.url).port);
  const tunnels = new Set<string>();
  const proxy = createServer().listen(0, "127.0.0.1");
  proxy.on("connect", ({ url }, client) => {
    tunnels.add(url!);
    client.on("error", () => undefined).write("HTTP/1.1 200 OK\r\n\r\n");
    client.pipe(connect(port, "127.0.0.1")).pipe(client);
    onTestFinished(() => void client.destroy());
  });
  onTestFinished(() => void proxy.close());
  await once(proxy, "listening");
  const pull = repo.propose(api(invoices, "a"));
  const job = await Job.start(github, pullRequest(pull));

  // The toolkit never sends what it knows as loopback to a proxy, and git reads no HTTP_PROXY in capitals.
  const host = `api.localhost:${port}`;
  const HTTP_PROXY = `http://127.0.0.1:${(proxy.address() as AddressInfo).port}`;
  const env = { HTTP_PROXY, GITHUB_API_URL: `http://${host}/api/v3` };
  const step = await job.step({ env });

  expect([pull.comments.length, [...tunnels]], step.log).toEqual([1, [host]]);
});

test("a clone that git refuses is not said to lack a commit", async () => {
  const { github, repo } = await hostApis();
  const job = await Job.start(github, schedule(repo));
  await job.git("config", "core.repositoryFormatVersion", "99");

  expect((await job.step()).errors[0]?.message).toMatch(/git rev-parse failed.*version/);
});
