import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";

test("every link between the pages leads somewhere", () => {
  const pages = [
    "README.md",
    ...fs
      .readdirSync("docs")
      .filter((name) => name.endsWith(".md"))
      .map((name) => `docs/${name}`),
  ];
  const prose = (page: string) => fs.readFileSync(page, "utf8").replace(/^```[^]*?^```/gm, "");
  const anchors = (page: string) =>
    [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, "")
        .replaceAll(" ", "-"),
    );
  const dead = pages.flatMap((page) =>
    [...prose(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)].flatMap(([link, file, anchor]) => {
      const target = file ? path.join(path.dirname(page), file) : page;
      return fs.existsSync(target) && (!anchor || anchors(target).includes(anchor))
        ? []
        : [`${page}: ${link}`];
    }),
  );
  expect(dead).toEqual([]);
});

test("the README leads to every page", () => {
  const readme = fs.readFileSync("README.md", "utf8");
  const pages = fs.readdirSync("docs").filter((name) => name.endsWith(".md"));
  expect(pages.filter((name) => !readme.includes(`(docs/${name}`))).toEqual([]);
});
