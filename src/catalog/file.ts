import { isDeepStrictEqual } from "node:util";
import { dump } from "js-yaml";
import { isObject, type JsonObject, stringifyJson } from "../model/json.ts";
import { parseDocument } from "../workspace/document.ts";
import type { GeneratedCatalog } from "./generate.ts";

export interface EntryChange {
  id: string;
  kind: "added" | "updated" | "removed";
  /** What differs, in a few words. */
  detail: string;
}

export function changeLine({ kind, id, detail }: EntryChange): string {
  return `${kind.padEnd(7)} ${id}${detail && `: ${detail}`}`;
}

export interface FilePlan {
  /** From the repository's root, or absolute where it is outside. */
  file: string;
  text: string;
  /** Whether the file must be written. One that says the same in another layout is left alone. */
  changed: boolean;
  changes: EntryChange[];
  warnings: string[];
}

const header =
  "# Made from the release tags by `api-steward catalog generate`.\n" +
  "# Your descriptions, tags, owners, comments and further keys are kept.\n";

/** The text of the catalog's file, with all that people added to the old one. */
export async function planCatalogFile({ catalog, existing, warnings }: GeneratedCatalog): Promise<FilePlan> {
  const { file, bytes, model } = existing;
  const rawEntries = Array.isArray(model?.value.modules) ? model.value.modules.filter(isObject) : [];
  const old = new Map(existing.catalog?.modules.map(({ id }, index) => [id, rawEntries[index] ?? {}]));
  const changes: EntryChange[] = [];
  const modules = catalog.modules.map((entry) => {
    const before = old.get(entry.id);
    if (before && entry === existing.entries.get(entry.id)) return before;
    const after = updated(before ?? {}, { ...entry });
    if (!before)
      changes.push({
        id: entry.id,
        kind: "added",
        detail: [entry.version, entry.lifecycle].join(" ").trim(),
      });
    else if (!isDeepStrictEqual(before, after))
      changes.push({ id: entry.id, kind: "updated", detail: differences(before, after) });
    return after;
  });
  const kept = new Set(catalog.modules.map(({ id }) => id));
  for (const id of old.keys()) if (!kept.has(id)) changes.push({ id, kind: "removed", detail: "" });

  const value = updated(model?.value ?? {}, { ...catalog, modules });
  const plan = (text: string, changed: boolean, ...more: string[]): FilePlan => ({
    file,
    text: bytes?.includes("\r") ? text.replaceAll("\n", "\r\n") : text,
    changed,
    changes,
    warnings: [...warnings, ...more],
  });
  if (model && !existing.isNew && isDeepStrictEqual(model.value, value)) return plan(model.text, false);
  if (/\.json$/i.test(file)) return plan(`${stringifyJson(value, 2)}\n`, true);
  // The library that keeps comments is slow to load and to run, and a file that nobody has edited has none.
  if (!model || isAsWritten(model)) return plan(asYaml(value), true);

  const { editEntries } = await import("./generate/edit-entries.ts");
  const { editYaml } = await import("./generate/edit-yaml.ts");
  for (const edit of [editEntries, editYaml]) {
    const edited = edit(model.text, model.value, value);
    if (edited === undefined) continue;
    const reread = await parseDocument(file, edited).catch(() => undefined);
    if (isDeepStrictEqual(reread?.value, value)) return plan(edited, true);
  }
  return plan(
    asYaml(value),
    true,
    `${file} could not be edited in place. Its values are kept, but not its anchors or comments.`,
  );
}

function isAsWritten({ text, value }: { text: string; value: JsonObject }): boolean {
  return text.startsWith(header) && !/^ *#/m.test(text.slice(header.length)) && text === asYaml(value);
}

function asYaml(value: JsonObject): string {
  return (
    header + dump(JSON.parse(stringifyJson(value)), { lineWidth: -1, noRefs: true, quoteStyle: "double" })
  );
}

/** Our keys in our order, then the others. An undefined value takes its key away. */
function updated(before: JsonObject, ours: JsonObject): JsonObject {
  const others = Object.entries(before).filter(([key]) => !Object.hasOwn(ours, key));
  const { modules, ...rest } = ours;
  const all = [...Object.entries(rest), ...others, ...(modules ? [["modules", modules] as const] : [])];
  return Object.fromEntries(all.filter(([, value]) => value !== undefined));
}

function differences(before: JsonObject, after: JsonObject): string {
  const keys = Object.keys({ ...after, ...before }).filter(
    (key) => !isDeepStrictEqual(before[key], after[key]),
  );
  const telling = ["version", "latest_prerelease", "lifecycle", "successor", "sunset_date"];
  const implied = ["latest_stable", "compatibility", "production_use", "derived"];
  const named = keys.filter((key) => !implied.includes(key));
  return (named.length > 0 ? named : keys)
    .map((key) =>
      telling.includes(key)
        ? `${key} ${String(before[key] ?? "none")} → ${String(after[key] ?? "none")}`
        : key,
    )
    .join(", ");
}
