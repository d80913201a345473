import { expect, test } from "vitest";
import { hasUpgradeSettings } from "../../src/consumer/opt-in.ts";
import type { Step } from "../../src/consumer/plan/plan.ts";
import { stateIn, withState } from "../../src/github/upgrades/state.ts";
import { withTicks } from "../../src/github/upgrades/text/checklist.ts";
import { detailsOf } from "../../src/github/upgrades/text/details.ts";
import { composed, titleOf } from "../../src/github/upgrades/text/notice.ts";
import { urgencyOf } from "../../src/github/upgrades/urgency.ts";
import { pageOf } from "../report/gfm.ts";

function stepWith(changes: number, lines: number, text = "code", shift = 0): Step {
  const mentions = Array.from({ length: lines }, (_, at) => ({
    file: `${text}.go`,
    line: at + 1 + shift,
    text,
  }));
  const change = (at: number) => ({
    ...{ rule: "r", impact: "breaking" as const, message: `${text} ${at}`, operations: [text], names: [] },
    ...{ example: { direction: "request" as const, value: { text } }, mentions, unlisted: 0 },
  });
  return {
    kind: "upgrade",
    from: { id: "proto/a/v1", lifecycle: "deprecated" },
    to: { id: "proto/a/v2", lifecycle: "stable" },
    renames: [{ ecosystem: "go", from: text, to: text }],
    leftovers: mentions.map((each) => ({ ...each, isGenerated: false })),
    impact: {
      state: "compared",
      warnings: [text],
      changes: Array.from({ length: changes }, (_, at) => change(at)),
    },
  };
}

const linkTo = (_: string, line: number) => `http://127.0.0.1/file#L${line}`;
const render = (step: Step) =>
  detailsOf({ step, plan: { refresh: [], warnings: [] }, staleLocks: [], linkTo }, 60_000);

test.each([
  ["2026-12-30", "distant"],
  ["2026-12-31", "quarter"],
  ["2027-02-28", "quarter"],
  ["2027-03-01", "month"],
  ["2027-03-23", "month"],
  ["2027-03-24", "week"],
  ["2027-03-31", "week"],
])("on %s, an end on 2027-03-31 is in the stage %s", (today, urgency) => {
  expect(urgencyOf({ lifecycle: "deprecated", sunset: "2027-03-31" }, today)).toBe(urgency);
});

test("text from upstream, the code and a package manager stays text", () => {
  const text =
    "@all fixes #1 --> <!-- api-steward: details --> <img src=x> [a](http://127.0.0.1/a) ``` |\n# Title";
  const notice = {
    from: { id: "proto/a/v1", note: text },
    to: { id: "proto/a/v2" },
    urgency: "week" as const,
  };
  const refresh = [{ lockFile: text, folder: text, command: [text], runsCode: false }];
  const staleLocks = [{ lockFile: text, failure: `${text}\n\`\`\`\n@all` }];
  const details = detailsOf(
    { step: stepWith(1, 1, text), plan: { refresh, warnings: [] }, staleLocks, linkTo },
    60_000,
  );
  const state = { api: text, isStated: true, urgency: "week" as const };
  const body = withState(composed(notice, details), state);
  const page = pageOf(body);
  expect(page.prose).not.toMatch(/@all|#1/);
  expect(page.tags).not.toEqual(expect.arrayContaining(["img"]));
  expect(page.tags).not.toContain("h1");
  expect(new Set(page.links)).toEqual(new Set([linkTo("", 1)]));
  expect([body.split("<!--").length, stateIn(body)]).toEqual([3, state]);
  expect(titleOf({ ...notice, from: { id: text } })).not.toMatch(/[@#\n]/);
});

test("a long list shrinks to fit, and counts what it leaves out", () => {
  const text = render(stepWith(3000, 100));
  expect(text.length).toBeLessThanOrEqual(60_000);
  const shown = text.match(/❌/g)!.length;
  expect(shown).toBeGreaterThan(20);
  expect(text).toContain("3,000 breaking changes");
  expect(text).toContain(`\n- … and ${(3000 - shown).toLocaleString("en")} more`);
});

test("a tick stays with its task, among lines that read the same", () => {
  const tickFourth = (text: string, seen = 0) =>
    text.replace(/- \[ \]/g, (box) => (++seen === 4 ? "- [x]" : box));
  const moved = render(stepWith(2, 2, "code", 10));
  expect(withTicks(moved, tickFourth(render(stepWith(2, 2))))).toBe(tickFourth(moved));
});

test.each([
  ["upgrades:\n", true],
  ['{ "upgrades": {} }', true],
  ["# upgrades:\nignore: [upgrades]\n", false],
])("%j asks for upgrades: %s", (settings, asks) => expect(hasUpgradeSettings(settings)).toBe(asks));
