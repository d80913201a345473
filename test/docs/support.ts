import fs from "node:fs";
import path from "node:path";
import { format, resolveConfig } from "prettier";
import { expect } from "vitest";
import { parse } from "yaml";
import { createProgram } from "../../src/cli/program.ts";

export const cell = (text = "") => text.replaceAll("|", "\\|").replace(/\s+/g, " ").trim();

/** Fails where the page has drifted. `npm run docs` writes it anew. */
export async function expectPage(name: string, text: string) {
  const file = path.resolve("docs", name);
  const options = { ...(await resolveConfig(file)), parser: "markdown" };
  await expect(await format(text, options)).toMatchFileSnapshot(file);
}

/** The program, then every command at any depth, each with the words that call it. */
export function allCommands(command = createProgram([]), words: string[] = []) {
  const below = command.commands.flatMap((inner) => allCommands(inner, [...words, inner.name()]));
  return [{ name: words.join(" "), command }, ...below];
}

export function allActions() {
  return ["", ...fs.readdirSync("actions").map((name) => `/actions/${name}`)]
    .filter((folder) => fs.existsSync(`.${folder}/action.yml`))
    .map((folder) => ({ folder, ...parse(fs.readFileSync(`.${folder}/action.yml`, "utf8")) }));
}
