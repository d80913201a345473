import fc from "fast-check";
import { expect, test } from "vitest";
import { renderMarkdown } from "../../src/report/markdown.ts";
import { code, prose } from "../../src/report/markdown/escape.ts";
import { awkwardText, command, obeyed, reportSaying } from "./awkward.ts";
import { htmlOf, pageOf } from "./gfm.ts";

const linkTo = (file: string) => `https://github.example/blob/${file}#L1`;

test("no text changes the elements of a comment, or leaves GitHub something to link", () => {
  const plainPages = new Map();
  const property = fc.property(awkwardText, command, (text, command) => {
    if (!plainPages.has(command)) {
      plainPages.set(command, pageOf(renderMarkdown(reportSaying("plain", command), { linkTo })));
    }
    const markdown = renderMarkdown(reportSaying(text, command), { linkTo });
    const page = pageOf(markdown);
    expect(page.tags).toEqual(plainPages.get(command).tags);
    expect(page.links.filter((url) => !url.startsWith("https://github.example/blob/"))).toEqual([]);
    expect(page.prose).not.toMatch(/[@#$]|GH-\d|deadbeef|:tada:|www\.\w|:\/\//);
    expect(JSON.parse(page.blocks[0]!)).toEqual({ [text]: text });
    expect(markdown).not.toContain("<!--");
    expect(markdown).not.toMatch(obeyed);
  });
  fc.assert(property, { seed: 7, numRuns: 150 });
});

test("a name reads as it was written, and a sentence too but for its backticks", () => {
  const ascii = fc.string({ minLength: 1, maxLength: 30 }).filter((text) => !/##\[|<!--/.test(text));
  const textOf = (markdown: string) => pageOf(markdown).text.trim();
  const property = fc.property(ascii, (text) => {
    expect(textOf(code(text))).toBe(text.trim());
    expect(textOf(prose(text)).replaceAll("`", "").trim()).toBe(text.replaceAll("`", "").trim());
  });
  fc.assert(property, { seed: 7, numRuns: 500 });
});

test.each([
  ["`a` is now `b`", "<code>a</code> is now <code>b</code>"],
  ["`a`b` is gone", "<code>a`b</code> is gone"],
  ["ask @ada (see #12).", "ask <code>@ada</code> (see <code>#12</code>)."],
  ["snake_case_name and <b>", "snake_case_name and &lt;b&gt;"],
])("renders %s", (message, html) => {
  expect(htmlOf(prose(message))).toBe(`<p>${html}</p>`);
});
