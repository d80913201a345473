import { printable, printableJson } from "../report/plain.ts";
import type { GlobalOptions } from "./program.ts";

interface Answer {
  json: object;
  lines: readonly string[];
  warnings?: readonly string[];
}

/** One JSON document, or else lines, with the warnings on standard error. */
export function printAnswer(options: GlobalOptions, { json, lines, warnings = [] }: Answer): void {
  const text = (all: readonly string[]): string => all.map((line) => `${printable(line)}\n`).join("");
  if (options.json)
    return void process.stdout.write(`${printableJson({ ok: true, ...json, warnings }, 2)}\n`);
  process.stdout.write(text(lines));
  process.stderr.write(text(warnings.map((warning) => `warning: ${warning}`)));
}
