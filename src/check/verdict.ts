import { majorOf } from "../model/api-id.ts";
import { byPlace, type ChangeFact } from "../model/change.ts";
import { breakPolicyOf, promiseOf } from "../model/lifecycle.ts";
import { nextVersion } from "../model/next-version.ts";
import type { ApiReport, Bump, Change } from "../model/report.ts";
import type { Facts } from "./examine.ts";
import { fileChanges } from "./file-changes.ts";
import { asViolation, judgeChange, judgeFinding } from "./judge-fact.ts";
import { lifecycleFindings } from "./lifecycle-rules.ts";
import type { Standings } from "./standing.ts";
import { mayLackTags, type Run } from "./start.ts";
import { isEdited, type Subject } from "./subjects.ts";
import { hasGrownSince } from "./unreleased.ts";

/** Turns the facts about one API into its row of the report. */
export async function verdictOf(
  run: Run,
  subject: Subject,
  standings: Standings,
  facts: Facts,
): Promise<ApiReport> {
  const { command } = run.request;
  const { api, before } = subject;
  const { judging, after: next = judging } = standings;
  const id = api.id ?? (api.path || ".");

  const isGuarded = breakPolicyOf(judging.lifecycle, judging.line) === "blocked";
  const onTrial = { run, subject, id, isGuarded };
  const changeFacts = [...fileChanges(subject, judging, facts, run.host.today), ...facts.changes];
  const judged = changeFacts.map((fact) => judgeChange(onTrial, fact));
  const judgesLifecycle = command !== "lint" && command !== "diff";
  const lifecycle = judgesLifecycle ? await lifecycleFindings(run, subject, standings, changeFacts) : [];
  const findings = [...facts.findings, ...lifecycle].flatMap((fact) => judgeFinding(onTrial, fact));
  if (command === "policy check") findings.push(...judged.flatMap(asViolation));
  const isComparison = command !== "lint" && command !== "policy check";
  const changes = isComparison ? judged : [];

  const skipped = [...facts.skipped];
  if (subject.noBaseline && (isComparison || api.format.hasCompatibilityMode)) {
    skipped.push({ check: isComparison ? "breaking" : "policy", reason: subject.noBaseline });
  }
  const bump = isComparison ? bumpOf(subject, changes, changeFacts) : "none";
  const needsNewLine =
    isGuarded &&
    changes.some(({ impact, accepted, exempt }) => impact === "breaking" && !accepted && !exempt);
  const wasCompared = facts.errors.length === 0 && !facts.skipped.some(({ check }) => check === "breaking");
  const hasNextVersion = isComparison && subject.after && wasCompared && !needsNewLine;
  const released = await releasedVersions(run, subject, standings);
  const major = next.line === undefined ? undefined : majorOf(next.line);
  const tag = next.releases.at(-1)?.tag;
  const hasGrown = hasNextVersion && bump === "patch" && tag && (await hasGrownSince(run, subject, tag));
  const isBlocked = [...changes, ...findings].some(({ blocked }) => blocked);

  return {
    id,
    format: api.format.name,
    path: api.path || ".",
    state: isComparison ? stateOf(subject) : undefined,
    previousPath: before && stateOf(subject) === "moved" ? before.path : undefined,
    lifecycle: judging.lifecycle,
    lifecycleSource: judging.source,
    nextLifecycle: next.lifecycle === judging.lifecycle ? undefined : next.lifecycle,
    promise: promiseOf(judging.lifecycle, judging.line),
    successor: next.successor,
    sunset: next.sunset,
    status:
      facts.errors.length > 0 ? "error" : isBlocked ? "failed" : skipped.length > 0 ? "partial" : "passed",
    error: facts.errors.length > 0 ? { message: facts.errors.join("\n") } : undefined,
    skipped,
    bump,
    currentVersion: released?.at(-1) ?? null,
    nextVersion:
      hasNextVersion && released && major !== undefined
        ? nextVersion({ major, released, lifecycle: next.lifecycle, bump: hasGrown ? "minor" : bump })
        : null,
    newLine: needsNewLine && subject.after && major !== undefined ? `v${major + 1}` : undefined,
    findings: findings.sort(byPlace),
    changes: changes.sort((a, b) => impactOrder[a.impact] - impactOrder[b.impact] || byPlace(a, b)),
  };
}

const impactOrder = { breaking: 0, dangerous: 1, safe: 2 };

function bumpOf(subject: Subject, changes: readonly Change[], facts: readonly ChangeFact[]): Bump {
  if (changes.some(({ impact }) => impact === "breaking")) return "major";
  const offersMore =
    facts.some(({ addition }) => addition) || changes.some(({ impact }) => impact === "dangerous");
  if (!subject.before || offersMore) return "minor";
  return changes.length > 0 || isEdited(subject) ? "patch" : "none";
}

function stateOf(subject: Subject): ApiReport["state"] {
  const { before, after, base } = subject;
  if (!before || !after) return after ? "new" : "deleted";
  // Two files or folders on disk differ in their paths by nature.
  if (before.path !== after.path && base?.tree.directory === undefined) return "moved";
  return isEdited(subject) ? "changed" : "unchanged";
}

/** Undefined where the line's versions cannot be known. */
async function releasedVersions(
  run: Run,
  subject: Subject,
  standings: Standings,
): Promise<string[] | undefined> {
  const { releases } = standings.after ?? standings.judging;
  if (releases.length > 0) return releases.map(({ version }) => version);
  const { api, releases: stated } = run.head.config.apx.values;
  const current =
    api?.id === subject.api.id ? /^v?(\d+\.\d+\.\d+(?:-[\w.-]+)?)$/.exec(stated?.current ?? "") : null;
  if (current) return [`v${current[1]}`];
  // An API with an id and no tag has had no release, unless this clone merely lacks the tags.
  if (subject.api.id === undefined || !run.git) return undefined;
  return subject.before && (await mayLackTags(run)) ? undefined : [];
}
