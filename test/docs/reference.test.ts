import { test } from "vitest";
import { allActions, allCommands, cell, expectPage } from "./support.ts";

/** Help texts are plain, and Markdown would take `<id>` for a tag. */
const plain = (text = "") =>
  cell(text).replace(/`[^`]*`|[<*]/g, (part) => (part.length > 1 ? part : `\\${part}`));

function table(heads: string[], rows: string[][]) {
  if (rows.length === 0) return "";
  const lines = [heads, heads.map(() => "-"), ...rows].map((row) => `| ${row.join(" | ")} |`);
  return `<!-- prettier-ignore -->\n${lines.join("\n")}\n`;
}

test("docs/commands.md is what the commands declare", async () => {
  const sections = allCommands().map(({ name, command }) => {
    const help = command.createHelp();
    const rows = [
      ...command.registeredArguments
        .filter(({ description }) => description)
        .map((argument) => [`\`${argument.name()}\``, plain(help.argumentDescription(argument))]),
      ...command.options
        .filter(({ hidden }) => !hidden)
        .map((option) => [`\`${cell(option.flags)}\``, plain(help.optionDescription(option))]),
    ];
    const options = table(["Argument", "Meaning"], rows);
    if (name === "") return `## Every command\n\n${options}`;
    if (rows.length === 0 && command.commands.length > 0) return "";
    const usage = `api-steward ${name} ${command.usage().replace("[options]", "").trim()}`.trim();
    const aliases = command.aliases().map((alias) => ` Also called \`${alias}\`.`);
    const purpose = plain(command.description()).replace(/^./, (first) => first.toUpperCase());
    return `## ${name}\n\n\`${usage}\`: ${purpose.replace(/\.?$/, ".")}${aliases.join("")}\n\n${options}`;
  });
  await expectPage(
    "commands.md",
    `# Commands and flags

<!-- Written by \`npm run docs\` from src/cli/. -->

Targets, baselines and exit codes are in [The command line](cli.md).

${sections.join("\n")}`,
  );
});

test("docs/action-inputs.md is what the actions declare", async () => {
  const sections = allActions().map(({ folder, description, inputs = {}, outputs = {} }) => {
    const rowsOf = (fields) =>
      Object.entries<any>(fields).map(([name, field]) => {
        const fallback = field.default === undefined ? "" : ` Default: \`${cell(String(field.default))}\`.`;
        return [`\`${name}\``, plain(field.description) + fallback];
      });
    const tables = [table(["Input", "Meaning"], rowsOf(inputs)), table(["Output", "Value"], rowsOf(outputs))];
    return [`## OWNER/api-steward${folder}\n`, `${plain(description)}\n`, ...tables].join("\n");
  });
  await expectPage(
    "action-inputs.md",
    `# Inputs and outputs of the actions

<!-- Written by \`npm run docs\` from each action.yml. -->

How they behave is in [GitHub Actions](actions.md).

${sections.join("\n")}`,
  );
});
