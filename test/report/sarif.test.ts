import { createRequire } from "node:module";
import Ajv from "ajv-draft-04";
import addFormats from "ajv-formats";
import fc from "fast-check";
import { expect, test } from "vitest";
import type { Report } from "../../src/model/report.ts";
import { renderSarif } from "../../src/report/sarif.ts";
import { awkwardText, command, reportSaying } from "./awkward.ts";
import { api, change, finding, many, report, samples } from "./samples.ts";

const schema = createRequire(import.meta.url)("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json");
const validate = addFormats(new Ajv({ strict: false, unicodeRegExp: false })).compile(schema);
const rules = [
  { id: change().rule, level: "breaking", purpose: "Clients omit it.", example: "`a`", cure: "Default it." },
] as const;

function runOf(report: Report) {
  const log = JSON.parse(renderSarif(report, rules));
  validate(log);
  expect(validate.errors).toBeNull();
  return log.runs[0];
}

test.each(Object.entries(samples))("the %s sample is valid, and each result finds its rule", (_, sample) => {
  const { results, tool } = runOf(sample);
  for (const result of results) expect(tool.driver.rules[result.ruleIndex].id).toBe(result.ruleId);
});

test("any text gives a valid log", () => {
  fc.assert(
    fc.property(awkwardText, command, (text, command) => void runOf(reportSaying(text, command))),
    { seed: 7 },
  );
});

test("results have a level, a fingerprint and a line of the head", () => {
  const { results, tool, invocations } = runOf(samples.error);
  expect(
    results.map((result: any) => [
      result.level,
      result.partialFingerprints.primaryLocationLineHash,
      result.locations[0].physicalLocation.region.startLine,
    ]),
  ).toEqual([
    ["error", "fp-3fa9c1d27b40", 40],
    ["error", "fp-77d0e5b1c9aa", 1],
    ["warning", "fp-0c4e2a9d11f3", 71],
    ["warning", "fp-90be17c4a2d1", 12],
  ]);
  expect(tool.driver.rules[0].help.text).toContain("Default it.");
  expect(invocations[0].executionSuccessful).toBe(false);
  expect(invocations[0].toolExecutionNotifications[0].message.text).toContain("buf was not found");
});

test("paths are encoded, and a message holds no link or placeholder", () => {
  const findings = [finding({ file: "my api/é#1.yaml", message: "[a](0) {0}" })];
  const [result] = runOf(report([api({ findings })])).results;
  expect(result.locations[0].physicalLocation.artifactLocation.uri).toBe("my%20api/%C3%A9%231.yaml");
  expect(result.message.text).toBe("\\[a\\](0) {{0}}");
});

test("accepted and exempt breaks are suppressed", () => {
  const suppressions = runOf(samples.accepted).results.flatMap((result: any) => result.suppressions ?? []);
  expect(suppressions.map(({ kind, justification }: any) => [kind, justification])).toEqual([
    ["external", "never served in production (accepted by .github/api-steward.yml)"],
    ["inSource", "its sunset date, 2026-01-31, has passed"],
  ]);
});

test("beyond 25,000 results the least important go, and it says so", () => {
  const apis = [api({ findings: many(25_001, () => finding()) }), api({ changes: [change()] })];
  const [{ results, invocations }] = JSON.parse(renderSarif(report(apis), rules)).runs;
  expect(results).toHaveLength(25_000);
  expect(results[0].level).toBe("error");
  expect(invocations[0].toolExecutionNotifications[0].message.text).toMatch(/Left out.*2 results/);
});
