// The memory limit takes Linux's /proc.
import { expect, test } from "vitest";
import { api, hostApis, invoices } from "../../actions/support/apis.ts";
import { checkOf, serveBot, until } from "../../bot/support/bot.ts";
import { listen } from "../../support/github/listen.ts";
import { pullRequestHook } from "../../support/github/webhooks.ts";

test("a repository that passes a limit gets a failed check, and holds up no other", async () => {
  const { github, repo } = await hostApis();
  let stalls = 0;
  const silent = await listen(() => stalls++);
  const stalled = github.createRepo(api(invoices, "a"), "acme/stalled");
  const hooks = ["b", "c", "d"].map((name) => pullRequestHook(stalled.propose(api(invoices, name))));
  for (const { payload } of hooks) payload.repository.clone_url = `${silent}/stalled.git`;
  const pull = repo.propose(api(invoices, "a"));
  await serveBot(github, { API_STEWARD_WORKERS: "2" });
  for (const hook of [...hooks, pullRequestHook(pull)]) await github.app.deliver(hook);
  await until(() => checkOf(pull) && stalls > 0);
  expect([stalls, stalled.checkRuns]).toEqual([1, []]);

  await (await serveBot(github, { API_STEWARD_TIMEOUT_SECONDS: "1" })).send(hooks[0]!);
  expect(stalled.checkRuns).toMatchObject([
    { conclusion: "failure", output: { summary: expect.stringContaining("took more than 1 second") } },
  ]);

  const huge = repo.propose({
    "huge.json": Buffer.alloc(50 * 2 ** 20, " ").fill('{"openapi":"3.0.3"', 0, 18),
  });
  await (await serveBot(github, { API_STEWARD_MEMORY_MB: "128" })).send(pullRequestHook(huge));
  expect(checkOf(huge).output.summary).toContain("more than 128 MB of memory");
});
