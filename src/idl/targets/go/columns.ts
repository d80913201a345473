import type { Lines } from "../../lines.ts";

export interface Row {
  doc?: string;
  cells: string[];
}

/** Aligns cells as gofmt does: a comment starts a new table. */
export function addColumns(out: Lines, rows: readonly Row[]): Lines {
  const tables: Row[][] = [];
  for (const row of rows) {
    if (row.doc || tables.length === 0) tables.push([]);
    tables.at(-1)?.push(row);
  }
  for (const table of tables) {
    const widths: number[] = [];
    for (const { cells } of table)
      cells.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
    for (const { doc, cells } of table)
      out
        .comment("\t//", doc)
        .add(`\t${cells.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join(" ")}`);
  }
  return out;
}
