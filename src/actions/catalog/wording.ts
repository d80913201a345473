import type { EntryChange } from "../../catalog/file.ts";
import { code, prose, tableRow } from "../../report/markdown/escape.ts";
import { printable } from "../../report/plain.ts";

export const title = "Update the API catalog";

export function changeLines(changes: readonly EntryChange[], most: number): string[] {
  const lines = changes
    .slice(0, most)
    .map(({ kind, id, detail }) => printable(`${kind} ${id}${detail && `: ${detail}`}`));
  return changes.length > most ? [...lines, `… and ${changes.length - most} more`] : lines;
}

/** Markdown, with an empty line after it; or nothing, where no entry changed. */
export function changeTable(changes: readonly EntryChange[], most: number): string {
  if (changes.length === 0) return "";
  const rows = changes.slice(0, most).map(({ kind, id, detail }) => [code(id), kind, prose(detail, 200)]);
  if (changes.length > most) rows.push([`… and ${changes.length - most} more`, "", ""]);
  return `${[["API", "Change", "Detail"], [":-", ":-", ":-"], ...rows].map(tableRow).join("\n")}\n\n`;
}
