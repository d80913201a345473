import { ConfigError, SchemaError } from "../../model/errors.ts";
import { isObject } from "../../model/json.ts";
import { type Lifecycle, parseLifecycle } from "../../model/lifecycle.ts";
import { parseDocument } from "../document.ts";
import type { Tree } from "../tree.ts";

export interface CatalogFacts {
  lifecycle?: Lifecycle;
  successor?: string;
  sunset?: string;
}

/** What the repository's own catalog says of each API's life, by id. */
export async function readCatalogFacts(tree: Tree, file: string): Promise<Map<string, CatalogFacts>> {
  const text = await tree.text(file);
  // Other tools keep files of this name too.
  if (text === undefined || !/\bmodules\b/.test(text)) return new Map();
  const { value } = await parseDocument(file, text).catch((error: unknown) => {
    throw error instanceof SchemaError ? new ConfigError(error.reason, error.position) : error;
  });
  const modules: unknown[] = isObject(value) && Array.isArray(value.modules) ? value.modules : [];
  return new Map(
    modules.filter(isObject).map((entry) => [
      String(entry.id ?? entry.name),
      {
        lifecycle: parseLifecycle(String(entry.lifecycle)),
        successor: textOf(entry.successor),
        sunset: textOf(entry.sunset_date),
      },
    ]),
  );
}

function textOf(value: unknown): string | undefined {
  return typeof value === "string" && value !== "" ? value : undefined;
}
