import { expect, test } from "vitest";
import { catalog } from "../consumer/support.ts";
import { listen } from "../support/github/listen.ts";
import { Refusal } from "../support/github/operation.ts";
import { GitHub } from "../support/github/server.ts";
import { installationHook, packageHook, pushHook } from "../support/github/webhooks.ts";
import { Folder } from "../support/repo.ts";
import { cli } from "../support/run.ts";
import { deprecateLedger, ledger } from "../upgrades/story.ts";
import {
  alive,
  branchesOf,
  catalogFile,
  catalogUrl,
  client,
  contract,
  ending,
  hostProducer,
  isWrite,
  pins,
  settingsFile,
  v1,
  v2,
} from "../upgrades/support.ts";
import { botEnv, serveBot, until } from "./support/bot.ts";

test("the whole story: release, deprecate, catalog, scan, one pull request, and then nothing", async () => {
  const github = await GitHub.start();
  await deprecateLedger(github);
  const files = {
    ...pins(`${ledger}/v1`),
    "go.mod": `module shop\n\nrequire github.com/acme/apis/${ledger} v1.0.0\n`,
    "main.go": `package main\n\nimport ledger "github.com/acme/apis/${ledger}/v1"\n\nvar code = ledger.Entry{}.LegacyCode\n`,
  };
  const broken = github.createRepo({ "apx.lock": "dependencies: [\n" }, "acme/broken");
  const repo = github.createRepo(files, "acme/shop");
  const home = new Folder();
  const env = { ...botEnv(github, home), WEBHOOK_SECRET: "" } as Record<string, string>;

  const first = await cli(home, ["bot", "--scan-once", "--json"], env);
  expect([first.code, first.json().repositories]).toMatchObject([
    2,
    [
      { repository: "acme/broken", error: expect.stringMatching(/^apx\.lock:\d/) },
      { repository: "acme/shop", outcomes: [{ status: "created", url: `${repo.url}/pull/1` }] },
    ],
  ]);
  expect(repo.pulls).toMatchObject([{ title: `Upgrade ${ledger}/v1 to v2 by 2099-06-30`, isDraft: false }]);
  const { body, branch } = repo.pulls[0]!;
  expect(body).toMatch(/`go mod tidy`[^]*1 breaking change\.[^]*legacy_code.*\n {2}- \[ \] \[`main\.go:5`\]/);
  expect(repo.git("show", `${branch}:go.mod`)).toContain(`${ledger}/v2 v2.0.0`);

  broken.traits.archived = true;
  const [calls, branches] = [github.calls.length, branchesOf(repo)];
  const second = await cli(home, ["bot", "--scan-once"], env);
  expect(second).toMatchObject({
    code: 0,
    stdout: `acme/shop: upgrade for ${ledger}/v1: unchanged. ${repo.url}/pull/1\n`,
  });
  expect([github.calls.slice(calls).filter(isWrite), branchesOf(repo)]).toEqual([[], branches]);
});

test("a catalog's change is acted on at once, where a repository has asked for it", async () => {
  const github = await GitHub.start();
  const producer = hostProducer(github);
  producer.commit({ [catalogFile]: catalog(alive(v1), alive(v2)) });
  const pinned = github.createRepo(pins(v1), "acme/pinned");
  const asking = github.createRepo(
    { ...client, [settingsFile]: { upgrades: { catalog: catalogUrl(producer) } } },
    "acme/asking",
  );
  github.createRepo({ ...client, "api.yaml": Object.values(contract(v1))[0]! }, "acme/silent");
  github.createRepo({ ...pins(v1), [settingsFile]: { upgrades: { enabled: false } } }, "acme/off");
  github.createRepo(pins(v1), "acme/fork").traits.fork = true;
  const opened = () =>
    github.repos.filter(({ pulls }) => pulls.some(({ isOpen }) => isOpen)).map(({ name }) => name);
  const { send } = await serveBot(github);
  expect(opened()).toEqual([]);

  producer.commit({ "README.md": "No catalog." });
  expect(await send(pushHook(producer), packageHook(producer, "a-service"))).toEqual([]);

  let refusals = 1;
  github.interfere = (operation) => {
    if (operation === "pulls/create" && refusals-- > 0)
      throw new Refusal(403, "Secondary rate limit", { "retry-after": "1" });
  };
  producer.commit({ [catalogFile]: catalog(ending(v1), alive(v2)) });
  await send(pushHook(producer));
  expect(opened()).toEqual([pinned.name, asking.name]);

  pinned.commit({ "apx.lock": null });
  await send(pushHook(pinned));
  expect([opened(), pinned.git("branch")]).toEqual([[asking.name], "* main"]);

  // Neither of the two that have no pins is looked at twice.
  for (const repo of github.repos.slice(2)) repo.traits.archived = true;
  const trees = async () =>
    (await send(packageHook(producer, "apis-catalog"))).filter((call) => call === "git/get-tree");
  expect([await trees(), await trees()]).toEqual([["git/get-tree"], []]);
});

test("nothing private reaches another installation or a public repository, and no other host is asked", async () => {
  const github = await GitHub.start();
  const producer = hostProducer(github);
  const open = github.createRepo({ [catalogFile]: catalog(ending(v1), alive(v2)) }, "acme/open-catalog");
  open.traits.private = false;
  const asked: string[] = [];
  const host = () =>
    listen(({ url, headers }, response) => {
      asked.push(`${url} ${headers.authorization}`);
      response.end(catalog(ending(v1)));
    });
  const [inner, outer, other] = [await host(), await host(), await host()];
  const consumer = (name: string, url: string, isPrivate: boolean) => {
    const repo = github.createRepo({ ...pins(v1), [settingsFile]: { upgrades: { catalog: url } } }, name);
    repo.traits.private = isPrivate;
    return repo;
  };
  consumer("stranger/shop", catalogUrl(producer), true).installation = 2;
  consumer("acme/public", catalogUrl(producer), false);
  const sample = consumer("acme/sample", catalogUrl(open), false);
  consumer("acme/inner", `${inner}/inner`, true);
  consumer("acme/public-inner", `${inner}/public-inner`, false);
  consumer("acme/public-outer", `${outer}/public-outer`, false);
  consumer("acme/other", `${other}/other`, true);
  await serveBot(github, {
    API_STEWARD_ALLOW_HOSTS: new URL(inner).host,
    API_STEWARD_PUBLIC_HOSTS: new URL(outer).host,
  });

  const told = github.repos.filter(({ pulls, issues }) => pulls.length + issues.length > 0);
  expect(told.map(({ name }) => name)).toEqual([sample.name, "acme/inner", "acme/public-outer"]);
  expect(asked.sort()).toEqual(["/inner undefined", "/public-outer undefined"]);
  // Its catalog is public, and the contracts are not.
  expect(sample.pulls[0]!.body).toContain("Not known");
  expect(sample.pulls[0]!.body).not.toContain("voidInvoice");
});

test("follows another installation's catalog, scans a new repository, and makes up for a lost push", async () => {
  const github = await GitHub.start();
  const producer = hostProducer(github);
  producer.traits.private = false;
  producer.commit({ [catalogFile]: catalog(alive(v1), alive(v2)) });
  const files = { ...pins(v1), [settingsFile]: { upgrades: { catalog: catalogUrl(producer) } } };
  const follower = Object.assign(github.createRepo(files, "stranger/shop"), { installation: 2 });
  const { send } = await serveBot(github);
  expect(follower.pulls).toEqual([]);

  producer.commit({ [catalogFile]: catalog(ending(v1), alive(v2)) });
  await send(pushHook(producer));
  expect(follower.pulls).toMatchObject([{ isOpen: true }]);

  follower.commit(Object.fromEntries(Object.keys(files).map((file) => [file, null])));
  const added = Object.assign(github.createRepo(files, "stranger/web"), { installation: 2 });
  await send(installationHook(added));
  expect([follower.pulls, added.pulls]).toMatchObject([[{ isOpen: false }], [{ isOpen: true }]]);
});

test("a push that adds pins is acted on, though its repository has just been listed without any", async () => {
  const github = await GitHub.start();
  const producer = hostProducer(github);
  const repo = github.createRepo({ "README.md": "No pins." }, "acme/shop");
  const { send } = await serveBot(github, {}, { settleMs: 1000 });

  const listings = () => github.calls.filter((call) => call.startsWith("apps/list-repos")).length;
  const before = listings();
  await github.app.deliver(packageHook(producer, "apis-catalog"));
  await until(() => listings() > before);
  repo.commit(pins(v1));
  await send(pushHook(repo));
  expect(repo.pulls).toHaveLength(1);
});
