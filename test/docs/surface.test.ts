import fs from "node:fs";
import path from "node:path";
import ts from "typescript";
import { expect, test } from "vitest";
import * as z from "zod";
import { coreRules } from "../../src/check/core-rules.ts";
import { tools } from "../../src/cli/mcp/registry.ts";
import { formats } from "../../src/formats/registry.ts";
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

/** Every export, with the fields and the literal values of its type. The report is one of them. */
function library() {
  const { options } = ts.parseJsonConfigFileContent(
    ts.readConfigFile("tsconfig.json", ts.sys.readFile).config,
    ts.sys,
    ".",
  );
  const program = ts.createProgram(["src/index.ts"], options);
  const checker = program.getTypeChecker();
  const seen = new Set<ts.Type>();
  const isOurs = ({ declarations = [] }: ts.Symbol) =>
    declarations.some((node) => !node.getSourceFile().fileName.includes("node_modules"));
  const exported = checker
    .getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile("src/index.ts")!)!)
    .map((symbol) => {
      const meant = symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
      return { name: symbol.name, type: checker.getDeclaredTypeOfSymbol(meant) };
    });

  function describe(type: ts.Type, at: string, isTop = false): string[] {
    if (!isTop && (seen.has(type) || exported.some((other) => other.type === type))) return [];
    if (type.isStringLiteral()) return [`${at} = ${type.value}`];
    if (type.isUnion()) return type.types.flatMap((member) => describe(member, at));
    if (checker.isArrayType(type))
      return describe(checker.getTypeArguments(type as ts.TypeReference)[0]!, at);
    // The model of a schema refers to itself in many ways.
    if (at.split(".").length > 4) return [];
    seen.add(type);
    const fields = type
      .getProperties()
      .filter((field) => isOurs(field) && !field.name.includes("#"))
      .flatMap((field) => [
        `${at}.${field.name}`,
        ...describe(checker.getTypeOfSymbol(field), `${at}.${field.name}`),
      ]);
    seen.delete(type);
    return fields;
  }
  return exported.flatMap(({ name, type }) => [`export ${name}`, ...describe(type, `export ${name}`, true)]);
}

// `npm run docs` adds what is new to the list, and never takes a line out.
test("the public surface only grows", async () => {
  const current = new Set([
    ...commandLine(),
    ...actions(),
    ...(await rules()),
    ...settings(),
    ...mcpTools(),
    ...library(),
  ]);
  const pinned = fs.readFileSync(pinnedFile, "utf8").split("\n").filter(Boolean);
  expect(
    pinned.filter((line) => !current.has(line)),
    "users rely on these",
  ).toEqual([]);
  await expect(`${[...current].sort().join("\n")}\n`).toMatchFileSnapshot(pinnedFile);
});
