import type { ApiReport, Change, Command, Report } from "../model/report.ts";
import { joinWords, plural, tally } from "../model/words.ts";
import { isAboutPin, pinFindingPhrases, withPins } from "./ends.ts";
import { whyAllowed } from "./entries.ts";
import { count } from "./plain.ts";
import { apisOutOf, comparesVersions, contentsOf } from "./wording.ts";

/** Worst first. "noted" passes, with something that a reviewer should know. */
export const tones = ["error", "failed", "partial", "noted", "passed"] as const;
export type Tone = (typeof tones)[number];

/** Made of our own words and numbers only, so it is safe in every medium. */
export interface Verdict {
  tone: Tone;
  text: string;
}

function blockersOf(apis: readonly Pick<ApiReport, "changes" | "findings">[]): string[] {
  const changes = apis.flatMap((api) => api.changes.filter((change) => change.blocked));
  const findings = apis.flatMap((api) => api.findings.filter((finding) => finding.blocked));
  return tally({
    "breaking change": count(changes, (change) => change.impact === "breaking"),
    "dangerous change": count(changes, (change) => change.impact === "dangerous"),
    "lint error": count(findings, (finding) => finding.check === "lint"),
    "policy violation": count(findings, (finding) => finding.check === "policy"),
  });
}

/** The breaks that do not block, by the reason. */
function toleratedOf(apis: readonly ApiReport[]): string[] {
  const counts = { accepted: 0, exempt: 0, allowed: 0, beta: 0, "non-blocking": 0 };
  const reasonFor = (change: Change, api: ApiReport): keyof typeof counts => {
    if (change.accepted) return "accepted";
    if (change.exempt !== undefined) return "exempt";
    if (api.promise === "none") return "allowed";
    return api.promise === "stabilizing" ? "beta" : "non-blocking";
  };
  for (const api of apis) {
    for (const change of api.changes) {
      if (change.impact === "breaking" && !change.blocked) counts[reasonFor(change, api)] += 1;
    }
  }
  return Object.entries(counts)
    .filter(([, number]) => number > 0)
    .map(([why, number]) =>
      why === "beta" ? `${plural(number, "break")} in beta` : plural(number, `${why} break`),
    );
}

function dangersOf(apis: readonly ApiReport[]): string[] {
  const changes = apis.flatMap((api) => api.changes);
  return tally({ "dangerous change": count(changes, (change) => change.impact === "dangerous") });
}

function isPartial(api: ApiReport): boolean {
  return api.status === "partial" || api.skipped.length > 0;
}

function isDrift({ rule }: Report["findings"][number]): boolean {
  return rule === "generated-file-drift";
}

function failureOf({ apis, findings, ok, command }: Report): Verdict | undefined {
  const errors = count(apis, (api) => api.status === "error");
  const blockers = command === "diff" ? [] : blockersOf(apis);
  const failed = count(apis, (api) => blockersOf([api]).length > 0);
  const blocking = [
    ...(blockers.length > 0 ? [`${joinWords(blockers)} in ${apisOutOf(failed, apis.length)}`] : []),
    ...pinFindingPhrases(findings.filter(({ blocked }) => blocked)),
    ...tally({ "outdated generated file": count(findings, (it) => it.blocked && isDrift(it)) }),
    ...blockersOf([{ changes: [], findings: findings.filter((it) => !isAboutPin(it) && !isDrift(it)) }]).map(
      (found) => `${found} in the repository's configuration`,
    ),
  ].join(", and ");
  if (errors > 0) {
    const also = blocking ? `, and found ${blocking}` : "";
    return { tone: "error", text: `Could not check ${apisOutOf(errors, apis.length)}${also}` };
  }
  if (ok) return undefined;
  return { tone: "failed", text: blocking ? `Failed: ${blocking}` : "Failed" };
}

export function verdictOf(report: Report): Verdict {
  const findings = report.findings.filter((finding) => !isAboutPin(finding));
  return failureOf(report) ?? withPins(passOf({ ...report, findings }), report);
}

function passOf(report: Report): Verdict {
  const { apis, command } = report;
  const ofRepository = contentsOf([{ changes: [], findings: report.findings }]);
  if (apis.length === 0) {
    if (ofRepository.length > 0) return { tone: "noted", text: `Passed, with ${joinWords(ofRepository)}` };
    return { tone: "passed", text: command === "diff" ? "No API changed" : "Passed: no API is touched" };
  }
  const all = plural(apis.length, "API");
  const partial = count(apis, isPartial);
  const skipped = `checks were skipped for ${apisOutOf(partial, apis.length)}`;
  const contents = joinWords([
    ...tally({ "new API": count(apis, (api) => api.state === "new") }),
    ...contentsOf(apis),
  ]);
  if (command === "diff") {
    if (partial > 0) return { tone: "partial", text: `${contents || "No changes found"}, but ${skipped}` };
    return { tone: "passed", text: contents || `No changes in ${all}` };
  }
  const notable = joinWords([...toleratedOf(apis), ...dangersOf(apis)]);
  if (partial > 0) {
    const found = notable ? `; found ${notable}` : "";
    return { tone: "partial", text: `Partly checked: nothing blocks, but ${skipped}${found}` };
  }
  if (notable) return { tone: "noted", text: `Passed, with ${notable}` };
  if (comparesVersions(command)) return { tone: "passed", text: `Passed: no breaking changes in ${all}` };
  if (contents) return { tone: "noted", text: `Passed, with ${contents} in ${all}` };
  if (ofRepository.length > 0) return { tone: "noted", text: `Passed, with ${joinWords(ofRepository)}` };
  return { tone: "passed", text: `Passed: no problems in ${all}` };
}

function promiseOutcomeOf(api: ApiReport): Verdict {
  if (api.findings.some(({ rule, blocked }) => blocked && rule === "sunset-api-edited"))
    return { tone: "failed", text: "Broken" };
  const blocked = api.changes.filter((change) => change.blocked);
  if (blocked.length > 0) {
    const isBroken = blocked.some((change) => change.impact === "breaking");
    return { tone: "failed", text: isBroken ? "Broken" : "At risk" };
  }
  const breaks = api.changes.filter((change) => change.impact === "breaking" && change.exempt === undefined);
  if (breaks.length > 0) {
    if (breaks.every((change) => change.accepted)) return { tone: "noted", text: "Broken, and accepted" };
    if (api.promise === "none") return { tone: "noted", text: `Breaks allowed ${whyAllowed(api)}` };
    if (api.promise === "stabilizing") return { tone: "noted", text: "Breaks only warn in beta" };
    return { tone: "noted", text: "Broken, but not blocking" };
  }
  const notable = joinWords([...toleratedOf([api]), ...dangersOf([api])]);
  if (api.skipped.some(({ check }) => check === "breaking")) {
    const text = api.changes.length > 0 ? "Partly checked" : "Not checked";
    return { tone: "partial", text: notable ? `${text}, with ${notable}` : text };
  }
  if (api.state === "new") return { tone: "passed", text: "Nothing to break yet" };
  return notable ? { tone: "noted", text: `Kept, with ${notable}` } : { tone: "passed", text: "Kept" };
}

/** Whether one API's promise is kept, and what else stands in its way. */
export function outcomeOf(api: ApiReport, command: Command): Verdict {
  if (api.status === "error") return { tone: "error", text: "Could not be checked" };
  const { tone, text } = comparesVersions(command)
    ? promiseOutcomeOf(api)
    : ({ tone: api.findings.length > 0 ? "noted" : "passed", text: joinWords(contentsOf([api])) } as const);
  const errors = joinWords(blockersOf([{ ...api, changes: [] }]));
  if (errors) return { tone: "failed", text: comparesVersions(command) ? `${text}; ${errors}` : text };
  if (tone === "failed" || tone === "partial") return { tone, text };
  if (isPartial(api)) return { tone: "partial", text: text ? `${text}; partly checked` : "Partly checked" };
  return { tone: api.status === "failed" ? "failed" : tone, text: text || "No problems" };
}
