import type { ApiSource, Checker, FormatContext } from "../format.ts";
import { definitionsOf } from "./definitions.ts";
import { diffSchemas } from "./diff/diff.ts";
import { lintSchema } from "./lint/lint.ts";
import { loadSchema } from "./read/load.ts";
import type { Schema } from "./read/schema.ts";
import { SchemaError } from "../../model/errors.ts";

export function createChecker(context: FormatContext): Checker<Schema> {
  return {
    load: loadSchema,
    lint: async (schema) => ({ findings: lintSchema(schema) }),
    diff: async (before, after) => ({ changes: diffSchemas(before, after) }),
    operations: ({ roots, types }) =>
      [...roots.values()].flatMap(({ type }) =>
        (types.get(type)?.fields ?? []).map(({ name: { value } }) => ({
          name: `${type}.${value}`,
          ids: [value, `${type}.${value}`],
        })),
      ),
    definitions: async (schema, operation) => definitionsOf(schema, operation),
    excuseDeletion: (before) => excuseMerger(before, context),
  };
}

/** Two modules that each define `Query` look like two schemas until one first uses a type of the other. */
async function excuseMerger(before: ApiSource, { apis, head }: FormatContext): Promise<string | undefined> {
  const heir = apis.find(
    ({ tree, files }) => tree === head && before.files.every((file) => files.includes(file)),
  );
  if (!heir) return undefined;
  try {
    const changes = diffSchemas(await loadSchema(before), await loadSchema(heir));
    if (changes.some(({ impact }) => impact === "breaking")) return undefined;
    return `All of it lives on in the schema at ${heir.path || "the repository's root"}.`;
  } catch (error) {
    if (error instanceof SchemaError) return undefined;
    throw error;
  }
}
