import type { Example } from "../model/change.ts";
import type { ApiReport, Change, Command, Finding, Report } from "../model/report.ts";
import { plural, tally } from "../model/words.ts";
import { count } from "./plain.ts";

/** How an entry stands, most important first. */
const standings = ["blocks", "breaks", "excused", "warns", "informs", "safe"] as const;
export type Standing = (typeof standings)[number];

/** A change or a finding, in the terms that every reporter shares. */
export interface Entry {
  /** Absent for a finding about the repository as a whole. */
  api?: ApiReport;
  source: Change | Finding;
  standing: Standing;
  /** Its impact or severity. */
  label: string;
  /** Why it blocks or does not, where the label alone would mislead. Never users' text. */
  remark?: string;
  side: "old" | "new";
  /** The operations that it reaches, unless its message names the only one. */
  operations: readonly string[];
  example?: Example;
  exempt?: string;
}

export function isChange(source: Change | Finding): source is Change {
  return "impact" in source;
}

export function isPreexisting({ source }: Entry): boolean {
  return !isChange(source) && source.preexisting === true && !source.blocked && !source.accepted;
}

type Judgement = Pick<Entry, "standing" | "remark">;

function judgeChange(change: Change, api: ApiReport, command: Command): Judgement {
  if (change.blocked) {
    return { standing: "blocks", remark: change.impact === "breaking" ? undefined : "blocked" };
  }
  if (change.accepted) return { standing: "excused", remark: "accepted" };
  if (change.exempt !== undefined) return { standing: "excused", remark: "exempt" };
  if (change.impact !== "breaking") return { standing: change.impact === "safe" ? "safe" : "warns" };
  if (command === "diff") return { standing: "breaks" };
  if (api.promise === "none") return { standing: "excused", remark: `allowed ${whyAllowed(api)}` };
  if (api.promise === "stabilizing") return { standing: "breaks", remark: "only a warning in beta" };
  return { standing: "breaks", remark: "not blocking" };
}

export function whyAllowed(api: ApiReport): string {
  return api.lifecycle === "experimental" ? "while experimental" : "on a v0 line";
}

function judgeFinding(finding: Finding): Judgement {
  if (finding.blocked) return { standing: "blocks" };
  if (finding.accepted) return { standing: "excused", remark: "accepted" };
  const standing = finding.severity === "info" ? "informs" : "warns";
  if (finding.preexisting) return { standing, remark: "already in the baseline" };
  return { standing, remark: finding.severity === "error" ? "not blocking" : undefined };
}

export function byImportance(first: Entry, second: Entry): number {
  return standings.indexOf(first.standing) - standings.indexOf(second.standing);
}

/** Every change and finding of an API, most important first. */
function entriesOf(api: ApiReport, command: Command): Entry[] {
  const changes = api.changes.map((source): Entry => {
    const { impact: label, side, example, exempt, message } = source;
    const isNamed = source.operations.length === 1 && message.includes(`\`${source.operations[0]}\``);
    const operations = isNamed ? [] : source.operations;
    return { api, source, label, side, operations, example, exempt, ...judgeChange(source, api, command) };
  });
  return [...changes, ...api.findings.map((source) => findingEntry(source, api))].sort(byImportance);
}

function findingEntry(source: Finding, api?: ApiReport): Entry {
  const { severity: label, side = "new" } = source;
  return { api, source, label, side, operations: [], ...judgeFinding(source) };
}

function repositoryEntries({ findings }: Report): Entry[] {
  return findings.map((source) => findingEntry(source)).sort(byImportance);
}

/** The entries of the repository and of every API, most important first. */
export function allEntries(report: Report): Entry[] {
  const ofApis = report.apis.flatMap((api) => entriesOf(api, report.command));
  return [...repositoryEntries(report), ...ofApis].sort(byImportance);
}

export interface Selection {
  listed: Entry[];
  /** What is only counted, as phrases in which rule ids stand in backticks. */
  counted: string[];
}

const longRun = 5;
const listedOfLongRun = 3;

/** What a command lists for an API, and what it only counts so that the important things stand out. */
export function selectEntries(api: ApiReport, command: Command, verbose: boolean): Selection {
  return select(entriesOf(api, command), command, verbose);
}

/** The same for the findings that belong to no API. */
export function selectRepositoryEntries(report: Report, verbose: boolean): Selection {
  return select(repositoryEntries(report), report.command, verbose);
}

function select(entries: Entry[], command: Command, verbose: boolean): Selection {
  if (verbose || command === "lint" || command === "diff" || command === "policy check") {
    return { listed: entries, counted: [] };
  }
  const listsSafe = command === "semver suggest";
  const fresh = entries.filter((entry) => !isPreexisting(entry) && (listsSafe || entry.standing !== "safe"));
  const runs = new Map<string, Entry[]>();
  for (const entry of fresh) {
    const { source } = entry;
    if (isChange(source) || source.severity === "error" || source.blocked || source.accepted) continue;
    const run = runs.get(source.rule) ?? [];
    run.push(entry);
    runs.set(source.rule, run);
  }
  const longRuns = [...runs].filter(([, run]) => run.length > longRun);
  const hidden = new Set(longRuns.flatMap(([, run]) => run.slice(listedOfLongRun)));
  return {
    listed: fresh.filter((entry) => !hidden.has(entry)),
    counted: [
      ...tally({ "safe change": listsSafe ? 0 : count(entries, (entry) => entry.standing === "safe") }),
      ...longRuns.map(
        ([rule, run]) => `${plural(run.length - listedOfLongRun, "more finding")} of \`${rule}\``,
      ),
      ...tally({ finding: count(entries, isPreexisting) }).map((found) => `${found} already in the baseline`),
    ],
  };
}

/** An API's entries under the headings of a changelog, with no empty section. */
export function changelogSections(entries: readonly Entry[]): [heading: string, entries: Entry[]][] {
  const headingOf = ({ source, label }: Entry): string =>
    isChange(source) ? `${label} changes` : "findings";
  return ["breaking changes", "dangerous changes", "safe changes", "findings"]
    .map((heading): [string, Entry[]] => [heading, entries.filter((entry) => headingOf(entry) === heading)])
    .filter(([, section]) => section.length > 0);
}
