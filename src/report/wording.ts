// Sentences that the reporters share. Those that quote users' text take a `show` that makes it safe.
import type { Example, Skipped } from "../model/change.ts";
import { isBefore, isEnding, type Lifecycle, type PromiseLevel } from "../model/lifecycle.ts";
import type { ApiReport, Command, Report } from "../model/report.ts";
import { numeral, plural, tally } from "../model/words.ts";
import { count } from "./plain.ts";

export type Show = (usersText: string) => string;

export function comparesVersions(command: Command): boolean {
  return command !== "lint" && command !== "policy check";
}

const carriers: Record<Example["direction"], string> = {
  request: "A request",
  response: "A response",
  data: "Data",
};

export function exampleCaption({ direction, rejectedBy }: Omit<Example, "value">): string {
  if (rejectedBy === undefined) return "Only one of the two versions accepts this";
  return rejectedBy === "new"
    ? `${carriers[direction]} could carry this before, and now it is rejected`
    : `${carriers[direction]} can now carry this, which the old schema rejects`;
}

/** The heading of the findings that belong to no API. */
export const repositoryName = "Repository";

export const skippedNames: Record<Skipped["check"], string> = {
  lint: "Lint",
  breaking: "The check for breaking changes",
  policy: "The policy check",
  drift: "The check of generated files",
};

export function errorOf(api: ApiReport): string | undefined {
  return api.error?.message ?? (api.status === "error" ? "no cause was given" : undefined);
}

export function baselineOf({ baseline }: Report, show: Show): string | undefined {
  if (!baseline) return undefined;
  const commit = baseline.commit?.slice(0, 7);
  const isNamedByCommit = commit === undefined || baseline.name.includes(commit);
  return show(baseline.name) + (isNamedByCommit ? "" : ` (${show(commit)})`);
}

export function stateOf(api: ApiReport, show: Show): string | undefined {
  if (api.state === "moved") return api.previousPath ? `moved from ${show(api.previousPath)}` : "moved";
  return api.state === "new" || api.state === "deleted" ? api.state : undefined;
}

/** The next version, or why there is none. */
export function nextVersionOf(api: ApiReport, show: Show): string | undefined {
  if (api.status === "error") return undefined;
  if (api.state === "deleted") return "none, as it is deleted";
  if (api.nextVersion !== null && api.nextVersion !== api.currentVersion) return show(api.nextVersion);
  if (api.newLine !== undefined) return `needs a new line, ${show(api.newLine)}`;
  if (api.promise === "eol") return "none, as it is sunset";
  if (api.skipped.some(({ check }) => check === "breaking")) return undefined;
  if (api.state === "new") return "its first";
  return api.bump === "none" ? "no release needed" : `a ${api.bump} version`;
}

const promises: Record<PromiseLevel, string> = {
  none: "were promised nothing, so it may break. They should pin an exact version.",
  stabilizing: "were told that it is still settling, so it may break. Tell them before the next release.",
  full: "were promised that whatever works today keeps working on this line. After this change, it may not.",
  maintenance:
    "were promised that it keeps working as it is until its sunset. After this change, it may not.",
  eol: "were told that it is switched off and never changes again. This changes it.",
};

/** What a break means, given the promise. It reads on from "Consumers of" and the API's name. */
export function brokenPromiseOf({ changes, promise }: ApiReport): string | undefined {
  const breaks = changes.some(({ impact, exempt }) => impact === "breaking" && exempt === undefined);
  return breaks ? promises[promise] : undefined;
}

const meanings: Record<Lifecycle, string> = {
  experimental: "consumers get no guarantee, and anything may change",
  beta: "consumers can try it out, and a break comes with a warning",
  stable: "consumers can rely on it in production, and breaks are blocked for the life of this line",
  deprecated: "it keeps working and gets fixes but no new features, so consumers should plan to leave it",
  sunset: "it gets no more releases and may be deleted, so consumers must stop using it",
};

/** What a move to another lifecycle means for consumers. It reads on from the API's name. */
export function lifecycleMoveOf(api: ApiReport, show: Show): string | undefined {
  const next = api.nextLifecycle;
  if (next === undefined || next === api.lifecycle) return undefined;
  const back = isBefore(next, api.lifecycle) && api.lifecycleSource !== "assumed" ? " back" : "";
  const sentences = [`moves${back} from ${api.lifecycle} to ${next} once merged: ${meanings[next]}.`];
  if (isEnding(next)) {
    if (api.successor) sentences.push(`Its successor is ${show(api.successor)}.`);
    if (api.sunset) sentences.push(`Its sunset date is ${show(api.sunset)}.`);
    else if (next === "deprecated") sentences.push("It has no sunset date, so they are given no deadline.");
  }
  return sentences.join(" ");
}

/** Such as `["2 breaking changes", "1 warning"]`. */
export function contentsOf(apis: readonly Pick<ApiReport, "changes" | "findings">[]): string[] {
  const changes = apis.flatMap((api) => api.changes);
  const findings = apis.flatMap((api) => api.findings);
  const fresh = findings.filter((finding) => !finding.preexisting || finding.blocked);
  return tally({
    "breaking change": count(changes, (change) => change.impact === "breaking"),
    "dangerous change": count(changes, (change) => change.impact === "dangerous"),
    "safe change": count(changes, (change) => change.impact === "safe"),
    error: count(fresh, (finding) => finding.severity === "error"),
    warning: count(fresh, (finding) => finding.severity === "warning"),
    note: count(fresh, (finding) => finding.severity === "info"),
    "earlier finding": findings.length - fresh.length,
  });
}

export function apisOutOf(some: number, all: number): string {
  return some === all ? plural(all, "API") : `${numeral(some)} of ${plural(all, "API")}`;
}
