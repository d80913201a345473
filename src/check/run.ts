import { lineOfId } from "../model/api-id.ts";
import { StewardError } from "../model/errors.ts";
import type { ApiReport, Report } from "../model/report.ts";
import type { Host } from "../workspace/host.ts";
import { type Api, entryOf } from "./api.ts";
import { type Baseline, openCommit, openJudge, resolveBaseline } from "./baseline.ts";
import { declarationsOf } from "./declared.ts";
import { type Ends, withoutConsumers } from "./ends.ts";
import { noFacts } from "./examine.ts";
import { gatherFacts } from "./gather.ts";
import { findDrift } from "./generated.ts";
import { planAgainstReleases } from "./latest-release.ts";
import { bothSides } from "./pairing.ts";
import { planAgainstCommit, planAlone, withUntracked } from "./plan.ts";
import { planOnDisk } from "./plan-on-disk.ts";
import { type Plan, repositoryFindings } from "./repository-policy.ts";
import type { CheckRequest } from "./request.ts";
import { validateRuleSettings } from "./rules.ts";
import { standingOf, type Standings } from "./standing.ts";
import { type Run, startRun } from "./start.ts";
import { noteStrayEntries } from "./stray-entries.ts";
import { isTouched, type Subject } from "./subjects.ts";
import { requireSchemas, resolveTargets } from "./targets.ts";
import { noteUnreadConfig } from "./unread-config.ts";
import { verdictOf } from "./verdict.ts";

/** The core's one entry. Throws a StewardError where the job cannot be done at all. */
export async function runChecks(request: CheckRequest, host: Host, given?: Ends): Promise<Report> {
  const ends = request.command === "check" ? given : undefined;
  const run = await startRun(request, host);
  await validateRuleSettings(run.head.config);
  const baseline = request.command === "lint" ? undefined : await resolveBaseline(run);
  if (baseline?.kind === "latest-release") run.judge = await openJudge(run, baseline.git);
  host.progress("Looking for APIs");
  const planned = await plan(run, baseline, ends);
  const subjects = withStatedId(run, planned.subjects).filter((subject) =>
    isReported(run, subject, baseline),
  );

  await noteUnreadConfig(run, subjects);

  const isPolicy = request.command === "policy check";
  const facts = await gatherFacts(run, subjects, isPolicy || baseline?.kind === "file");
  const drift = request.command === "check" ? await findDrift(run, planned, subjects, facts) : [];
  const judged = new Map<ApiReport, Subject>();
  for (const subject of subjects) {
    const standings = await standingsOf(run, subject);
    judged.set(await verdictOf(run, subject, standings, facts.get(subject) ?? noFacts()), subject);
  }
  const apis = [...judged.keys()];
  const [base, isFirst] = [planned.base ?? run.judge, baseline?.kind === "empty"];
  const review = base || isFirst ? await ends?.reviewPins(run, { ...planned, base }) : undefined;
  await ends?.addConsumers(run, base, judged);
  const findings = [
    ...(await repositoryFindings(run, planned, isFirst)),
    ...drift,
    ...(review?.findings ?? []),
  ];
  return {
    version: 1,
    ok:
      apis.every(({ status }) => status === "passed" || status === "partial") &&
      !findings.some(({ blocked }) => blocked),
    command: request.command,
    baseline:
      baseline?.kind === "none"
        ? undefined
        : baseline && {
            name: baseline.name,
            commit: baseline.kind === "commit" ? baseline.commit : undefined,
          },
    settingsFile: run.head.config.settings.file,
    notices: [...run.notices],
    findings,
    apis: apis.sort((a, b) => (a.id < b.id ? -1 : a.id > b.id ? 1 : 0)),
    ...(review?.pins.length && { pins: review.pins }),
  };
}

async function plan(run: Run, baseline: Baseline | undefined, ends?: Ends): Promise<Plan> {
  if (baseline?.kind === "file" || baseline?.kind === "folder")
    return { subjects: await planOnDisk(run, baseline), targets: [] };
  const base = baseline?.kind === "commit" ? await openCommit(run, baseline.git, baseline.commit) : undefined;
  const targets = await resolveTargets(run, base ? [run.head.tree, base.tree] : [run.head.tree]);
  let subjects: Subject[];
  if (base) subjects = await withUntracked(run, await planAgainstCommit(run, base, targets));
  else if (baseline?.kind === "latest-release")
    subjects = await planAgainstReleases(run, baseline.git, targets);
  else subjects = await planAlone(run, targets);
  const apis = subjects.flatMap(bothSides);
  const compared = baseline?.kind === "empty" ? run.head : (base ?? run.judge);
  requireSchemas(
    run,
    ends && compared ? await withoutConsumers(run, compared, targets, apis, ends) : targets,
    apis,
  );
  await noteStrayEntries(run, base);
  if (baseline?.kind === "none")
    subjects = subjects.map((subject) => ({ ...subject, noBaseline: baseline.name }));
  return { subjects, targets, base };
}

function withStatedId({ request: { apiId } }: Run, subjects: Subject[]): Subject[] {
  if (apiId === undefined) return subjects;
  const known = subjects.filter(({ api }) => api.id === apiId);
  if (known.length > 0) return known;
  if (subjects.length > 1) {
    throw new StewardError(
      `--api-id names one API, and the target holds ${subjects.length}. Name one of them.`,
    );
  }
  const rename = (api: Api): Api => ({ ...api, id: apiId, line: lineOfId(apiId) });
  return subjects.map(({ api, before, after, ...rest }) => ({
    ...rest,
    api: rename(api),
    before: before && rename(before),
    after: after && rename(after),
  }));
}

function isReported(run: Run, subject: Subject, baseline: Baseline | undefined): boolean {
  const { before, after, base } = subject;
  const { command } = run.request;
  if (command === "policy check") return after !== undefined;
  if (!before || !after || !base || baseline?.kind === "file" || command === "semver suggest") return true;
  if (run.request.keepUnchanged || subject.sources.some(isTouched)) return true;
  if (baseline?.kind === "folder") return false;
  const isRedeclared =
    declarationsOf(before, (run.judge ?? base).config) !== declarationsOf(after, run.head.config);
  return before.path !== after.path || before.id !== after.id || isRedeclared;
}

async function standingsOf(
  run: Run,
  { api, before: old, after: current, base }: Subject,
): Promise<Standings> {
  const isKnownToJudge = run.judge && old && (current || entryOf(old, run.judge.config).lifecycle);
  const before = old && base && (await standingOf(run, old, (isKnownToJudge && run.judge) || base));
  // A deleted API's entry is often deleted with it.
  const hasHeadEntry = current !== undefined || entryOf(api, run.head.config).lifecycle !== undefined;
  const head = !before || hasHeadEntry ? await standingOf(run, api, run.head) : before;
  // Two files on disk are one API, which stands where the target does.
  const isOneVersion = base?.tree.directory !== undefined && current !== undefined;
  if (isOneVersion) return { after: head, judging: head };
  return {
    before,
    after: current && head,
    judging: run.request.judgedBy === "new" ? head : (before ?? head),
  };
}
