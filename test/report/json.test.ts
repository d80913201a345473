import fc from "fast-check";
import { expect, test } from "vitest";
import { renderJson } from "../../src/report/json.ts";
import { payloadLines } from "../../src/report/payload.ts";
import { awkwardText, obeyed, reportSaying } from "./awkward.ts";
import { api, change, report } from "./samples.ts";

test("parses back to the report, and is safe to print", () => {
  const property = fc.property(awkwardText, (text) => {
    const json = renderJson(reportSaying(text, "check"));
    expect(JSON.parse(json)).toEqual(reportSaying(text, "check"));
    expect(json).not.toMatch(obeyed);
  });
  fc.assert(property, { seed: 7 });
});

test("writes a big integer as the number that it is", () => {
  const example = { direction: "data", value: 2n ** 64n } as const;
  expect(renderJson(report([api({ changes: [change({ example })] })]))).toContain(
    '"value": 18446744073709551616',
  );
});

test("a payload is the same value however it is laid out", () => {
  const property = fc.property(fc.json({ maxDepth: 4 }), (json) => {
    expect(JSON.stringify(JSON.parse(payloadLines(JSON.parse(json), Infinity).join("\n")))).toBe(json);
  });
  fc.assert(property, { seed: 7, numRuns: 300 });
});
