import { describe, expect, test } from "vitest";
import { parse } from "yaml";
import { renderMarkdown } from "../../src/report/markdown.ts";
import { pageOf } from "./gfm.ts";
import { accepted, api, beta, change, hugeReport, many, report, samples } from "./samples.ts";

const rowsOf = (markdown: string) => markdown.split("\n").filter((line) => line.startsWith("| "));

test("leads with the verdict, then the APIs worst first, the folded details and the ways out", () => {
  const markdown = renderMarkdown(samples.failed);
  expect(markdown.split("\n")[0]).toBe("### ❌ Failed: 2 breaking changes in 1 of 3 APIs");
  expect(rowsOf(markdown).slice(2)).toEqual([
    "| `openapi/billing/invoices/v1` | stable | Backward compatible for the life of this line | ❌ **Broken** | needs a new line, `v2` |",
    "| `proto/payments/ledger/v1beta1` | beta (assumed) | Settling: small breaks are still possible | ⚠️ Breaks only warn in beta | `v1.0.0-beta.3` |",
    "| `openapi/shop/orders/v1` | stable → deprecated | Backward compatible for the life of this line | ✅ Kept | `v1.2.1` |",
  ]);
  expect(markdown).toMatch(/\| API \|[^]*<details open>[^]*accept:[^]*`api-break-accepted`[^]*`v2` beside/);
  expect(parse(pageOf(markdown).blocks.at(-1)!).accept).toEqual([
    { fingerprint: "fp-3fa9c1d27b40", reason: "…" },
    { fingerprint: "fp-77d0e5b1c9aa", reason: "…" },
  ]);
});

test("links each line on its own side", () => {
  const linkTo = (_: string, line: number, side: string) => (line > 20 ? `/${side} (1)#L${line}` : undefined);
  expect(pageOf(renderMarkdown(samples.error, { linkTo })).links).toEqual([
    "/new%20%281%29#L40",
    "/old%20%281%29#L88",
    "/new%20%281%29#L71",
  ]);
});

test("keeps errors, skipped checks, acceptances, notices and lifecycle moves out of the folds", () => {
  const unfolded = (name: keyof typeof samples) => renderMarkdown(samples[name]).split("<details")[0];
  expect(unfolded("error")).toContain("`proto/shop/cart/v1`: buf was not found");
  expect(unfolded("partial")).toMatch(/the ruleset runs JavaScript[^]*applies once it is merged/);
  expect(unfolded("accepted")).toMatch(/accepted.*never served in production[^]*exempt.*has passed/);
  expect(unfolded("failed")).toMatch(/consumers should plan to leave it.*orders\/v2.*2027-06-30/);
  expect(renderMarkdown(samples.partial)).not.toMatch(/passed|✅/i);
});

test("says in plain words what a break does to the promise, and offers the command only where it is read", () => {
  const { text } = pageOf(renderMarkdown(samples.failed));
  expect(text).toContain(
    "Consumers of openapi/billing/invoices/v1 were promised that whatever works today keeps",
  );
  expect(text).toContain("Consumers of proto/payments/ledger/v1beta1 were told that it is still settling");
  expect(text).not.toMatch(/Consumers of openapi\/shop|api-steward accept/);
  expect(renderMarkdown(samples.failed, { takesCommands: true })).toMatch(
    /four ways[^]*2\. Comment `\/api-steward accept/,
  );
});

test("says who accepted a break and why another is exempt", () => {
  const { text } = pageOf(renderMarkdown(samples.accepted));
  expect(text).toContain("Accepted by .github/api-steward.yml: never served in production");
  expect(text).toContain("Exempt: its sunset date, 2026-01-31, has passed");
  expect(text).not.toContain("ways out");
});

test("diff is a changelog with the safe changes, and no folds", () => {
  const markdown = renderMarkdown(samples.diff);
  expect(markdown).toMatch(/#### Breaking changes[^]*#### Dangerous changes[^]*#### Safe changes\n\n- `GET/);
  expect(markdown).not.toMatch(/<details>|accept:/);
});

describe("shrinking", () => {
  test.each([
    [1000, 10],
    [1, 10_000],
  ])("%i APIs of %i changes fill a comment and keep the verdict and the ways out", (apis, changes) => {
    const fullReportUrl = "https://github.example/run/1";
    const markdown = renderMarkdown(hugeReport(apis, changes), { maxLength: 60_000, fullReportUrl });
    expect(markdown.length).toBeLessThanOrEqual(60_000);
    expect(markdown.length).toBeGreaterThan(40_000);
    expect(markdown).toMatch(/^### ❌ Failed: 10,000 breaking changes[^]*Shortened to fit[^]*new API line/);
    const page = pageOf(markdown);
    expect(page.links).toEqual([fullReportUrl]);
    expect(parse(page.blocks.at(-1)!).accept[0].fingerprint).toBe("fp-0x0");
  });

  test("every limit is kept with whole markup", () => {
    for (let maxBytes = 0; maxBytes < 3500; maxBytes += 50) {
      const markdown = renderMarkdown(samples.failed, { maxBytes });
      expect(Buffer.byteLength(markdown)).toBeLessThanOrEqual(maxBytes);
      expect(markdown.split("<details").length).toBe(markdown.split("</details>").length);
      expect(markdown.split("```").length % 2).toBe(1);
      if (maxBytes >= 100) expect(markdown).toContain("Failed");
      if (maxBytes >= 900) expect(markdown).toContain("api-break-accepted");
    }
  });

  test("one noisy API does not crowd out another's break", () => {
    const quiet = api({ id: "quiet", changes: [change({ message: "the one that matters" })] });
    const noisy = api({ ...beta, changes: many(3000, () => accepted) });
    const markdown = renderMarkdown(report([...hugeReport(1, 3000).apis, noisy, quiet]), {
      maxLength: 20_000,
    });
    expect(markdown).toContain("**Breaking** · the one that matters");
  });

  test("with no limit nothing is left out", () => {
    const markdown = renderMarkdown(hugeReport(10, 100));
    expect(markdown.match(/```json/g)).toHaveLength(1000);
    expect(markdown).not.toContain("Shortened");
  });
});
