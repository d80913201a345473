import type { Format } from "../formats/format.ts";
import { lineOfId } from "../model/api-id.ts";
import { StewardError } from "../model/errors.ts";
import type { ApiReport, Report } from "../model/report.ts";
import type { Config } from "../workspace/config/config.ts";
import type { Host } from "../workspace/host.ts";
import { type Api, entryOf } from "./api.ts";
import { type Baseline, resolveBaseline } from "./baseline.ts";
import { examine, type Facts, noFacts } from "./examine.ts";
import { formatOptions } from "./judge.ts";
import { planAgainstReleases } from "./latest-release.ts";
import type { Standings } from "./lifecycle-rules.ts";
import { plan } from "./plan.ts";
import type { CheckRequest } from "./request.ts";
import { validateRuleSettings } from "./rules.ts";
import { declarationsOf, standingOf } from "./standing.ts";
import { type Run, startRun } from "./start.ts";
import { isTouched, type Subject } from "./subjects.ts";
import { verdictOf } from "./verdict.ts";

/** The core's one entry. Throws a StewardError where the job cannot be done at all. */
export async function runChecks(request: CheckRequest, host: Host): Promise<Report> {
  const run = await startRun(request, host);
  await validateRuleSettings(run.head.config);
  const baseline = request.command === "lint" ? undefined : await resolveBaseline(run);
  host.progress("Looking for APIs");
  const planned =
    baseline?.kind === "latest-release" && run.git
      ? await planAgainstReleases(run, run.git)
      : await plan(run, baseline);
  const subjects = withStatedId(run, planned).filter((subject) => isReported(run, subject, baseline));

  const facts = await gatherFacts(run, subjects, baseline);
  const apis: ApiReport[] = [];
  for (const subject of subjects) {
    apis.push(
      await verdictOf(run, subject, await standingsOf(run, subject), facts.get(subject) ?? noFacts()),
    );
  }
  for (const { id, nextLifecycle, lifecycle } of apis) {
    if (nextLifecycle) {
      run.notices.add(
        `The move of \`${id}\` to ${nextLifecycle} applies once merged: this change was judged as ${lifecycle}.`,
      );
    }
  }
  return {
    version: 1,
    ok: apis.every(({ status }) => status === "passed" || status === "partial"),
    command: request.command,
    baseline: baseline && {
      name: baseline.name,
      commit: baseline.kind === "commit" ? baseline.commit : undefined,
    },
    settingsFile: run.head.config.settings.file,
    notices: [...run.notices],
    apis: apis.sort((a, b) => (a.id < b.id ? -1 : a.id > b.id ? 1 : 0)),
  };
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
  if (!before || !after || !base || baseline?.kind === "file" || run.request.command === "semver suggest")
    return true;
  if (subject.sources.some(isTouched)) return true;
  if (baseline?.kind === "folder") return false;
  const isRedeclared = declarationsOf(before, base.config) !== declarationsOf(after, run.head.config);
  return before.path !== after.path || before.id !== after.id || isRedeclared;
}

async function standingsOf(
  run: Run,
  { api, before: old, after: current, base }: Subject,
): Promise<Standings> {
  const before = old && base && (await standingOf(run, old, base));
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

/** Opens each format once for all the APIs that one configuration judges, and loads only what is touched. */
async function gatherFacts(
  run: Run,
  subjects: Subject[],
  baseline: Baseline | undefined,
): Promise<Map<Subject, Facts>> {
  const { command } = run.request;
  const jobs = { lint: command === "check" || command === "lint", diff: command !== "lint" };
  const sourcesOf = (subject: Subject): Subject["sources"] =>
    subject.sources.filter((source) => source.after && (baseline?.kind === "file" || isTouched(source)));

  const batches = new Map<Config, Map<Format, Subject[]>>();
  for (const subject of subjects.filter((candidate) => sourcesOf(candidate).length > 0)) {
    const byFormat = batches.get(subject.judge) ?? new Map<Format, Subject[]>();
    byFormat.set(subject.api.format, [...(byFormat.get(subject.api.format) ?? []), subject]);
    batches.set(subject.judge, byFormat);
  }

  const facts = new Map<Subject, Facts>();
  for (const [judge, byFormat] of batches) {
    for (const [format, batch] of byFormat) {
      const opening = format.open({
        host: run.host,
        options: await formatOptions(run, judge, batch),
        apis: batch.flatMap(sourcesOf).flatMap(({ before, after }) => [before ?? [], after ?? []].flat()),
        head: run.head.tree,
        notice: (message) => run.notices.add(message),
      });
      const checker = await opening.catch((error: unknown) => {
        if (!(error instanceof StewardError)) throw error;
        for (const subject of batch) facts.set(subject, { ...noFacts(), errors: [error.message] });
      });
      if (!checker) continue;
      try {
        for (const subject of batch) {
          run.host.progress(
            `Checking ${subject.api.id ?? subject.api.path} (${facts.size + 1} of ${subjects.length})`,
          );
          const found = noFacts();
          facts.set(subject, found);
          for (const source of sourcesOf(subject)) await examine(checker, source, jobs, found);
        }
      } finally {
        await checker.close?.();
      }
    }
  }
  return facts;
}
