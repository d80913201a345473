import { stripVTControlCharacters } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { parse } from "yaml";
import type { Report } from "../../src/model/report.ts";
import { renderText } from "../../src/report/text.ts";
import { awkwardText, command, obeyed, reportSaying } from "./awkward.ts";
import { api, broken, change, finding, many, report, samples } from "./samples.ts";

const text = (report: Report, options = {}) =>
  renderText(report, { color: false, verbose: false, quiet: false, ...options });
const acceptOf = (output: string) => parse(/^accept:\n( {2}- .*\n)+/m.exec(output)![0]).accept;

test("a failure shows each break, the three ways out and the verdict", () => {
  expect(text(report([broken]))).toMatchInlineSnapshot(`
    "openapi/billing/invoices/v1 (stable)
      Promise: backward compatible for the life of this line
      Result: broken
      Next version: needs a new line, v2 (now v1.2.0)

      breaking   Request body: \`currency\` is now required
                 openapi/billing/invoices/v1/openapi.yaml:40  request-property-became-required
                 Reaches POST /invoices
                 A request could carry this before, and now it is rejected:
                   {"amount":1}
      breaking   Response 200: \`customer.email\` was removed
                 openapi/billing/invoices/v1/openapi.yaml:88 (in the baseline)  response-property-removed
                 Reaches GET /invoices, GET /invoices/{id}, GET /reports/0 and 6 more
                 A response can now carry this, which the old schema rejects:
                   {
                     "id": "inv_1",
                     "status": "open",
                     "customer": {"id":"cus_1","name":"name"},
                     "lines": [{"sku":"a"}]
                   }
      dangerous  Response 200: \`status\` can now be \`disputed\`
                 openapi/billing/invoices/v1/openapi.yaml:71  response-enum-value-added
                 Reaches GET /invoices/{id}
      warning    Operation object should contain \`summary\` field.
                 openapi/billing/invoices/v1/openapi.yaml:12  operation-summary
      Not listed: 1 safe change. --verbose lists everything.

    If this is deliberate, there are three ways out:
    1. Accept it: add this to .github/api-steward.yml (or to the list already there), and fill in your reason.

    accept:
      - { fingerprint: fp-3fa9c1d27b40, reason: "…" } # Request body: \`currency\` is now required
      - { fingerprint: fp-77d0e5b1c9aa, reason: "…" } # Response 200: \`customer.email\` was removed

    2. Label the pull request api-break-accepted, which accepts every break in it.
    3. Leave the current line as it was, and make the change on a new API line: v2 beside openapi/billing/invoices/v1.

    Failed: 2 breaking changes in 1 API. Compared with main (9c1d27b).
    "
  `);
});

test("colour adds nothing but colour", () => {
  const colored = text(samples.failed, { color: true });
  expect(colored).toContain("\u001b[31m");
  expect(stripVTControlCharacters(colored)).toBe(text(samples.failed));
});

test("check counts earlier findings and long runs; lint and verbose list them", () => {
  const findings = [
    ...many(20, (index) => finding({ message: `new ${index}` })),
    finding({ message: "old one", severity: "error", preexisting: true }),
    ...many(8, () => finding({ message: "invalid", rule: "struct", severity: "error", blocked: true })),
  ];
  const checked = report([api({ findings })]);
  expect(text(checked).match(/new \d|old one/g)).toEqual(["new 0", "new 1", "new 2"]);
  expect(text(checked).match(/invalid/g)).toHaveLength(8);
  expect(text(checked)).toContain("17 more findings of `operation-summary` and 1 finding already in the");
  for (const all of [text(checked, { verbose: true }), text({ ...checked, command: "lint" })]) {
    expect(all.match(/new \d|old one/g)).toHaveLength(21);
  }
});

test("quiet prints only what blocks", () => {
  expect(text(samples.accepted, { quiet: true })).toBe("");
  const output = text(samples.error, { quiet: true });
  expect(output).toMatch(/`currency` is now required[^]*buf was not found/);
  expect(output).not.toMatch(/disputed|summary|Promise/);
});

test("skipped checks, notices and acceptances are shown", () => {
  expect(text(samples.partial)).toMatch(/skipped +Lint: the ruleset[^]*Notice: This change edits/);
  expect(text(samples.accepted)).toMatch(/Accepted by .*: never served[^]*Exempt: its sunset date/);
});

test("only a finding that can be accepted is offered, and not with the label", () => {
  const error = finding({ severity: "error", blocked: true });
  expect(text(report([api({ findings: [error] })]))).not.toContain("accept");
  const output = text(
    report([api({ findings: [error, { ...error, acceptable: true, fingerprint: "fp-1" }] })]),
  );
  expect(acceptOf(output)).toEqual([{ fingerprint: "fp-1", reason: "…" }]);
  expect(output).not.toContain("api-break-accepted");
});

test("semver suggest leads with the bump, and diff lists every change", () => {
  expect(text(samples.semver).split("\n").slice(1, 3)).toEqual([
    "  Bump: minor",
    "  Next version: v1.3.0 (now v1.2.0)",
  ]);
  expect(text(samples.diff)).toMatch(/Breaking changes[^]*Safe changes\n +- `GET \/credit-notes` was added/);
});

test("a webhook's request is not said to be rejected by the new version", () => {
  const changes = [change({ example: { direction: "request", value: {}, rejectedBy: "old" } })];
  expect(text(report([api({ changes })]))).toContain(
    "A request can now carry this, which the old schema rejects",
  );
});

test("the third way out of a deletion is a sunset date", () => {
  const deleted = api({ state: "deleted", changes: [change()], newLine: undefined });
  expect(text(report([deleted]))).toMatch(/^3\. .*after its sunset date/m);
});

test("a payload keeps integers beyond 2^53", () => {
  const example = { direction: "request", value: { id: 2n ** 63n } } as const;
  expect(text(report([api({ changes: [change({ example })] })]))).toContain('{"id":9223372036854775808}');
});

test("no text reaches a terminal or a runner as a command, or spoils the accept entries", () => {
  const property = fc.property(awkwardText, command, (words, command) => {
    const output = text(reportSaying(words, command));
    expect(output).not.toMatch(obeyed);
    if (command !== "diff")
      expect(acceptOf(output)).toEqual([{ fingerprint: "fp-3fa9c1d27b40", reason: "…" }]);
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
