import { majorOf } from "../model/api-id.ts";
import type { ChangeFact } from "../model/change.ts";
import { fingerprintOf } from "../model/fingerprint.ts";
import { breakPolicyOf, promiseOf } from "../model/lifecycle.ts";
import { nextVersion } from "../model/next-version.ts";
import type { ApiReport, Bump, Change, FailOn, Finding } from "../model/report.ts";
import { namedAcceptance, outsideAcceptance } from "./acceptance.ts";
import type { Facts } from "./examine.ts";
import { fileChanges } from "./file-changes.ts";
import { lifecycleFindings, type PolicyFact, type Standings } from "./lifecycle-rules.ts";
import { isImpact } from "./rules.ts";
import type { Run } from "./start.ts";
import { isEdited, type Subject } from "./subjects.ts";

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

  const changeFacts = [...fileChanges(subject, judging, facts, run.host.today), ...facts.changes].map(
    (fact) => {
      const level = subject.judge.settings.values.rules?.[fact.rule];
      return isImpact(level) ? { ...fact, impact: level } : fact;
    },
  );
  const isGuarded = breakPolicyOf(judging.lifecycle, judging.line) === "blocked";
  const changes = changeFacts.map((fact) => judgeChange(run, subject, id, fact, isGuarded));
  const judgesLifecycle = command !== "lint" && command !== "diff";
  const policy = judgesLifecycle ? lifecycleFindings(subject, standings, changeFacts, run.head.config) : [];
  const findings = [
    ...facts.findings.flatMap((fact) => judgeFinding(run, subject, id, "lint", fact)),
    ...policy.flatMap((fact) => judgeFinding(run, subject, id, "policy", fact)),
  ];

  const skipped = [...facts.skipped];
  if (subject.noBaseline) skipped.push({ check: "breaking", reason: subject.noBaseline });
  const bump = command === "lint" ? "none" : bumpOf(subject, changeFacts);
  const needsNewLine =
    isGuarded &&
    changes.some(({ impact, accepted, exempt }) => impact === "breaking" && !accepted && !exempt);
  const wasCompared = facts.errors.length === 0 && !facts.skipped.some(({ check }) => check === "breaking");
  const hasNextVersion = command !== "lint" && subject.after && wasCompared && !needsNewLine;
  const released = await releasedVersions(run, subject, standings);
  const major = next.line === undefined ? undefined : majorOf(next.line);
  const isBlocked = [...changes, ...findings].some(({ blocked }) => blocked);

  return {
    id,
    format: api.format.name,
    path: api.path || ".",
    state: command === "lint" ? undefined : stateOf(subject),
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
        ? nextVersion({ major, released, lifecycle: next.lifecycle, bump })
        : null,
    newLine: needsNewLine && subject.after && major !== undefined ? `v${major + 1}` : undefined,
    findings: findings.sort(byPlace),
    changes: changes.sort((a, b) => impactOrder[a.impact] - impactOrder[b.impact] || byPlace(a, b)),
  };
}

const impactOrder = { breaking: 0, dangerous: 1, safe: 2 };

function byPlace(a: Finding | Change, b: Finding | Change): number {
  return a.file === b.file ? a.line - b.line : a.file < b.file ? -1 : 1;
}

function failOnOf({ request }: Run, { judge }: Subject): FailOn {
  if (request.command === "diff") return "never";
  // Whatever fails a pull request, only a break asks for a new line.
  if (request.command === "semver suggest") return "breaking";
  return request.failOn ?? judge.settings.values["fail-on"] ?? "breaking";
}

function judgeChange(run: Run, subject: Subject, id: string, fact: ChangeFact, isGuarded: boolean): Change {
  const { rule, impact, exempt, message, file, line, side, operations, example } = fact;
  const fingerprint = fingerprintOf(id, fact);
  const failOn = failOnOf(run, subject);
  const offends =
    isGuarded && !exempt && (impact === "breaking" || (impact === "dangerous" && failOn === "dangerous"));
  const named = impact === "safe" ? undefined : namedAcceptance(run, fingerprint);
  const accepted = named ?? (offends ? outsideAcceptance(run) : undefined);
  const blocked = offends && !accepted && failOn !== "never";
  return {
    rule,
    impact,
    blocked,
    accepted,
    exempt,
    message,
    file,
    line,
    side,
    fingerprint,
    operations,
    example,
  };
}

function judgeFinding(
  run: Run,
  { judge }: Subject,
  id: string,
  check: Finding["check"],
  fact: Facts["findings"][number] & Pick<PolicyFact, "acceptable">,
): Finding[] {
  const { rule, message, file, line, age, acceptable } = fact;
  const level = rule === "schema-unreadable" ? undefined : judge.settings.values.rules?.[rule];
  if (level === "off") return [];
  const severity = level === undefined || isImpact(level) ? fact.severity : level;
  const fingerprint = fingerprintOf(id, fact);
  const accepted = acceptable && namedAcceptance(run, fingerprint);
  const blocked = severity === "error" && age === "new" && !accepted;
  const preexisting = age === "old" || undefined;
  return [
    { check, rule, severity, blocked, preexisting, message, file, line, fingerprint, acceptable, accepted },
  ];
}

function bumpOf(subject: Subject, changes: readonly ChangeFact[]): Bump {
  if (changes.some(({ impact }) => impact === "breaking")) return "major";
  if (!subject.before || changes.some(({ impact, addition }) => addition || impact === "dangerous"))
    return "minor";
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
  return !subject.before || (await run.releases()).ids().length > 0 || !(await run.git.isShallow())
    ? []
    : undefined;
}
