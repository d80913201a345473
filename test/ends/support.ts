import type { CheckRequest } from "../../src/check/request.ts";
import { runChecks } from "../../src/check/run.ts";
import { createEnds, type EndsOptions } from "../../src/ends/ends.ts";
import { catalog, testNetwork } from "../consumer/support.ts";
import { listen } from "../support/github/listen.ts";
import type { Files } from "../support/repo.ts";
import { testHost } from "../support/run.ts";

export const settings = ".github/api-steward.yml";
export const [dead, old, live, beta] = ["v1", "v2", "v3", "v4beta1"].map(
  (line) => `proto/payments/ledger/${line}`,
) as [string, string, string, string];

export const ledgers = catalog(
  { id: dead, latest_stable: "v1.4.0", lifecycle: "deprecated", successor: old, sunset_date: "2020-01-01" },
  { id: old, latest_stable: "v2.1.0", lifecycle: "deprecated", successor: live, sunset_date: "2099-03-01" },
  { id: live, latest_stable: "v3.1.0", lifecycle: "stable" },
  { id: beta, latest_prerelease: "v4.0.0-beta.1", lifecycle: "beta" },
);

export function lockOf(pins: Record<string, string>, repo = "github.com/acme/apis") {
  const entries = Object.entries(pins).map(([id, ref]) => `  ${id}:\n    repo: ${repo}\n    ref: ${ref}\n`);
  return `version: 1\ndependencies:${entries.length > 0 ? "\n" : " {}\n"}${entries.join("")}`;
}

export function apxYaml(url: string) {
  return { "apx.yaml": `version: 1\norg: acme\nrepo: shop\ncatalog_url: ${url}\n` };
}

/** Serves `ledgers` at /catalog.yaml, and nothing else unless told. */
export async function serveCatalog(others: Record<string, string> = {}) {
  const requests: string[] = [];
  const texts: Record<string, string> = { "/catalog.yaml": ledgers, ...others };
  const origin = await listen(({ url = "" }, response) => {
    requests.push(url);
    response.writeHead(texts[url] ? 200 : 404).end(texts[url]);
  });
  const env = { GITHUB_SERVER_URL: origin, API_STEWARD_REGISTRY: origin };
  const options = { network: async () => testNetwork(env) };
  return { origin, requests, options, files: apxYaml(`${origin}/catalog.yaml`) as Files };
}

export function checkEnds(
  place: { dir: string },
  options: Pick<EndsOptions, "network"> & Partial<EndsOptions>,
  request: Partial<CheckRequest> = {},
) {
  return runChecks(
    { command: "check", cwd: place.dir, requireSchema: true, ...request },
    testHost(),
    createEnds({ isPublic: () => false, ...options }),
  );
}

/** An API in which a create can be broken by asking for `amount`. */
export function invoicesSpec(required?: string[]): Files {
  const responses = { 200: { description: "OK" } };
  const schema = { type: "object", properties: { amount: { type: "integer" } }, required };
  const requestBody = { content: { "application/json": { schema } } };
  const paths = {
    "/invoices": { post: { operationId: "createInvoice", summary: "Creates", requestBody, responses } },
    "/totals": { get: { operationId: "getTotals", summary: "Sums", responses } },
  };
  const spec = { openapi: "3.0.3", info: { title: "Invoices", version: "1" }, paths };
  return { "openapi/billing/invoices/v1/openapi.json": spec };
}

export function apiYaml(version: string, ...operationIds: string[]) {
  const operations = operationIds.length > 0 ? `    operationIds: [${operationIds.join()}]\n` : "";
  return `apis:\n  - groupId: com.acme.apis\n    type: openapi\n    apiId: billing-invoices\n    version: ${version}\n${operations}`;
}
