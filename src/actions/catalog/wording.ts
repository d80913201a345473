import { changeLine, type EntryChange } from "../../catalog/file.ts";
import { firstLines } from "../../model/words.ts";
import { code, prose, tableRow } from "../../report/markdown/escape.ts";
import { printable } from "../../report/plain.ts";

/** An open pull request's commit is known as ours by this, so it must not change. */
export const title = "Update the API catalog";

export function changeLines(changes: readonly EntryChange[], most: number): string[] {
  return firstLines(changes.map(changeLine), most).map(printable);
}

/** Markdown, with an empty line after it; or nothing, where no entry changed. */
export function changeTable(changes: readonly EntryChange[], most: number): string {
  if (changes.length === 0) return "";
  const head = [tableRow(["API", "Change", "Detail"]), tableRow([":-", ":-", ":-"])];
  const rows = changes.map(({ kind, id, detail }) => tableRow([code(id), kind, prose(detail, 200)]));
  // A line of text that follows a table's rows is a row too.
  return `${[...head, ...firstLines(rows, most)].join("\n")}\n\n`;
}
