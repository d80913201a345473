import { openConsumer } from "../../src/consumer/consumer.ts";
import { surveyPins } from "../../src/consumer/survey.ts";
import { Checkout } from "../../src/github/clone/checkout.ts";
import { connect } from "../../src/github/connect.ts";
import { openBase } from "../../src/github/upgrades/base.ts";
import type { UpgradeJob } from "../../src/github/upgrades/job.ts";
import { keepUpgrades } from "../../src/github/upgrades/keep.ts";
import { withGitConfig } from "../../src/workspace/git-config.ts";
import { catalog, testNetwork } from "../consumer/support.ts";
import type { HostedRepo } from "../support/github/repository.ts";
import { GitHub } from "../support/github/server.ts";
import { type Files, Folder } from "../support/repo.ts";
import { testHost } from "../support/run.ts";

export const permissions = { contents: "write", "pull-requests": "write", issues: "write" } as const;
export const settingsFile = ".github/api-steward.yml";
export const catalogFile = "catalog/catalog.yaml";
export const [v1, v2, v3] = ["v1", "v2", "v3"].map((line) => `openapi/billing/invoices/${line}`) as [
  string,
  string,
  string,
];

/** An API whose operations are named as their paths. */
export function contract(id: string, ...names: string[]) {
  const get = (operationId: string) => ({ get: { operationId, responses: { 200: { description: "OK" } } } });
  const paths = Object.fromEntries(names.map((name) => [`/${name}`, get(name)]));
  return { [`${id}/openapi.json`]: { openapi: "3.0.3", info: { title: "Invoices", version: "1" }, paths } };
}

export const alive = (id: string, minor = 0) => ({
  id,
  path: id,
  format: "openapi",
  latest_stable: `${id.split("/").at(-1)}.${minor}.0`,
  lifecycle: "stable",
});
export const ending = (id: string, sunset_date = "2027-06-30") => ({
  ...alive(id),
  lifecycle: "deprecated",
  sunset_date,
});

export function pins(...ids: string[]) {
  const entry = (id: string) =>
    `  ${id}:\n    repo: github.com/acme/apis\n    ref: ${alive(id).latest_stable}\n`;
  return { "apx.lock": `version: 1\ndependencies:\n${ids.map(entry).join("")}` };
}

export const client = {
  "package.json": { name: "shop", dependencies: { "@acme/billing-invoices-v1-proto": "^1.0.0" } },
  "src/pay.ts":
    'import { api } from "@acme/billing-invoices-v1-proto";\n\napi.voidInvoice();\napi.listInvoices();\n',
};

/** v1 is deprecated, and v2 lacks `voidInvoice`. */
export function hostProducer(github: GitHub, name = "acme/apis") {
  const repo = github.createRepo(
    {
      ...contract(v1, "listInvoices", "voidInvoice"),
      ...contract(v2, "listInvoices"),
      [catalogFile]: catalog(ending(v1), alive(v2)),
    },
    name,
  );
  return repo.tag(`${v1}/v1.0.0`).tag(`${v2}/v2.0.0`);
}

export const catalogUrl = (producer: HostedRepo) => `${producer.url}/blob/main/${catalogFile}`;
export const isWrite = (call: string) => !/\/(list|get|viewer|create-installation)/.test(call);
export const branchesOf = (repo: HostedRepo) => repo.git("for-each-ref", "refs/heads");

/**
 * The shared module in this process between a real producer and consumer on the stand-in. Git goes to their folders,
 * which takes far fewer processes. The action's and the bot's tests have it go by HTTP.
 */
export async function setUp(files: Files = { ...pins(v1), ...client }) {
  const github = await GitHub.start();
  const producer = hostProducer(github);
  const repo = github.createRepo(files, "acme/shop");
  const clone = new Folder();
  const token = github.issueToken(permissions);
  const octokit = connect(token, github.apiUrl);
  const origin = { token, serverUrl: github.url, repositoryName: repo.name, repositoryUrl: repo.dir };
  const shortcut = withGitConfig({}, { [`url.${producer.dir}.insteadOf`]: `${producer.url}.git` });
  const network = testNetwork({ GITHUB_SERVER_URL: github.url, GITHUB_TOKEN: token, ...shortcut });

  async function run(today = "2027-01-15", more: Partial<UpgradeJob> = {}) {
    const [calls, branches] = [github.calls.length, branchesOf(repo)];
    const checkout = await Checkout.cached(clone.dir, "", {
      ...origin,
      event: { kind: "other", commit: "" },
    });
    const { base, tree } = await openBase(checkout);
    const consumer = await openConsumer(
      { tree, catalog: catalogUrl(producer) },
      testHost({ today }),
      network,
    );
    const job = { login: "github-actions[bot]", repositoryUrl: repo.url, checkout, base, consumer, ...more };
    const result = await keepUpgrades(
      { github: { octokit, owner: "acme", repo: "shop" }, ...job },
      await surveyPins(consumer),
    );
    const writes = [
      ...github.calls.slice(calls).filter(isWrite),
      ...(branchesOf(repo) === branches ? [] : ["push"]),
    ];
    return { ...result, writes, statuses: result.outcomes.map(({ status }) => status) };
  }
  const publish = (...modules: object[]) => producer.commit({ [catalogFile]: catalog(...modules) });
  return { github, producer, repo, run, publish };
}
