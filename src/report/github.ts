import type { Report } from "../model/report.ts";
import { joinWords, plural } from "../model/words.ts";
import { type Annotation, annotationLevels, annotationsOf } from "./annotations.ts";
import { printable } from "./plain.ts";
import { verdictOf } from "./verdict.ts";

/** GitHub drops a step's further annotations without a word. */
const maxPerLevel = 10;

function workflowCommand({ level, title, message, file, line }: Annotation): string {
  const properties = Object.entries({ title, file, line })
    .filter(([, value]) => value !== undefined)
    .map(([name, value]) => `${name}=${printable(String(value)).replace(/[%:,]/g, encodeURIComponent)}`);
  return `::${level} ${properties.join(",")}::${message.replace(/[%\r\n]/g, encodeURIComponent)}`;
}

/** Workflow commands that annotate the run, and then the verdict in plain words. */
export function renderGithub(report: Report): string {
  const annotations = annotationsOf(report);
  const lines: string[] = [];
  const leftOut: string[] = [];
  for (const level of annotationLevels) {
    const all = annotations.filter((annotation) => annotation.level === level);
    lines.push(...all.slice(0, maxPerLevel).map(workflowCommand));
    if (all.length > maxPerLevel) leftOut.push(plural(all.length - maxPerLevel, `more ${level}`));
  }
  if (leftOut.length > 0) {
    lines.push(`Left out, as GitHub shows ${maxPerLevel} annotations of a level: ${joinWords(leftOut)}.`);
  }
  return `${[...lines, `${verdictOf(report).text}.`].join("\n")}\n`;
}
