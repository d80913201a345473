import fc from "fast-check";
import { expect, test } from "vitest";
import { annotationsOf } from "../../src/report/annotations.ts";
import { renderGithub } from "../../src/report/github.ts";
import { awkwardText, obeyed, reportSaying } from "./awkward.ts";
import { api, change, finding, hugeReport, removal, report, samples } from "./samples.ts";

test("annotations come most important first, and a removal has no line", () => {
  const annotations = annotationsOf(samples.error);
  expect(annotations.map(({ level, title, line }) => [level, title, line])).toEqual([
    ["error", "Could not check proto/shop/cart/v1", undefined],
    ["error", "Breaking change: request-property-became-required", 40],
    ["error", "Breaking change: response-property-removed", undefined],
    ["warning", "Dangerous change: response-enum-value-added", 71],
    ["warning", "Lint warning: operation-summary", 12],
  ]);
  expect(annotations[2]!.message).toMatch(/openapi.yaml:88 in the baseline[^]*fingerprint: fp-77d0e5b1c9aa/);
});

test("a file that the head no longer has is not named", () => {
  expect(annotationsOf(report([api({ state: "deleted", changes: [removal] })]))[0]).not.toHaveProperty(
    "file",
  );
});

test("only what blocks is an error, and check leaves earlier findings alone", () => {
  expect(annotationsOf(samples.accepted).map(({ level }) => level)).toEqual(["warning", "notice", "notice"]);
  expect(annotationsOf(report([api({ findings: [finding({ preexisting: true })] })]))).toEqual([]);
});

test("a command escapes its properties and its message", () => {
  const changes = [change({ blocked: false, file: "a,b:c%.yaml", message: "100%", example: undefined })];
  expect(renderGithub(report([api({ changes })])).split("\n")[0]).toBe(
    "::warning title=Breaking change (not blocking)%3A request-property-became-required,file=a%2Cb%3Ac%25.yaml,line=40::100%25%0AReaches POST /invoices",
  );
});

test("prints ten of a level and counts the rest", () => {
  const output = renderGithub(hugeReport(1, 25));
  expect(output.match(/^::error /gm)).toHaveLength(10);
  expect(output).toMatch(/15 more errors\.\nFailed: 25 breaking changes/);
});

test("no text adds a command or a property", () => {
  const property = fc.property(awkwardText, (text) => {
    const sample = reportSaying(text, "check");
    const commands = renderGithub(sample).trimEnd().split("\n").slice(0, -1);
    expect(commands).toHaveLength(annotationsOf(sample).length);
    for (const command of commands) {
      expect(command).toMatch(/^::(error|warning|notice) title=[^,:]+(,file=[^,:]+)?(,line=\d+)?::/);
      expect(command.slice(1)).not.toMatch(obeyed);
    }
  });
  fc.assert(property, { seed: 7 });
});
