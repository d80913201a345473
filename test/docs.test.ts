import fs from "node:fs";
import path from "node:path";
import { format, resolveConfig } from "prettier";
import { expect, test } from "vitest";
import { coreRules } from "../src/check/core-rules.ts";
import { formats } from "../src/formats/registry.ts";

const cell = (text: string) => text.replaceAll("|", "\\|");

function section(title: string, rules) {
  const rows = rules.map(({ id, level, purpose, example, cure }) =>
    ["", `\`${id}\``, level, cell(purpose), cell(example), cell(cure), ""].join(" | ").trim(),
  );
  return [`## ${title}\n`, "| Rule | Level | Purpose | Example | Cure |", "|-|-|-|-|-|", ...rows].join("\n");
}

// `npm run docs` writes the page anew.
test("docs/rules.md is what the rule catalogue gives", async () => {
  const sections = [section("Every format", coreRules)];
  const users = new Map<string, { rule; names: string[] }>();
  for (const { name, rules } of formats) {
    for (const rule of await rules())
      users.set(rule.id, { rule, names: [...(users.get(rule.id)?.names ?? []), name] });
  }
  for (const title of new Set([...users.values()].map(({ names }) => names.join(", ")))) {
    const rules = [...users.values()]
      .filter(({ names }) => names.join(", ") === title)
      .map(({ rule }) => rule);
    sections.push(section(title, rules));
  }
  const page = `# Rules

<!-- Written by \`npm run docs\` from the rules in src/. -->

The level is a change's usual impact, or a finding's usual severity; [\`rules:\`](configuration.md#rules) sets another.
The rules of buf, Redocly and Spectral keep their own ids, and their own documentation describes them.

<!-- prettier-ignore-start -->

${sections.join("\n\n")}

<!-- prettier-ignore-end -->
`;
  const options = { ...(await resolveConfig("docs/rules.md")), parser: "markdown" };
  await expect(await format(page, options)).toMatchFileSnapshot("../docs/rules.md");
});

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
