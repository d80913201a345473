import type { FindingFact, Severity } from "../../../model/change.ts";
import { child, isObject, type Located, pointerKeys } from "../../../model/json.ts";

/** What either linter reports, before it has a line and a place. */
export interface Problem {
  rule: string;
  severity: Severity;
  message: string;
  /** The whole file that it is in. */
  document: Located;
  pointer: string;
  line: number;
}

/** Gives each problem a place that stays the same when lines, list items and files move. */
export function toFindings(problems: readonly Problem[]): FindingFact[] {
  const reported = new Set<string>();
  const uses = new Map<string, number>();
  return problems.flatMap(({ rule, severity, message, document, pointer, line }) => {
    // A shared part is reached once for each of its uses.
    const identity = [rule, document.file, pointer, message].join("\n");
    if (reported.has(identity)) return [];
    reported.add(identity);

    // One place can have several faults, which the message tells apart; its numbers may be list indexes.
    const place = `${stablePath(document, pointer)}: ${message.replace(/\b\d+\b/g, "#")}`;
    const use = (uses.get(`${rule} ${place}`) ?? 0) + 1;
    uses.set(`${rule} ${place}`, use);
    const text = message.replace(/\s+/g, " ");
    return {
      rule,
      severity,
      message: text,
      place: use > 1 ? `${place} (${use})` : place,
      file: document.file,
      line,
    };
  });
}

function stablePath(document: Located, pointer: string): string {
  let place: Located | undefined = document;
  const steps = pointerKeys(pointer).map((key) => {
    const inList = Array.isArray(place?.value);
    place = child(place, key);
    return inList ? `[${nameOfItem(place?.value)}]` : key;
  });
  return steps.join(" ");
}

function nameOfItem(item: unknown): string {
  if (!isObject(item)) return Array.isArray(item) ? "" : String(item);
  return [item.in, item.name ?? item.$ref ?? item.url ?? item.title]
    .filter((part) => typeof part === "string")
    .join(" ");
}
