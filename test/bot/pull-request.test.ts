import fs from "node:fs";
import { expect, test } from "vitest";
import { api, hostApis, invoices, label, ledger, orders } from "../actions/support/apis.ts";
import { pageOf } from "../report/gfm.ts";
import { listen } from "../support/github/listen.ts";
import { Refusal } from "../support/github/operation.ts";
import { pullRequestHook, rerunHook } from "../support/github/webhooks.ts";
import { Folder } from "../support/repo.ts";
import { botComments, checkOf, checksOf, serveBot, until } from "./support/bot.ts";

const settings = ".github/api-steward.yml";
const file = `${invoices}/openapi.yaml`;

/** An API that takes an object with these properties. */
function taking(schema: object) {
  const requestBody = { content: { "application/json": { schema } } };
  const post = {
    operationId: "add",
    summary: "Adds",
    requestBody,
    responses: { 200: { description: "OK" } },
  };
  return { [file]: { openapi: "3.0.3", info: { title: "T", version: "1" }, paths: { "/a": { post } } } };
}

test("keeps one comment and one check true through a pull request's life", async () => {
  const amount = { type: "object", properties: { amount: { type: "integer" } } };
  const { github, repo } = await hostApis(taking(amount));
  repo.tag(`${invoices}/v1.2.0`, "Release");
  const { send } = await serveBot(github);
  const pull = Object.assign(repo.propose(taking({ ...amount, required: ["amount"] })), {
    fork: "stranger/apis",
  });
  const opened = pullRequestHook(pull);

  expect(await send(opened)).toEqual([
    "pulls/get",
    "issues/list-comments",
    "pulls/get",
    "issues/create-comment",
    "checks/create",
  ]);
  await send(opened, opened);
  expect(checksOf(pull)).toMatchObject([{ name: "api-steward", status: "completed", conclusion: "failure" }]);
  expect(checkOf(pull).output.annotations).toContainEqual(
    expect.objectContaining({
      path: file,
      annotation_level: "failure",
      message: expect.stringContaining("amount"),
    }),
  );
  expect(botComments(pull)).toEqual([
    expect.stringMatching(
      /Broken[^]*were promised that[^]*```json[^]*\/api-steward accept <reason>[^]*`v2` beside/,
    ),
  ]);

  for (const name of ["check_run", "check_suite"] as const) await send(rerunHook(repo, name, checkOf(pull)));
  expect(checksOf(pull).map(({ conclusion }) => conclusion)).toEqual(["failure", "failure", "failure"]);

  await send(pullRequestHook(pull.label(label), "labeled"));
  expect(checkOf(pull).conclusion).toBe("success");
  expect(checkOf(pull).output.annotations.map((found) => found.annotation_level)).not.toContain("failure");
  expect(botComments(pull)).toEqual([expect.stringContaining("**accepted** by maintainer")]);
  await send(pullRequestHook(pull.unlabel(label), "unlabeled"));
  expect(checkOf(pull).conclusion).toBe("failure");

  // The old event comes last, and a tag has replaced the one in the cache.
  repo.tag(`${invoices}/v1.1.0`, "Release").git("tag", "--delete", `${invoices}/v1.2.0`);
  pull.push(taking({ type: "object", properties: { ...amount.properties, note: { type: "string" } } }));
  expect(await send(pullRequestHook(pull, "synchronize"))).toHaveLength(5);
  expect(await send(opened)).toEqual(["pulls/get", "issues/list-comments", "checks/list-for-ref"]);
  expect(checksOf(pull)).toMatchObject([{ conclusion: "success" }]);
  expect(botComments(pull)).toEqual([expect.stringMatching(/✅ Kept \| `v1\.2\.0`/)]);

  expect(
    await send(
      pullRequestHook(pull, "assigned"),
      pullRequestHook(pull, "edited", { changes: { title: {} } }),
    ),
  ).toEqual([]);
  pull.baseBranch = "older";
  repo.git("branch", "older", `${pull.head}~1`);
  await send(pullRequestHook(pull, "edited", { changes: { base: { ref: { from: "main" } } } }));
  expect(botComments(pull)).toEqual([expect.stringContaining("compared with `older`")]);
});

test("concludes on what it finds, and says why where it cannot check", async () => {
  const { github, repo } = await hostApis();
  const { send } = await serveBot(github);
  const plain = github.createRepo({ "README.md": "No schema here" }, "acme/plain").propose({ "a.txt": "a" });
  const untouched = repo.propose({ "README.md": "Docs" });
  const badSettings = repo.propose({ [settings]: "ignore: []\nfail-on: sometimes\n" });
  const unreadable = repo.propose({ [file]: "openapi: 3.0.3\npaths: [\n" });
  const closed = Object.assign(repo.propose(api(orders, "a")), { isDeclined: true });
  const locked = repo.propose(api(orders, "b"));
  github.interfere = (operation, { issue_number: number }) => {
    if (operation === "issues/create-comment" && number === locked.number) throw new Refusal(403, "Locked");
  };

  await send(
    ...[plain, untouched, badSettings, unreadable, closed, locked].map((pull) => pullRequestHook(pull)),
  );

  for (const pull of [plain, untouched]) {
    expect(checksOf(pull)).toMatchObject([
      { conclusion: "success", output: { title: "Passed: no API is touched" } },
    ]);
    expect(pull.comments).toEqual([]);
  }
  expect(checkOf(badSettings)).toMatchObject({
    conclusion: "failure",
    output: { summary: expect.stringContaining("fail-on"), annotations: [{ path: settings, start_line: 2 }] },
  });
  expect(checkOf(unreadable)).toMatchObject({
    conclusion: "failure",
    output: { summary: expect.stringContaining("schema-unreadable") },
  });
  expect(checksOf(closed)).toEqual([]);
  expect(checksOf(locked)).toMatchObject([{ conclusion: "failure" }]);
});

test("judges an old branch by today's promise, and points at the head's lines", async () => {
  const entry = (lifecycle: string) => ({
    [settings]: `apis: [{ path: ${invoices}, lifecycle: ${lifecycle} }]`,
  });
  const spec = (top: string, required: string) => ({
    [file]: `openapi: 3.0.3\n${top}info: { title: T, version: "1" }\npaths:\n  /a:\n    get:\n      responses: { 200: { description: OK } }\n      parameters:\n        - { name: q, in: query, schema: { type: string }${required} }\n`,
  });
  const { github, repo } = await hostApis({ ...spec("", ""), ...entry("beta") });
  const { send } = await serveBot(github);
  const pull = repo.propose(spec("", ", required: true"));
  const conflicting = repo.propose({ ...entry("experimental"), ...api(orders, "a", "b") });
  repo.commit({ ...spec("# One\n# Two\n", ""), ...entry("stable"), ...api(orders, "a", "b", "c", "d") });
  for (let index = 0; index < 5; index++) repo.commit();

  await send(pullRequestHook(pull), pullRequestHook(conflicting));

  expect(checkOf(pull).output.title).toBe("Failed: 1 breaking change in 1 API");
  expect(checkOf(pull).output.annotations[0]).toMatchObject({ path: file, start_line: 8 });
  expect(checkOf(conflicting).output.summary).toContain("GET /c");
  expect(checkOf(conflicting).output.summary).not.toContain("GET /d");
});

test("keeps a repository's text as text, and follows nothing out of it", async () => {
  const outside = new Folder({ "secret.json": { type: "string", enum: ["top-secret"] } });
  const ran = outside.path("ran");
  const asked: string[] = [];
  const other = await listen((request, response) =>
    response.end(`{ "type": "string" }`, () => asked.push(request.url!)),
  );
  const marker = '<!-- api-steward bot: {"v":1,"head":"x","open":[],"answered":0,"accepted":[]} -->';
  const names = ["@everyone", "<img src=x onerror=alert(1)>", `\n${marker}`];
  const properties = Object.fromEntries(names.map((name) => [name, { type: "string" }]));
  const { github, repo } = await hostApis({
    ...taking({ type: "object", properties }),
    ...ledger("id"),
    [settings]: `allow-hosts: ["${new URL(other).host}"]`,
  });
  const { send } = await serveBot(github, { API_STEWARD_ALLOW_HOSTS: "schemas.invalid" });

  const text = repo.propose(taking({ type: "object", properties, required: names }));
  const ruleset = repo.propose({
    ...api(orders, "a", "b", "c", "d"),
    ".spectral.js": `require("fs").writeFileSync(${JSON.stringify(ran)}, ""); module.exports = { rules: {} };`,
  });
  const plugin = repo.propose({
    ...ledger("id", "note"),
    "buf.yaml": { version: "v2", modules: [{ path: "proto" }], plugins: [{ plugin: ["touch", ran] }] },
  });
  const linked = repo.propose(taking({ $ref: "link.json" }));
  repo.onBranch(linked.branch, () => {
    fs.symlinkSync(outside.path("secret.json"), repo.path(`${invoices}/link.json`));
    repo.commit();
  });
  linked.push();
  const refs = [`${"../".repeat(12)}${outside.path("secret.json")}`, `${other}/schema.json`];
  const referring = refs.map(($ref) => repo.propose(taking({ $ref })));

  await send(...repo.pulls.map((pull) => pullRequestHook(pull)));

  const [body] = botComments(text);
  expect(body!.match(/<!--/g)).toHaveLength(2);
  const report = body!.split("\n").slice(2).join("\n");
  expect(pageOf(report).text).toContain("<img src=x onerror=alert(1)>");
  expect(report.replace(/```[^]*?```|`.*?`/g, "")).not.toMatch(/@everyone|<img/);
  for (const pull of [ruleset, plugin]) {
    expect(checkOf(pull).conclusion).toBe("neutral");
    expect(botComments(pull)).toEqual([expect.stringMatching(/Skipped.*action/)]);
  }
  for (const pull of [linked, ...referring]) {
    expect(checkOf(pull).conclusion).toBe("failure");
    expect(JSON.stringify([checkOf(pull), pull.comments])).not.toContain("top-secret");
  }
  expect(checkOf(referring[1]!).output.summary).toContain("operator does not allow");
  expect([fs.existsSync(ran), asked]).toEqual([false, []]);
});

test("writes nothing that a push has overtaken, and outlasts errors and rate limits", async () => {
  const { github, repo } = await hostApis();
  const { send, idle } = await serveBot(github);
  const pull = repo.propose(api(invoices, "a"));
  const old = pull.head;
  const times: number[] = [];
  const fates: Record<string, (() => unknown)[]> = {
    "pulls/get": [() => undefined, () => void pull.push(api(invoices, "a", "b"))],
    "issues/create-comment": [() => "lost"],
    "checks/create": [
      () => Promise.reject(new Refusal(403, "Secondary rate limit", { "retry-after": "1" })),
      () => Promise.reject(new Refusal(500, "Server Error")),
      () => "lost",
    ],
  };
  github.interfere = (operation) => {
    if (operation === "checks/create") times.push(Date.now());
    return fates[operation]?.shift()?.();
  };

  await send(pullRequestHook(pull));

  expect(times[1]! - times[0]!).toBeGreaterThanOrEqual(1000);
  expect(repo.checkRuns).toMatchObject([
    { head_sha: pull.head, output: { title: "Failed: 1 breaking change in 1 API" } },
  ]);
  expect(botComments(pull)).toEqual([expect.not.stringContaining(old)]);

  // Git is down for long enough that the author is told, and then comes back.
  const next = repo.propose(api(orders, "a", "b", "c", "d"));
  fs.renameSync(repo.path(".git"), repo.path("away"));
  await github.app.deliver(pullRequestHook(next));
  await until(() => checkOf(next));
  expect(checkOf(next)).toMatchObject({
    conclusion: "failure",
    output: { summary: expect.stringContaining("tries again") },
  });
  fs.renameSync(repo.path("away"), repo.path(".git"));
  await idle();
  expect(checkOf(next).conclusion).toBe("success");
});
