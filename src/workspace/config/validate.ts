import * as z from "zod";
import { ConfigError, SchemaError } from "../../model/errors.ts";
import { escapePointer, isObject } from "../../model/json.ts";
import { didYouMean } from "../../model/suggest.ts";
import { parseDocument } from "../document.ts";

export interface ConfigFile<Values> {
  file: string;
  values: Values;
  lineOf(pointer: string): number;
}

interface Problem {
  keys: readonly PropertyKey[];
  message: string;
}

/** Throws a ConfigError that lists every problem with its line. */
export async function readConfigFile<Schema extends z.ZodType>(
  file: string,
  text: string,
  schema: Schema,
): Promise<ConfigFile<z.output<Schema>>> {
  const isBlank = /^(?:\s|#.*\n|---)*$/.test(`${text}\n`);
  const document = await parseDocument(file, isBlank ? "{}" : text).catch((error: unknown) => {
    throw error instanceof SchemaError ? new ConfigError(error.reason, error.position) : error;
  });
  const lineOf = (pointer: string): number => document.lineOf(pointer);
  const result = schema.safeParse(withoutEmptyKeys(document.value), { reportInput: true });
  if (result.success) return { file, values: result.data, lineOf };

  const problems = result.error.issues
    .flatMap((issue) => problemsOf(issue, schema))
    .map(({ keys, message }) => ({
      message,
      line: lineOf(keys.map((key) => `/${escapePointer(String(key))}`).join("")),
    }))
    .sort((a, b) => a.line - b.line);
  const lines = problems.map(({ line, message }, index) => (index ? `${file}:${line}: ${message}` : message));
  throw new ConfigError(lines.join("\n"), { file, line: problems[0]?.line });
}

/** `accept:` with its last entry deleted, or APX's `import_root: ""`, says nothing. */
function withoutEmptyKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(withoutEmptyKeys);
  if (!isObject(value)) return value;
  const entries = Object.entries(value).filter(([, item]) => item !== null && item !== "");
  return Object.fromEntries(entries.map(([key, item]) => [key, withoutEmptyKeys(item)]));
}

const typeNames: Record<string, string> = {
  array: "a list",
  object: "a map of keys",
  record: "a map of keys",
  string: "text (put it in quotes)",
  boolean: "true or false",
  number: "a number",
};

function problemsOf(issue: z.core.$ZodIssue, schema: z.ZodType): Problem[] {
  const keys = issue.path;
  const name = keys.length === 0 ? "The file" : `\`${z.core.toDotPath(keys)}\``;
  if (issue.code === "unrecognized_keys") {
    const known = keysAt(schema, keys);
    return issue.keys.map((key) => ({
      keys: [...keys, key],
      message: `Unknown key \`${key}\`.${didYouMean(key, known) || ` The keys here are: ${known.join(", ")}.`}`,
    }));
  }
  if (issue.input === undefined && issue.code !== "custom") {
    return [{ keys, message: `${name} is missing. Add it.` }];
  }
  if (issue.code === "invalid_value") {
    const words = issue.values.map(String);
    const hint = didYouMean(String(issue.input), words);
    return [{ keys, message: `${name} must be one of: ${words.join(", ")}.${hint}` }];
  }
  if (issue.code === "invalid_type") {
    return [{ keys, message: `${name} must be ${typeNames[issue.expected] ?? issue.expected}.` }];
  }
  return [{ keys, message: `${name} ${issue.message}.` }];
}

function keysAt(schema: z.core.$ZodType | undefined, keys: readonly PropertyKey[]): string[] {
  const [key, ...rest] = keys;
  if (schema instanceof z.ZodOptional) return keysAt(schema.unwrap(), keys);
  if (schema instanceof z.ZodArray) return keysAt(schema.element, rest);
  if (schema instanceof z.ZodRecord) return keysAt(schema.valueType, rest);
  if (!(schema instanceof z.ZodObject)) return [];
  return key === undefined ? Object.keys(schema.shape) : keysAt(schema.shape[String(key)], rest);
}
