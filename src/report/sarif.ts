import { gzipSync } from "node:zlib";
import type { Rule } from "../model/change.ts";
import type { JsonObject } from "../model/json.ts";
import type { Report } from "../model/report.ts";
import { plural } from "../model/words.ts";
import { describeEntry, endAnnotations } from "./annotations.ts";
import { allEntries, type Entry, type Standing } from "./entries.ts";
import { printableJson, shorten } from "./plain.ts";
import { errorOf, skippedNames } from "./wording.ts";

type Level = "error" | "warning" | "note";

// Code scanning refuses the whole file beyond either of these.
const maxResults = 25_000;
const maxGzippedBytes = 10_000_000;

const resultLevels: Record<Standing, Level> = {
  blocks: "error",
  breaks: "warning",
  excused: "note",
  warns: "warning",
  informs: "note",
  safe: "note",
};

const ruleLevels: Record<Rule["level"], Level> = {
  breaking: "error",
  error: "error",
  dangerous: "warning",
  warning: "warning",
  safe: "note",
  info: "note",
};

/** In a SARIF message, brackets make links and braces make placeholders. */
function messageOf(text: string): JsonObject {
  return { text: text.replace(/[\\[\]]/g, "\\$&").replace(/[{}]/g, "$&$&") || "No message" };
}

function uriOf(file: string): string {
  // Through a Buffer, since encodeURIComponent throws on half a surrogate pair.
  return Buffer.from(file).toString().split("/").map(encodeURIComponent).join("/") || ".";
}

function descriptorOf(id: string, rule: Rule | undefined): JsonObject {
  // A rule of buf, Redocly or Spectral: its id is all that we know of it.
  if (!rule) return { id, shortDescription: { text: id }, fullDescription: { text: id }, help: { text: id } };
  return {
    id,
    shortDescription: { text: shorten(rule.purpose, 1024) },
    fullDescription: { text: shorten(rule.purpose, 1024) },
    help: { text: `${rule.purpose}\n\nFor example: ${rule.example}\n\n${rule.cure}` },
    defaultConfiguration: { level: ruleLevels[rule.level] },
  };
}

function resultOf(entry: Entry, ruleIndex: number | undefined): JsonObject {
  const { api, source, side, exempt } = entry;
  const { accepted } = source;
  // Code scanning needs a line, and one of the baseline would point at something else.
  const startLine = side === "old" ? 1 : Math.max(source.line, 1);
  const suppressions = [
    ...(accepted
      ? [{ kind: "external", justification: `${accepted.reason} (accepted by ${accepted.by})` }]
      : []),
    ...(exempt === undefined ? [] : [{ kind: "inSource", justification: exempt }]),
  ];
  return {
    ruleId: source.rule,
    ruleIndex,
    level: resultLevels[entry.standing],
    message: messageOf(describeEntry(entry).join("\n")),
    locations: [
      { physicalLocation: { artifactLocation: { uri: uriOf(source.file) }, region: { startLine } } },
    ],
    // The only key that code scanning reads.
    partialFingerprints: { primaryLocationLineHash: source.fingerprint },
    ...(suppressions.length > 0 && {
      suppressions: suppressions.map((one) => ({ ...one, status: "accepted" })),
    }),
    properties: { api: api?.id, ["check" in source ? "severity" : "impact"]: entry.label },
  };
}

function invocationOf(report: Report, leftOut: number): JsonObject {
  const { apis, notices } = report;
  const errors = apis.flatMap((api) => (errorOf(api) ? [`Could not check ${api.id}: ${errorOf(api)}`] : []));
  const warnings = [
    ...apis.flatMap(({ id, skipped }) =>
      skipped.map(({ check, reason }) => `${skippedNames[check]} was skipped for ${id}: ${reason}`),
    ),
    ...notices,
    ...(leftOut > 0 ? [`Left out to fit the limits of code scanning: ${plural(leftOut, "result")}`] : []),
  ];
  return {
    executionSuccessful: errors.length === 0,
    toolExecutionNotifications: [
      ...errors.map((text) => ({ level: "error", message: messageOf(text) })),
      ...warnings.map((text) => ({ level: "warning", message: messageOf(text) })),
      ...endAnnotations(report).map(({ level, title, message }) => ({
        level: level === "notice" ? "note" : level,
        message: messageOf(`${title}: ${message}`),
      })),
    ],
  };
}

function logOf(report: Report, rules: readonly Rule[], entries: readonly Entry[], leftOut: number): string {
  const known = new Map(rules.map((rule) => [rule.id, rule]));
  const ids = [...new Set(entries.map((entry) => entry.source.rule))];
  const indexes = new Map(ids.map((id, index) => [id, index]));
  const run = {
    tool: { driver: { name: "api-steward", rules: ids.map((id) => descriptorOf(id, known.get(id))) } },
    invocations: [invocationOf(report, leftOut)],
    results: entries.map((entry) => resultOf(entry, indexes.get(entry.source.rule))),
  };
  const log = { $schema: "https://json.schemastore.org/sarif-2.1.0.json", version: "2.1.0", runs: [run] };
  return `${printableJson(log, 2)}\n`;
}

/** SARIF 2.1.0 for GitHub code scanning. Where it would be refused as too big, the least important results go. */
export function renderSarif(report: Report, rules: readonly Rule[]): string {
  const entries = allEntries(report).filter(
    (entry) => entry.standing !== "safe" || report.command === "diff",
  );
  for (let kept = Math.min(entries.length, maxResults); ; kept = Math.floor(kept / 2)) {
    const log = logOf(report, rules, entries.slice(0, kept), entries.length - kept);
    const fits = Buffer.byteLength(log) <= maxGzippedBytes || gzipSync(log).length <= maxGzippedBytes;
    if (fits || kept === 0) return log;
  }
}
