import fs from "node:fs";
import path from "node:path";
import { expect, test } from "vitest";
import * as z from "zod";
import { coreRules } from "../../src/check/core-rules.ts";
import { tools } from "../../src/cli/mcp/registry.ts";
import { formats } from "../../src/formats/registry.ts";
import { typedSurface } from "./typed-surface.ts";
import { allActions, allCommands } from "./support.ts";

const pinnedFile = path.resolve(import.meta.dirname, "surface.txt");

function commandLine() {
  return allCommands().flatMap(({ name, command }) => {
    const label = `command ${name || "*"}`;
    const flags = command.options.flatMap(({ long, short, argChoices = [] }) => [
      ...[long, short].filter(Boolean),
      ...argChoices.map((choice) => `${long}=${choice}`),
    ]);
    const aliases = command.aliases().map((alias) => `alias ${alias}`);
    return [label, ...[...flags, ...aliases].map((part) => `${label} ${part}`)];
  });
}

function actions() {
  return allActions().flatMap(({ folder, inputs = {}, outputs = {} }) => [
    ...Object.keys(inputs).map((name) => `action .${folder} input ${name}`),
    ...Object.keys(outputs).map((name) => `action .${folder} output ${name}`),
  ]);
}

async function rules() {
  const all = [...coreRules, ...(await Promise.all(formats.map((format) => format.rules()))).flat()];
  return [...formats.map(({ name }) => `format ${name}`), ...all.map(({ id }) => `rule ${id}`)];
}

function settings(schema = JSON.parse(fs.readFileSync("schemas/api-steward.schema.json", "utf8")), at = "") {
  const below = [schema.items, ...(schema.anyOf ?? [])].flatMap((inner) =>
    inner ? settings(inner, at) : [],
  );
  const keys = Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => [
    `setting ${at}${key}`,
    ...settings(inner, `${at}${key}.`),
  ]);
  return [...below, ...keys];
}

/** What a tool needs is one line, so that it cannot come to need more. */
function mcpTools() {
  const fieldsOf = (schema: any, at: string): string[] => [
    ...(schema.enum ?? []).map((value: string) => `${at} = ${value}`),
    ...[schema.items ?? [], schema.anyOf ?? []].flat().flatMap((inner) => fieldsOf(inner, at)),
    ...Object.entries(schema.properties ?? {}).flatMap(([key, inner]) => [
      `${at}.${key}`,
      ...fieldsOf(inner, `${at}.${key}`),
    ]),
  ];
  return tools.flatMap(({ name, input, output }) => {
    const given = z.toJSONSchema(input, { io: "input" });
    return [
      `mcp ${name} needs ${given.required?.join(", ") ?? "nothing"}`,
      ...fieldsOf(given, `mcp ${name} input`),
      ...fieldsOf(z.toJSONSchema(output), `mcp ${name} output`),
    ];
  });
}

// `npm run docs` adds what is new to the list, and never takes a line out.
test("the public surface only grows", async () => {
  const current = new Set([
    ...commandLine(),
    ...actions(),
    ...(await rules()),
    ...settings(),
    ...mcpTools(),
    ...typedSurface(),
  ]);
  const pinned = fs.readFileSync(pinnedFile, "utf8").split("\n").filter(Boolean);
  expect(
    pinned.filter((line) => !current.has(line)),
    "users rely on these",
  ).toEqual([]);
  await expect(`${[...current].sort().join("\n")}\n`).toMatchFileSnapshot(pinnedFile);
});
