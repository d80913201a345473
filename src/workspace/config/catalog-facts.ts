import { asConfigError } from "../../model/errors.ts";
import { isDerived } from "../../model/derived.ts";
import { isObject, type JsonObject, nonEmptyText } from "../../model/json.ts";
import { type Lifecycle, parseLifecycle } from "../../model/lifecycle.ts";
import { type ParsedDocument, parseDocument } from "../document.ts";
import type { Tree } from "../tree.ts";

export interface CatalogFacts {
  lifecycle?: Lifecycle;
  successor?: string;
  sunset?: string;
  /** Where its schema is, unless it is another repository's. */
  path?: string;
  /** The same, without what `catalog generate` copied from the configuration. */
  curated?: CatalogFacts;
}

/**
 * A copy of a setting must not outlive the setting, or no mistake could be undone. But once the schema is
 * deleted, with its settings, the copy is the only record of how the API ended.
 */
export function factsInForce(facts: CatalogFacts, hasSchema: boolean): CatalogFacts {
  return hasSchema ? (facts.curated ?? facts) : { ...facts, curated: undefined };
}

/** What the repository's own catalog says of each API's life, by id. */
export async function readCatalogFacts(tree: Tree, file: string): Promise<Map<string, CatalogFacts>> {
  const text = await tree.text(file).catch(asConfigError);
  // Other tools keep files of this name too.
  if (text === undefined || !/\bmodules\b/.test(text)) return new Map();
  const { value } = await parseCatalogOf(tree, file, text).catch(asConfigError);
  const modules: unknown[] = isObject(value) && Array.isArray(value.modules) ? value.modules : [];
  return new Map(modules.filter(isObject).map((entry) => [String(entry.id ?? entry.name), factsOf(entry)]));
}

const parsed = new WeakMap<Tree, { file: string; text: string; document: Promise<ParsedDocument> }>();

/** Parses a tree's catalog once, though both the configuration and the generator read it. */
export function parseCatalogOf(tree: Tree, file: string, text: string): Promise<ParsedDocument> {
  const known = parsed.get(tree);
  if (known?.file === file && known.text === text) return known.document;
  const document = parseDocument(file, text);
  parsed.set(tree, { file, text, document });
  return document;
}

export function factsOf(entry: JsonObject): CatalogFacts {
  const marks = nonEmptyText(entry.derived);
  const named = nonEmptyText(entry.successor);
  const lifecycle = parseLifecycle(String(entry.lifecycle));
  const successor = isDerived(marks, "inferred_successor", named) ? undefined : named;
  const sunset = nonEmptyText(entry.sunset_date)?.slice(0, 10);
  const curated = {
    lifecycle: isDerived(marks, "lifecycle", lifecycle) ? undefined : lifecycle,
    successor: isDerived(marks, "successor", successor) ? undefined : successor,
    sunset: isDerived(marks, "sunset_date", sunset) ? undefined : sunset,
  };
  return { lifecycle, successor, sunset, path: entry.origin ? undefined : nonEmptyText(entry.path), curated };
}
