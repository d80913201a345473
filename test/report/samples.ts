import type { ApiReport, Change, Finding, Report } from "../../src/model/report.ts";

const file = "openapi/billing/invoices/v1/openapi.yaml";

export function change(overrides: Partial<Change> = {}): Change {
  return {
    rule: "request-property-became-required",
    impact: "breaking",
    blocked: true,
    message: "Request body: `currency` is now required",
    file,
    line: 40,
    side: "new",
    fingerprint: "fp-3fa9c1d27b40",
    operations: ["POST /invoices"],
    example: { direction: "request", value: { amount: 1 }, rejectedBy: "new" },
    ...overrides,
  };
}

export function finding(overrides: Partial<Finding> = {}): Finding {
  return {
    check: "lint",
    rule: "operation-summary",
    severity: "warning",
    blocked: false,
    message: "Operation object should contain `summary` field.",
    file,
    line: 12,
    fingerprint: "fp-90be17c4a2d1",
    ...overrides,
  };
}

export function api(overrides: Partial<ApiReport> = {}): ApiReport {
  const blocked = [...(overrides.changes ?? []), ...(overrides.findings ?? [])].some((one) => one.blocked);
  return {
    id: "openapi/billing/invoices/v1",
    format: "openapi",
    path: "openapi/billing/invoices/v1",
    state: "changed",
    lifecycle: "stable",
    lifecycleSource: "tag",
    promise: "full",
    status: blocked ? "failed" : overrides.skipped?.length ? "partial" : "passed",
    skipped: [],
    bump: blocked ? "major" : "minor",
    currentVersion: "v1.2.0",
    nextVersion: blocked ? null : "v1.3.0",
    ...(blocked && { newLine: "v2" }),
    findings: [],
    changes: [],
    ...overrides,
  };
}

export function report(apis: ApiReport[], overrides: Partial<Report> = {}): Report {
  return {
    version: 1,
    ok: apis.every(({ status }) => status === "passed" || status === "partial"),
    command: "check",
    baseline: { name: "main", commit: "9c1d27b403fa9c1d27b403fa9c1d27b403fa9c1d" },
    settingsFile: ".github/api-steward.yml",
    notices: [],
    findings: [],
    apis,
    ...overrides,
  };
}

export function many<Item>(length: number, make: (index: number) => Item): Item[] {
  return Array.from({ length }, (_, index) => make(index));
}

export const removal = change({
  rule: "response-property-removed",
  message: "Response 200: `customer.email` was removed",
  line: 88,
  side: "old",
  fingerprint: "fp-77d0e5b1c9aa",
  operations: ["GET /invoices", "GET /invoices/{id}", ...many(7, (index) => `GET /reports/${index}`)],
  example: {
    direction: "response",
    rejectedBy: "old",
    value: { id: "inv_1", status: "open", customer: { id: "cus_1", name: "name" }, lines: [{ sku: "a" }] },
  },
});
export const danger = change({
  rule: "response-enum-value-added",
  impact: "dangerous",
  blocked: false,
  message: "Response 200: `status` can now be `disputed`",
  line: 71,
  fingerprint: "fp-0c4e2a9d11f3",
  operations: ["GET /invoices/{id}"],
  example: undefined,
});
const addition = change({
  rule: "operation-added",
  impact: "safe",
  blocked: false,
  message: "`GET /credit-notes` was added",
  line: 102,
  fingerprint: "fp-5b8f6e30d7c2",
  operations: ["GET /credit-notes"],
  example: undefined,
});
export const accepted = change({
  blocked: false,
  accepted: { by: ".github/api-steward.yml", reason: "never served in production" },
});
export const exempt = { ...removal, blocked: false, exempt: "its sunset date, 2026-01-31, has passed" };
const skipped = [{ check: "lint", reason: "the ruleset runs JavaScript; use the action" }] as const;

export const broken = api({ changes: [addition, danger, change(), removal], findings: [finding()] });
export const beta = api({
  id: "proto/payments/ledger/v1beta1",
  lifecycle: "beta",
  lifecycleSource: "assumed",
  promise: "stabilizing",
  bump: "major",
  currentVersion: "v1.0.0-beta.2",
  nextVersion: "v1.0.0-beta.3",
  changes: [
    change({
      rule: "FIELD_NO_DELETE",
      blocked: false,
      message: 'Previously present field "3" with name "memo" on message "Entry" was deleted.',
      file: "proto/payments/ledger/v1beta1/ledger.proto",
      operations: [],
      example: undefined,
    }),
  ],
});
const retiring = api({
  id: "openapi/shop/orders/v1",
  nextLifecycle: "deprecated",
  successor: "openapi/shop/orders/v2",
  sunset: "2027-06-30",
  bump: "patch",
  nextVersion: "v1.2.1",
});
const unreadable = api({
  id: "proto/shop/cart/v1",
  status: "error",
  error: { message: "buf was not found. Install it, or put it on PATH." },
});

/** One report for each kind of comment. `scripts/render-comments.js` draws them. */
export const samples = {
  failed: report([retiring, beta, broken]),
  passed: report([api({ changes: [addition] })]),
  accepted: report([api({ changes: [accepted, exempt], bump: "major" }), beta]),
  partial: report([api({ skipped: [...skipped], changes: [danger] })], {
    notices: ["This change edits `fail-on`, which applies once it is merged."],
  }),
  error: report([broken, unreadable]),
  untouched: report([]),
  lint: report(
    [api({ findings: [finding(), finding({ rule: "struct", severity: "error", blocked: true })] })],
    { command: "lint", baseline: undefined },
  ),
  diff: report([broken, retiring], { command: "diff", ok: true }),
  semver: report([api({ changes: [addition] })], { command: "semver suggest" }),
};

export function hugeReport(apis: number, changesEach: number): Report {
  const changesOf = (one: number) =>
    many(changesEach, (index) => change({ fingerprint: `fp-${one}x${index}`, line: index + 1 }));
  return report(many(apis, (one) => api({ id: `openapi/team/api${one}/v1`, changes: changesOf(one) })));
}
