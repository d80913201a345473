import type picocolors from "picocolors";
import { promiseWording } from "../../model/lifecycle.ts";
import type { ApiReport, Command, Report } from "../../model/report.ts";
import { capitalize, firstOf, joinWords } from "../../model/words.ts";
import { consumerLines, consumersSummary } from "../ends.ts";
import {
  changelogSections,
  type Entry,
  selectEntries,
  selectRepositoryEntries,
  type Standing,
} from "../entries.ts";
import { payloadLines } from "../payload.ts";
import { printable, printableLines } from "../plain.ts";
import { outcomeOf, type Tone } from "../verdict.ts";
import {
  comparesVersions,
  errorOf,
  exampleCaption,
  lifecycleMoveOf,
  nextVersionOf,
  repositoryName,
  skippedNames,
  stateOf,
} from "../wording.ts";

export interface TextStyle {
  paint: ReturnType<typeof picocolors.createColors>;
  verbose: boolean;
  quiet: boolean;
}

type Color = "red" | "yellow" | "green" | "cyan";

export const toneColors: Record<Tone, Color> = {
  error: "red",
  failed: "red",
  partial: "yellow",
  noted: "yellow",
  passed: "green",
};

const standingColors: Record<Standing, Color> = {
  blocks: "red",
  breaks: "yellow",
  excused: "cyan",
  warns: "yellow",
  informs: "cyan",
  safe: "green",
};

const labelWidth = "dangerous  ".length;

export function labelled(
  label: string,
  color: Color,
  [first, ...rest]: string[],
  { paint }: TextStyle,
): string[] {
  const head = `  ${paint[color](label)}${" ".repeat(labelWidth - label.length)}${first}`;
  return [head, ...rest.map((line) => " ".repeat(2 + labelWidth) + line)];
}

function entryLines(entry: Entry, { paint, verbose }: TextStyle): string[] {
  const { source, remark, operations, example, exempt } = entry;
  const place = printable(source.line > 0 ? `${source.file}:${source.line}` : source.file);
  const facts = [
    entry.side === "old" ? `${place} (in the baseline)` : place,
    printable(source.rule),
    ...(verbose ? [printable(source.fingerprint)] : []),
  ];
  const lines = [
    printable(source.message) + (remark ? ` ${paint[standingColors[entry.standing]](`(${remark})`)}` : ""),
    paint.dim(facts.join("  ")),
  ];
  const { accepted } = source;
  if (accepted) lines.push(`Accepted by ${printable(accepted.by)}: ${printable(accepted.reason)}`);
  if (exempt !== undefined) lines.push(`Exempt: ${printable(exempt)}`);
  if (operations.length > 0) lines.push(`Reaches ${firstOf(operations, verbose ? Infinity : 3, printable)}`);
  if ("diff" in source && source.diff) lines.push(...printableLines(source.diff).map((line) => `  ${line}`));
  if (example) {
    const payload = payloadLines(example.value, verbose ? Infinity : 2000);
    lines.push(`${exampleCaption(example)}:`, ...payload.map((line) => `  ${paint.cyan(line)}`));
  }
  return lines;
}

function changelogLines(entries: readonly Entry[], style: TextStyle): string[] {
  return changelogSections(entries).flatMap(([heading, section]) => [
    `  ${style.paint.bold(capitalize(heading))}`,
    ...section.flatMap((entry) =>
      entryLines(entry, style).map((line, index) => (index === 0 ? "    - " : "      ") + line),
    ),
  ]);
}

function headLines(api: ApiReport, command: Command, { paint, quiet }: TextStyle): string[] {
  const name = paint.bold(printable(api.id));
  const state = stateOf(api, printable);
  if (quiet || !comparesVersions(command) || api.status === "error") return [name];

  const next = nextVersionOf(api, printable);
  const lifecycle = api.lifecycleSource === "assumed" ? `assumed ${api.lifecycle}` : api.lifecycle;
  const title = `${name} (${state ? `${lifecycle}, ${state}` : lifecycle})`;
  const { tone, text } = outcomeOf(api, command);
  const promise = `  Promise: ${promiseWording[api.promise]}`;
  const outcome = `  Result: ${paint[toneColors[tone]](text.toLowerCase())}`;
  const move = lifecycleMoveOf(api, printable);
  const moves = move ? [`  It ${move}`] : [];
  const current = api.currentVersion === null ? "" : ` (now ${printable(api.currentVersion)})`;
  if (command === "semver suggest") {
    const suggestion = [
      `  Bump: ${paint.bold(api.bump)}`,
      `  Next version: ${paint.bold(next ?? "unknown")}${current}`,
    ];
    return [title, ...suggestion, promise, outcome, ...moves];
  }
  return [
    title,
    ...(command === "diff" ? [] : [promise, outcome]),
    ...(next ? [`  Next version: ${next}${current}`] : []),
    ...moves,
  ];
}

function listLines(entries: readonly Entry[], style: TextStyle): string[] {
  return entries
    .filter((entry) => !style.quiet || entry.standing === "blocks")
    .flatMap((entry) =>
      labelled(entry.label, standingColors[entry.standing], entryLines(entry, style), style),
    );
}

function countedLines(counted: readonly string[], { paint, quiet }: TextStyle): string[] {
  if (quiet || counted.length === 0) return [];
  return [paint.dim(`  Not listed: ${printable(joinWords(counted))}. --verbose lists everything.`)];
}

function hitLines({ consumers }: ApiReport, { verbose }: TextStyle): string[] {
  if (!consumers) return [];
  const lines = consumerLines(consumers, { name: printable, prose: printable }, verbose ? Infinity : 30);
  return [`  Who is hit: ${consumersSummary(consumers)}`, ...lines.map((line) => `    - ${line}`)];
}

export function repositoryLines(report: Report, style: TextStyle): string[] {
  const { listed, counted } = selectRepositoryEntries(report, style.verbose);
  const body = [...listLines(listed, style), ...countedLines(counted, style)];
  return body.length > 0 ? [style.paint.bold(repositoryName), ...body] : [];
}

export function apiLines(api: ApiReport, command: Command, style: TextStyle): string[] {
  const { verbose, quiet } = style;
  const { listed, counted } = selectEntries(api, command, verbose);
  const error = errorOf(api);
  const errorLines = error
    ? labelled("error", "red", printableLines(`Could not be checked: ${error}`), style)
    : [];
  const head = headLines(api, command, style);
  if (quiet) {
    const blocking = [...errorLines, ...listLines(listed, style)];
    return blocking.length > 0 ? [...head, ...blocking] : [];
  }

  const skipped = api.skipped.flatMap(({ check, reason }) =>
    labelled("skipped", "yellow", printableLines(`${skippedNames[check]}: ${reason}`), style),
  );
  const body = [
    ...errorLines,
    ...skipped,
    ...(command === "diff" ? changelogLines(listed, style) : listLines(listed, style)),
    ...countedLines(counted, style),
    ...hitLines(api, style),
  ];
  if (!comparesVersions(command)) return body.length > 0 ? [...head, ...body] : [`${head[0]}: no problems`];
  if (body.length === 0)
    return command === "diff" && api.state !== "new" ? [...head, "  No change to the contract."] : head;
  return [...head, ...(head.length > 1 ? [""] : []), ...body];
}
