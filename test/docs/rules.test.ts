import { test } from "vitest";
import { coreRules } from "../../src/check/core-rules.ts";
import { formats } from "../../src/formats/registry.ts";
import { cell, expectPage } from "./support.ts";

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
  await expectPage("rules.md", page);
});
