import { expect, test } from "vitest";
import { renderGithub } from "../../src/report/github.ts";
import { renderJson } from "../../src/report/json.ts";
import { renderMarkdown } from "../../src/report/markdown.ts";
import { renderSarif } from "../../src/report/sarif.ts";
import { renderText } from "../../src/report/text.ts";
import { invoices } from "../actions/support/apis.ts";
import { runWorkflow } from "../actions/support/job.ts";
import { testNetwork } from "../consumer/support.ts";
import { pullRequest } from "../support/github/events.ts";
import { GitHub } from "../support/github/server.ts";
import { type Files, Repo } from "../support/repo.ts";
import { apiYaml, apxYaml, checkEnds, dead, invoicesSpec, ledgers, lockOf, settings } from "./support.ts";

const lock = { "apx.lock": lockOf({ [invoices]: "v1.2.3" }) };
const calls = { "src/pay.go": "package pay\n\nfunc pay() { client.CreateInvoice(order) }\n" };
const listing = (...names: string[]) => `consumers: [${names.map((name) => `acme/${name}`).join()}]\n`;

async function host(consumers: Record<string, Files>, ...missing: string[]) {
  const github = await GitHub.start();
  const repos = Object.entries(consumers).map(([name, files]) => github.createRepo(files, `acme/${name}`));
  const token = github.issueToken({ contents: "read" });
  const env = { GITHUB_SERVER_URL: github.url, API_STEWARD_UPSTREAM_TOKEN: token };
  const options = { network: async () => testNetwork(env), home: { org: "acme", repo: "apis" } };
  const list = listing(...Object.keys(consumers), ...missing);
  return { github, repos, token, options, list, files: { ...invoicesSpec(), [settings]: list } };
}

test("lists who pins a broken API and who names the operation, and who was not read", async () => {
  const { options, files, list } = await host(
    {
      shop: { ...lock, ...calls },
      web: { "package.json": { dependencies: { "@acme/billing-invoices-v1-proto": "^1.1.0" } } },
      declared: { "api.yaml": apiYaml("1.0.0", "createInvoice") },
      sums: { "api.yaml": apiYaml("1.0.0", "getTotals") },
      script: { "bill.py": 'post(f"{base}/invoices")\n' },
      moved: { "apx.lock": lockOf({ "openapi/billing/invoices/v10": "v10.0.0" }), ...calls },
      foreign: { "apx.lock": lockOf({ [invoices]: "v1.0.0" }, "github.com/other/apis") },
      torn: { "apx.lock": "dependencies: [" },
    },
    "gone",
  );
  const repo = new Repo(files).write(invoicesSpec(["amount"]));

  const report = await checkEnds(repo, options);
  const named = (file: string, line: number) => [{ operation: "POST /invoices", file, line }];
  expect(report.apis[0]!.consumers).toMatchObject({
    source: "settings",
    searched: 7,
    repositories: [
      { name: "acme/declared", reach: "operations", operations: named("api.yaml", 2) },
      { name: "acme/script", reach: "operations", pins: [], operations: named("bill.py", 1) },
      {
        name: "acme/shop",
        pins: [{ version: "v1.2.3", file: "apx.lock", line: 3 }],
        operations: named("src/pay.go", 3),
      },
      { name: "acme/web", reach: "unknown", pins: [{ version: "v1.1.0" }] },
      { name: "acme/sums", reach: "none" },
    ],
    unread: [{ name: "acme/gone" }, { name: "acme/torn", reason: expect.stringContaining("apx.lock") }],
  });
  const text = renderText(report, { color: false, verbose: false, quiet: false });
  for (const output of [text, renderMarkdown(report), renderGithub(report), renderSarif(report, [])])
    expect(output).toMatch(
      /4 of the 7 repositories read from the settings. 2 could not[^]*src\/pay.go:3[^]*gone`? is unread/,
    );

  repo.write({
    ...invoicesSpec(),
    [settings]: `${list}apis: [{ id: ${invoices}, lifecycle: deprecated }]\n`,
  });
  const { repositories } = (await checkEnds(repo, options)).apis[0]!.consumers!;
  expect(repositories.map(({ name, reach }) => `${name} ${reach}`)).toEqual(
    ["declared", "script", "shop", "sums", "web"].map((name) => `acme/${name} api`),
  );
});

test("reads no consumer for a safe change, nor one that a stranger lists", async () => {
  const network = () => Promise.reject(new Error("asked"));
  const safe = new Repo({ ...invoicesSpec(["amount"]), [settings]: listing("shop") }).write(invoicesSpec());
  expect((await checkEnds(safe, { network })).apis).toMatchObject([{ status: "passed" }]);

  const probe = new Repo(invoicesSpec()).write({ ...invoicesSpec(["amount"]), [settings]: listing("shop") });
  expect((await checkEnds(probe, { network, distrustsHead: true })).apis[0]!.consumers).toBeUndefined();
  await expect(checkEnds(probe, { network })).rejects.toThrow("asked");
});

test("shows the index's age, keeps to the comment's size, and says when there is no index", async () => {
  const age = { indexedAt: "2027-01-15T08:30:00.000Z", indexAgeSeconds: 3.5 * 3600 };
  const pins = [{ id: invoices, version: "v1.0.0", file: "@team/<b>#1.lock", line: 1 }];
  const named = { [invoices]: [{ operation: "POST /invoices", file: "@team/<b>#1.go", line: 1 }] };
  const records = Array.from({ length: 2000 }, (_, at) => ({
    name: `acme/r${at}`,
    isPrivate: true,
    pins,
    named,
  }));
  const repo = new Repo(invoicesSpec()).write(invoicesSpec(["amount"]));
  const network = async () => testNetwork();

  const report = await checkEnds(repo, {
    network,
    consumers: async () => ({ age, records }),
  });
  const comment = renderMarkdown(report, { maxLength: 60_000 });
  expect(comment).toMatch(
    /2,000 of the 2,000 repositories read in the bot's index, which is 3 hours old[^]*left out for lack of room/,
  );
  expect(comment).toContain("`@team/<b>#1.go:1`");
  expect(comment).toContain("```json");

  const early = await checkEnds(repo, { network, consumers: async () => ({ records: [] }) });
  expect(renderMarkdown(early)).toContain("not known, as the bot's first scan has not finished");
});

test("the action names no private repository in a public one, and all in a private one", async () => {
  const { github, repos, token, files } = await host(
    { open: lock, secret: { ...lock, ...calls } },
    "secret-too",
  );
  repos[0]!.traits.private = false;
  const repo = github.createRepo(files);
  const pull = repo.propose(invoicesSpec(["amount"]));
  const inputs = { with: { "upstream-token": token } };

  repo.traits.private = false;
  const open = await runWorkflow(github, pullRequest(pull), inputs);
  const [comment] = pull.comments.map(({ body }) => body);
  expect(comment).toMatch(/`acme\/open` pins `v1.2.3`[^]*1 private repository[^]*1 unread repository/);
  expect(comment + open.log + open.summary + renderJson(open.report)).not.toMatch(
    new RegExp(`secret|pay\\.go|${token}`),
  );

  repo.traits.private = true;
  await runWorkflow(github, pullRequest(pull), inputs);
  expect(pull.comments[0]!.body).toMatch(/`acme\/secret` pins[^]*`acme\/secret-too` is unread/);
});

test("the action comments on a consumer's pin, from a private catalog only in private", async () => {
  const { github, token } = await host({});
  const upstream = github.createRepo({ "catalog/catalog.yaml": ledgers });
  const repo = github.createRepo(apxYaml(`${upstream.url}/blob/main/catalog/catalog.yaml`), "acme/shop");
  const pull = repo.propose({ "apx.lock": lockOf({ [dead]: "v1.4.0" }) });
  // As on GitHub, the workflow's own token reads no other private repository.
  const own = github.issueToken({ contents: "read", "pull-requests": "write" }, undefined, undefined, [
    repo.id,
  ]);
  const inputs = { with: { token: own, "upstream-token": token } };

  const failed = await runWorkflow(github, pullRequest(pull), inputs);
  expect(failed).toMatchObject({ status: 1, errors: [{ file: "apx.lock", line: "3" }] });
  expect(pull.comments[0]!.body).toMatch(/Failed: 1 sunset API pinned[^]*ledger\/v3/);

  repo.traits.private = false;
  expect((await runWorkflow(github, pullRequest(pull), inputs)).status).toBe(0);
  expect(pull.comments[0]!.body).toContain("1 pin could not be checked");
  expect(pull.comments[0]!.body).not.toContain("ledger/v3");
});
