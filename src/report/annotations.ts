import type { PinReport } from "../model/ends.ts";
import { promiseWording } from "../model/lifecycle.ts";
import type { ApiReport, Report } from "../model/report.ts";
import { capitalize, firstOf } from "../model/words.ts";
import { consumerLines, consumersSummary, pinName } from "./ends.ts";
import { allEntries, type Entry, isPreexisting, type Standing } from "./entries.ts";
import { payloadLines } from "./payload.ts";
import { printable, printableLines, shorten } from "./plain.ts";
import { acceptEntry, isAcceptable } from "./ways-out.ts";
import { errorOf, exampleCaption, skippedNames } from "./wording.ts";

export const annotationLevels = ["error", "warning", "notice"] as const;

export interface Annotation {
  level: (typeof annotationLevels)[number];
  title: string;
  message: string;
  file?: string;
  /** A line of the head's file. What was removed has none. */
  line?: number;
}

const levels: Record<Standing, Annotation["level"]> = {
  blocks: "error",
  breaks: "warning",
  excused: "notice",
  warns: "warning",
  informs: "notice",
  safe: "notice",
};

/** An entry in plain lines, for readers who see nothing else of the report. */
export function describeEntry({ source, side, operations, example, exempt }: Entry): string[] {
  const { accepted } = source;
  const lines = [source.message];
  if (side === "old") lines.push(`Was at ${source.file}:${source.line} in the baseline`);
  if (accepted) lines.push(`Accepted by ${accepted.by}: ${accepted.reason}`);
  if (exempt !== undefined) lines.push(`Exempt: ${exempt}`);
  if (operations.length > 0) lines.push(`Reaches ${firstOf(operations, 3, String)}`);
  if (example) lines.push(`${exampleCaption(example)}:`, ...payloadLines(example.value, 1000));
  return lines.map((line) => printable(shorten(line, 1000)));
}

/** Within the limits of a check run: a title of 255 characters and a message of 64 KB. */
function annotation(level: Annotation["level"], title: string, message: string): Annotation {
  return {
    level,
    title: shorten(printable(title), 255),
    message: shorten(printableLines(message).join("\n"), 4000),
  };
}

function placeOf({ api, source, side }: Entry): Pick<Annotation, "file" | "line"> {
  if (api?.state === "deleted" || (side === "old" && api?.state === "moved")) return {};
  return side === "old" || source.line < 1 ? { file: source.file } : { file: source.file, line: source.line };
}

function entryAnnotation(entry: Entry, { settingsFile }: Report): Annotation {
  const { source, label, remark } = entry;
  const kind = "check" in source ? `${source.check} ${label}` : `${label} change`;
  const title = `${capitalize(kind)}${remark ? ` (${remark})` : ""}: ${source.rule}`;
  const lines = describeEntry(entry);
  if (isAcceptable(source)) {
    lines.push(`If this is deliberate, add this under \`accept:\` in ${settingsFile}:`, acceptEntry(source));
  }
  return { ...annotation(levels[entry.standing], title, lines.join("\n")), ...placeOf(entry) };
}

function uncheckedAnnotations(api: ApiReport): Annotation[] {
  const error = errorOf(api);
  return [
    ...(error ? [annotation("error", `Could not check ${api.id}`, error)] : []),
    ...api.skipped.map(({ check, reason }) =>
      annotation("warning", `${skippedNames[check]} was skipped for ${api.id}`, reason),
    ),
  ];
}

function pinAnnotations(pin: PinReport): Annotation[] {
  const { lifecycle, promise, skipped, file, line } = pin;
  // An API that is ending has a finding, which says more.
  const isAlive = promise !== null && promise !== "maintenance" && promise !== "eol";
  return [
    ...skipped.map(({ reason }) => annotation("warning", `The pin of ${pinName(pin)} was skipped`, reason)),
    ...(isAlive
      ? [
          annotation(
            "notice",
            `Pin of ${pinName(pin)}`,
            `It is ${lifecycle}. Its promise: ${promiseWording[promise]}.`,
          ),
        ]
      : []),
  ].map((each) => ({ ...each, file, line }));
}

function consumerAnnotations({ id, consumers }: ApiReport): Annotation[] {
  if (!consumers) return [];
  const lines = consumerLines(consumers, { name: printable, prose: printable }, 20);
  const level = consumers.unread.length > 0 ? "warning" : "notice";
  return [
    annotation(level, `Who is hit in ${id}`, [capitalize(consumersSummary(consumers)), ...lines].join("\n")),
  ];
}

/** What is said of pins and of consumers, besides findings. */
export function endAnnotations({ apis, pins = [] }: Report): Annotation[] {
  return [...pins.flatMap(pinAnnotations), ...apis.flatMap(consumerAnnotations)];
}

/** Most important first, since GitHub shows only the first few. */
export function annotationsOf(report: Report): Annotation[] {
  const { apis, command, notices } = report;
  const isWorthOne = (entry: Entry): boolean =>
    (entry.standing !== "safe" || command === "diff") && !(command === "check" && isPreexisting(entry));
  const entries = allEntries(report).filter(isWorthOne);
  return [
    ...apis.flatMap(uncheckedAnnotations),
    ...notices.map((notice) => annotation("warning", "api-steward", notice)),
    ...endAnnotations(report),
    ...entries.map((entry) => entryAnnotation(entry, report)),
  ].sort((first, second) => annotationLevels.indexOf(first.level) - annotationLevels.indexOf(second.level));
}
