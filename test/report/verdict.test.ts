import { expect, test } from "vitest";
import { outcomeOf, verdictOf } from "../../src/report/verdict.ts";
import { accepted, api, change, danger, exempt, finding, report, samples } from "./samples.ts";

test.each([
  ["failed", "failed", "Failed: 2 breaking changes in 1 of 3 APIs"],
  ["passed", "passed", "Passed: no breaking changes in 1 API"],
  ["accepted", "noted", "Passed, with 1 accepted break, 1 exempt break and 1 break in beta"],
  [
    "partial",
    "partial",
    "Partly checked: nothing blocks, but checks were skipped for 1 API; found 1 dangerous change",
  ],
  ["error", "error", "Could not check 1 of 2 APIs, and found 2 breaking changes in 1 of 2 APIs"],
  ["untouched", "passed", "Passed: no API is touched"],
  ["lint", "failed", "Failed: 1 lint error in 1 API"],
  ["diff", "passed", "2 breaking changes, 1 dangerous change, 1 safe change and 1 warning"],
] as const)("the verdict on the %s sample", (name, tone, text) => {
  expect(verdictOf(samples[name])).toEqual({ tone, text });
});

const unblocked = [change({ blocked: false })];

test("a break that fail-on lets through is not called compatible", () => {
  expect(verdictOf(report([api({ changes: unblocked })])).text).toBe("Passed, with 1 non-blocking break");
});

test.each([
  ["Broken, but not blocking", { changes: unblocked }],
  ["Broken, and accepted", { changes: [accepted] }],
  ["Breaks allowed while experimental", { changes: unblocked, lifecycle: "experimental", promise: "none" }],
  ["Breaks allowed on a v0 line", { changes: unblocked, lifecycle: "beta", promise: "none" }],
  ["Kept, with 1 exempt break", { changes: [exempt] }],
  ["At risk", { changes: [{ ...danger, blocked: true }] }],
  ["Kept; 1 lint error", { findings: [finding({ severity: "error", blocked: true })] }],
  [
    "Broken; 1 policy violation",
    { findings: [finding({ check: "policy", rule: "sunset-api-edited", blocked: true })] },
  ],
  ["Not checked", { skipped: [{ check: "breaking", reason: "the baseline does not parse" }] }],
  [
    "Partly checked, with 1 dangerous change",
    { changes: [danger], skipped: [{ check: "breaking", reason: "a payload is Avro" }] },
  ],
  ["Nothing to break yet", { state: "new" }],
  ["Could not be checked", { status: "error" }],
])("an API's outcome: %s", (text, overrides) => {
  expect(outcomeOf(api(overrides as any), "check").text).toBe(text);
});
