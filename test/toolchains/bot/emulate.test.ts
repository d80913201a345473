// A second opinion on the bot's calls, from an emulator that we did not write. It has no git transport and makes up
// its own commits, so a proxy serves git and swaps the hashes.
import { text } from "node:stream/consumers";
import { createEmulator } from "emulate";
import { expect, onTestFinished, test } from "vitest";
import { api, invoices } from "../../actions/support/apis.ts";
import { botEnv, freePort, metric, spawnBot, until } from "../../bot/support/bot.ts";
import { App } from "../../support/github/app.ts";
import { serveGit } from "../../support/github/git-http.ts";
import { listen } from "../../support/github/listen.ts";
import { HostedRepo } from "../../support/github/repository.ts";
import { Folder } from "../../support/repo.ts";

test("emulate's own webhooks end in a check and a comment there, and in an acceptance", async () => {
  const repo = new HostedRepo("ana/apis", "", api(invoices, "a", "b"));
  const realHead = repo.commitOn("change", api(invoices, "a"));
  const [app, home, botPort, emulatePort] = [new App(), new Folder(), await freePort(), await freePort()];
  const emulate = `http://127.0.0.1:${emulatePort}`;
  let head = "";
  const refused: string[] = [];
  const url = await listen(async (request, response) => {
    const address = new URL(request.url!, emulate);
    const [, gitPath] = /^\/ana\/apis\.git\/(.*)/.exec(address.pathname) ?? [];
    if (gitPath) return serveGit(repo.dir, gitPath, address, request, response);
    const swapped = (sent: string) => sent.replaceAll(realHead, head);
    const answer = await fetch(emulate + swapped(request.url!.replace("/api/v3", "")), {
      method: request.method,
      headers: { authorization: request.headers.authorization!, "content-type": "application/json" },
      body: (await text(request)).replace(`"head_sha":"${realHead}"`, swapped) || undefined,
    });
    if (!answer.ok) refused.push(address.pathname.split("/").at(-1)!);
    const body = (await answer.text()).replaceAll(`sha":"${head}"`, `sha":"${realHead}"`);
    response.writeHead(answer.status, { "content-type": "application/json" }).end(body);
  });

  const permissions = Object.fromEntries(
    Object.entries(app.permissions).map(([scope, access]) => [scope.replace("-", "_"), access]),
  );
  const events = ["pull_request", "issue_comment", "check_run"];
  const hook = { webhook_url: `http://127.0.0.1:${botPort}/api/github/webhooks`, webhook_secret: app.secret };
  const installations = [{ installation_id: 1, account: "ana", repository_selection: "all" }];
  const github = {
    users: [{ login: "ana" }],
    repos: [{ owner: "ana", name: "apis", auto_init: true, private: true }],
    apps: [
      {
        app_id: app.id,
        slug: app.slug,
        name: "Steward",
        private_key: app.privateKey,
        permissions,
        events,
        installations,
        ...hook,
      },
    ],
  };
  const seed = { tokens: { ana: { login: "ana", scopes: ["repo"] } }, github };
  const emulator = await createEmulator({
    service: "github",
    port: emulatePort,
    hostname: "127.0.0.1",
    baseUrl: url,
    seed,
  });
  onTestFinished(() => emulator.close());
  async function call(path: string, body?: object) {
    const options = { method: body ? "POST" : "GET", body: JSON.stringify(body) };
    const answer = await fetch(`${emulate}/repos/ana/apis/${path}`, {
      ...options,
      headers: { authorization: "token ana", "content-type": "application/json" },
    });
    expect(answer.status, path).toBeLessThan(300);
    return answer.json().catch(() => undefined) as any;
  }
  const bot = await spawnBot({ ...botEnv({ app, url }, home), PORT: String(botPort) }, home.dir);
  const runs = async () =>
    (await call(`commits/${head}/check-runs?filter=all`)).check_runs.sort((a, b) => a.id - b.id);
  const settled = (count: number) =>
    until(
      async () => (await runs()).length === count && (await metric(bot.url, "api_steward_queue_jobs")) === 0,
      60,
    );

  const base = await call(`git/commits/${(await call("git/ref/heads/main")).object.sha}`);
  const person = { name: "Ana", email: "ana@example.com" };
  head = (
    await call("git/commits", { message: "Change", tree: base.tree.sha, parents: [base.sha], author: person })
  ).sha;
  await call("git/refs", { ref: "refs/heads/change", sha: head });
  const { number } = await call("pulls", { title: "Change", head: "change", base: "main" });
  await settled(1);
  const [run] = await runs();
  expect(run).toMatchObject({ name: "api-steward", status: "completed", conclusion: "failure" });
  expect((await call(`check-runs/${run.id}/annotations`)).check_annotations).toContainEqual(
    expect.objectContaining({ annotation_level: "failure" }),
  );

  await call(`issues/${number}/comments`, { body: "/api-steward accept never served" });
  // Its event for a comment does not say that it is on a pull request, so a re-run has the command read.
  await call(`check-runs/${run.id}/rerequest`, {});
  await settled(2);
  expect(await runs()).toMatchObject([{ status: "completed" }, { conclusion: "success" }]);
  expect(await call(`issues/${number}/comments`)).toMatchObject([
    { user: { login: app.login }, body: expect.stringContaining("**accepted** by ana: never served") },
    { user: { login: "ana" } },
  ]);
  // It has none of these.
  expect(new Set(refused)).toEqual(new Set(["deliveries", "reactions", "repositories"]));
});
