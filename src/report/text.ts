import picocolors from "picocolors";
import type { Report } from "../model/report.ts";
import { printable, printableLines } from "./plain.ts";
import { apiLines, repositoryLines, type TextStyle, toneColors } from "./text/api.ts";
import { pinLines } from "./text/pins.ts";
import { verdictOf } from "./verdict.ts";
import { acceptYaml, waysOutOf } from "./ways-out.ts";
import { baselineOf } from "./wording.ts";

export interface TextOptions {
  color: boolean;
  /** List what is otherwise only counted or shortened. */
  verbose: boolean;
  /** Print only what blocks: nothing at all for a pass. */
  quiet: boolean;
}

function waysOutLines(report: Report, { paint }: TextStyle): string[] {
  const ways = waysOutOf(report, (text) => paint.cyan(printable(text)));
  if (!ways) return [];
  return [
    paint.bold(`${ways.intro}:`),
    `${ways.others.length > 0 ? "1. " : ""}${ways.accept}`,
    "",
    // Not indented, so that it can be pasted as it is.
    ...acceptYaml(ways.acceptable),
    ...ways.others.flatMap((way, index) => [...(index === 0 ? [""] : []), `${index + 2}. ${way}`]),
  ];
}

export function renderText(report: Report, { color, verbose, quiet }: TextOptions): string {
  const paint = picocolors.createColors(color);
  const style: TextStyle = { paint, verbose, quiet };
  const { tone, text } = verdictOf(report);
  if (quiet && tone !== "error" && tone !== "failed") return "";

  const baseline = baselineOf(report, printable);
  const verdict =
    paint.bold(paint[toneColors[tone]](`${text}.`)) +
    (baseline ? paint.dim(` Compared with ${baseline}.`) : "");
  const notices = report.notices.map(
    (notice) => `${paint.yellow("Notice:")} ${printableLines(notice).join("\n  ")}`,
  );
  const blocks = [
    ...(quiet ? [] : (report.pins ?? [])).map((pin) => pinLines(pin, style)),
    repositoryLines(report, style),
    ...report.apis.map((api) => apiLines(api, report.command, style)),
    ...(quiet ? [] : [notices, waysOutLines(report, style)]),
    [verdict],
  ];
  const output = blocks.flatMap((lines) => (lines.length > 0 ? [lines.join("\n")] : [])).join("\n\n");
  // GitHub's runner obeys a line that starts with `::`, however far it is indented.
  return `${output.replace(/^([^\S\n]*)::/gm, "$1\\::")}\n`;
}
