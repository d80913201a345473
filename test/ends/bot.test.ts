import { expect, test } from "vitest";
import { invoices } from "../actions/support/apis.ts";
import { botComments, checkOf, serveBot } from "../bot/support/bot.ts";
import { catalog } from "../consumer/support.ts";
import { GitHub } from "../support/github/server.ts";
import { packageHook, pullRequestHook, pushHook } from "../support/github/webhooks.ts";
import { apxYaml, invoicesSpec, lockOf, settings } from "./support.ts";

test("tells both ends from its index and its catalogs, and keeps private names out of public", async () => {
  const github = await GitHub.start();
  const dead = "openapi/billing/old/v1";
  const listed = catalog(
    { id: invoices, latest_stable: "v1.0.0" },
    { id: dead, lifecycle: "sunset", successor: invoices },
  );
  const producer = github
    .createRepo({ ...invoicesSpec(), "catalog/catalog.yaml": listed })
    .tag(`${invoices}/v1.0.0`);
  const uses = {
    ...apxYaml(`${producer.url}/blob/main/catalog/catalog.yaml`),
    "apx.lock": lockOf({ [invoices]: "v1.0.0" }),
  };
  const shop = github.createRepo(
    { ...uses, "pay.ts": "api.createInvoice();\n", [settings]: "upgrades: { enabled: false }\n" },
    "acme/shop",
  );
  const [open, closing] = ["acme/open", "acme/closing"].map((name) => github.createRepo(uses, name));
  open!.traits.private = closing!.traits.private = false;
  github.createRepo({ "apx.lock": "dependencies: [\n" }, "acme/torn");
  github.createRepo(uses, "other/tenant").installation = 2;
  const { send } = await serveBot(github, { API_STEWARD_WORKERS: "1" });

  const pull = producer.propose(invoicesSpec(["amount"]));
  await send(pullRequestHook(pull));
  expect(botComments(pull)[0]).toMatch(
    /3 of the 3 repositories read in the bot's index, which is .* old\. 1 could not[^]*`acme\/shop` pins `v1.0.0`; names `POST \/invoices` \(`pay.ts:1`\)[^]*`acme\/open` pins[^]*`acme\/torn` is unread/,
  );
  expect(botComments(pull)[0]).not.toContain("tenant");

  const [inPrivate, inPublic] = [shop, open!].map((repo) =>
    repo.propose({ "apx.lock": lockOf({ [dead]: "v1.0.0" }) }),
  );
  await send(pullRequestHook(inPrivate!), pullRequestHook(inPublic!));
  expect(checkOf(inPrivate!)).toMatchObject({
    conclusion: "failure",
    output: { title: "Failed: 1 sunset API pinned" },
  });
  expect(checkOf(inPublic!).conclusion).toBe("neutral");
  expect(botComments(inPublic!)).toEqual([expect.not.stringContaining(invoices)]);

  producer.traits.private = false;
  closing!.traits.private = true;
  await send(pullRequestHook(pull));
  expect(botComments(pull)[0]).toMatch(/`acme\/open` pins[^]*2 private repositories[^]*1 unread repository/);
  expect(JSON.stringify(checkOf(pull))).not.toContain("Who is hit");
  expect(JSON.stringify([botComments(pull), checkOf(pull)])).not.toMatch(/shop|closing|torn|pay\.ts/);
});

test("indexes a repository that has only a package manifest, and opens nothing there", async () => {
  const github = await GitHub.start();
  const listed = catalog({ id: invoices, latest_stable: "v1.0.0" });
  const producer = github
    .createRepo({ ...invoicesSpec(), "catalog/catalog.yaml": listed })
    .tag(`${invoices}/v1.0.0`);
  const goMod = (name: string) => ({ "go.mod": `module shop\n\nrequire github.com/${name} v1.0.0\n` });
  const uses = goMod("acme/apis/openapi/billing/invoices");
  const shop = github.createRepo(uses, "acme/shop");
  const web = github.createRepo(goMod("other/library"), "acme/web");
  github.createRepo({ "go.mod": uses["go.mod"].replace("v1.0.0", "v0.3.0") }, "acme/early");
  const { send } = await serveBot(github);
  // Only those that use an API are looked at again.
  expect(
    (await send(packageHook(producer, "apis-catalog"))).filter((call) => call === "git/get-tree"),
  ).toHaveLength(2);

  const pull = producer.propose(invoicesSpec(["amount"]));
  await send(pullRequestHook(pull));
  expect(botComments(pull)[0]).toMatch(/1 of the 2 repositories[^]*`acme\/shop` pins `v1.0.0`/);

  web.commit(uses);
  await send(pushHook(web));
  await send(pullRequestHook(pull));
  expect(botComments(pull)[0]).toContain("`acme/web` pins `v1.0.0`");
  expect([shop.pulls, web.pulls]).toEqual([[], []]);
});
