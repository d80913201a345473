import * as z from "zod";
import { asConfigError, ConfigError } from "../../model/errors.ts";
import { escapePointer, isObject } from "../../model/json.ts";
import { didYouMean } from "../../model/suggest.ts";
import { isBlankYaml, parseDocument, type ParsedDocument } from "../document.ts";
import { expectedFields } from "./apx-fields.ts";
import { fieldsOf, homesOf, type Keys, mapsIn, schemaAt } from "./schema-walk.ts";

export interface ConfigFile<Values> {
  file: string;
  values: Values;
  lineOf(pointer: string): number;
}

export interface Problem {
  keys: Keys;
  /** In APX's words. */
  kind: "missing" | "invalid_type" | "invalid_value" | "unknown_key";
  message: string;
}

/** Throws a ConfigError that lists every problem with its line. */
export async function readConfigFile<Schema extends z.ZodType>(
  file: string,
  text: string,
  schema: Schema,
): Promise<ConfigFile<z.output<Schema>>> {
  const document = await parseConfig(file, text);
  const result = parseValues(document.value, schema);
  if (result.success) return { file, values: result.data, lineOf: (pointer) => document.lineOf(pointer) };

  const problems = result.error.issues
    .flatMap((issue) => problemsOf(issue, schema))
    .map(({ keys, message }) => ({ message, line: lineOfKeys(document, keys) }))
    .sort((a, b) => a.line - b.line);
  const lines = problems.map(({ line, message }, index) => (index ? `${file}:${line}: ${message}` : message));
  throw new ConfigError(lines.join("\n"), { file, line: problems[0]?.line });
}

export function parseConfig(file: string, text: string): Promise<ParsedDocument> {
  return parseDocument(file, isBlankYaml(text) ? "{}" : text).catch(asConfigError);
}

export function lineOfKeys(document: Pick<ParsedDocument, "lineOf">, keys: Keys): number {
  return document.lineOf(keys.map((key) => `/${escapePointer(String(key))}`).join(""));
}

/** All that `readConfigFile` refuses, and what it lets pass: any unknown key, and any expected one left out. */
export function strictProblems(value: unknown, schema: z.ZodType): Problem[] {
  const wrong = (parseValues(value, schema).error?.issues ?? [])
    .filter(({ code }) => code !== "unrecognized_keys")
    .flatMap((issue) => problemsOf(issue, schema));
  const ofKeys = [...mapsIn(value, schema)].flatMap(({ keys, map, fields }) => [
    ...Object.keys(map)
      .filter((key) => !Object.hasOwn(fields, key))
      .map((key) => unknownKey(keys, key, schema)),
    ...Object.entries(fields)
      .filter(([key, field]) => expectedFields.has(field) && isEmpty(map[key]))
      .map(([key]) => missingKey([...keys, key])),
  ]);
  return [...wrong, ...ofKeys];
}

/** Marks zod's own wording, so that a field's own message can be told from it. */
const unworded = "is not valid";

function parseValues<Schema extends z.ZodType>(
  value: unknown,
  schema: Schema,
): z.ZodSafeParseResult<z.output<Schema>> {
  return schema.safeParse(withoutEmptyKeys(value), {
    reportInput: true,
    error: ({ code }) => (code === "invalid_value" ? unworded : undefined),
  });
}

/** `accept:` with its last entry deleted, or APX's `import_root: ""`, says nothing. */
export function isEmpty(value: unknown): boolean {
  return value === undefined || value === null || value === "";
}

function withoutEmptyKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutEmptyKeys);
  if (!isObject(value)) return value;
  const entries = Object.entries(value).filter(([, item]) => !isEmpty(item));
  return Object.fromEntries(entries.map(([key, item]) => [key, withoutEmptyKeys(item)]));
}

const typeNames: Record<string, string> = {
  array: "a list",
  object: "a map of keys",
  record: "a map of keys",
  string: "text (put it in quotes)",
  boolean: "true or false",
  number: "a number",
  int: "a whole number",
};

function problemsOf(issue: z.core.$ZodIssue, schema: z.ZodType): Problem[] {
  const keys = issue.path;
  if (issue.code === "unrecognized_keys") return issue.keys.map((key) => unknownKey(keys, key, schema));
  if (issue.input === undefined && issue.code !== "custom") return [missingKey(keys)];
  const kind = issue.code === "invalid_type" ? "invalid_type" : "invalid_value";
  return [{ keys, kind, message: `${nameOf(keys)} ${complaintOf(issue)}` }];
}

function complaintOf(issue: z.core.$ZodIssue): string {
  if (issue.code === "invalid_type") return `must be ${typeNames[issue.expected] ?? issue.expected}.`;
  if (issue.code === "invalid_key" && issue.issues[0]) return `is a key that ${complaintOf(issue.issues[0])}`;
  if (issue.code !== "invalid_value" || issue.message !== unworded) return `${issue.message}.`;
  const words = issue.values.map(String);
  return `must be one of: ${words.join(", ")}.${didYouMean(String(issue.input), words)}`;
}

function nameOf(keys: Keys): string {
  // zod would quote a key with a hyphen, as JavaScript must.
  const path = z.core.toDotPath(keys).replace(/\["([a-z]+(?:-[a-z]+)+)"\]/g, ".$1");
  return keys.length === 0 ? "The file" : `\`${path.replace(/^\./, "")}\``;
}

function missingKey(keys: Keys): Problem {
  return { keys, kind: "missing", message: `${nameOf(keys)} is missing. Add it.` };
}

function unknownKey(section: Keys, key: string, schema: z.ZodType): Problem {
  const known = Object.keys(fieldsOf(schemaAt(schema, section)) ?? {});
  const [home, ...otherHomes] = homesOf(key, schema);
  const moved =
    home !== undefined && otherHomes.length === 0
      ? ` It belongs ${home ? `under \`${home}\`` : "at the top level"}.`
      : "";
  const hint = didYouMean(key, known) || `${moved} The keys here are: ${known.join(", ")}.`;
  return { keys: [...section, key], kind: "unknown_key", message: `Unknown key \`${key}\`.${hint}` };
}
