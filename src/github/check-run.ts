import { sha256 } from "../model/hash.ts";
import type { Report } from "../model/report.ts";
import { plural } from "../model/words.ts";
import { type Annotation, annotationsOf } from "../report/annotations.ts";
import { type MarkdownOptions, renderMarkdown } from "../report/markdown.ts";
import { verdictOf } from "../report/verdict.ts";
import { failureTitle, renderFailure } from "./failure.ts";
import type { Repository } from "./repository.ts";

/** Branch protection rules hold this name: never change it. */
const checkName = "api-steward";

/** What one request may carry. A second request would add its annotations again on every retry. */
const maxAnnotations = 50;
/** GitHub takes 65,535, and the rest is left for the note on annotations. */
const maxSummaryBytes = 65_000;

const levels = { error: "failure", warning: "warning", notice: "notice" } as const;

export interface CheckResult {
  conclusion: "success" | "neutral" | "failure";
  title: string;
  summary: string;
  annotations: Annotation[];
}

interface WantedCheckRun extends CheckResult {
  appId: number;
  head: string;
  /** What was checked, with no space in it. A request for a re-run brings it back. */
  about: string;
  /** Where this changes, the same result is a new run too. */
  salt?: number;
  /** The caller knows that it is current and that no run says it yet, which spares a request. */
  isNew?: boolean;
  isCurrent(): Promise<boolean>;
}

interface CheckRun {
  id: number;
  about?: string;
  /** Of what it says. */
  digest?: string;
  conclusion: string | null;
}

export function checkResultOf(report: Report, options: MarkdownOptions): CheckResult {
  const { tone, text } = verdictOf(report);
  // An annotation needs a file. The summary has those that lack one.
  const all = annotationsOf(report).filter(({ file }) => file);
  const rest = all.length - maxAnnotations;
  const note = rest > 0 ? `\n${plural(rest, "lesser annotation")} left out.\n` : "";
  return {
    conclusion: !report.ok ? "failure" : tone === "partial" ? "neutral" : "success",
    title: text,
    summary: renderMarkdown(report, { ...options, maxBytes: maxSummaryBytes }) + note,
    annotations: all.slice(0, maxAnnotations),
  };
}

export function failedCheck(message: string, place?: Pick<Annotation, "file" | "line">): CheckResult {
  const annotation: Annotation = { level: "error", title: failureTitle, message: message.slice(0, 4000) };
  const annotations = place ? [{ ...annotation, ...place }] : [];
  return { conclusion: "failure", title: failureTitle, summary: renderFailure(message), annotations };
}

/**
 * A check run is made finished, in one request, so that no crash can leave it in progress. Annotations cannot be
 * taken back, so another result is another run, which GitHub shows in place of the last.
 */
export async function ensureCheckRun(
  repository: Repository,
  wanted: WantedCheckRun,
): Promise<"created" | "unchanged" | "superseded"> {
  const { octokit, owner, repo } = repository;
  const { appId, head, about, conclusion, title, summary } = wanted;
  const annotations = wanted.annotations.map(({ level, title, message, file = "", line = 1 }) => {
    return { path: file, start_line: line, end_line: line, annotation_level: levels[level], title, message };
  });
  const output = { title, summary, annotations };
  const digest = sha256(JSON.stringify([conclusion, output, wanted.salt])).slice(0, 16);
  const latest = wanted.isNew ? undefined : await latestCheckRun(repository, appId, head);
  if (latest?.about === about && latest.digest === digest && latest.conclusion === conclusion)
    return "unchanged";
  // A commit's first result can replace nothing.
  if (latest && !(await wanted.isCurrent())) return "superseded";
  const run = { name: checkName, head_sha: head, external_id: `v1 ${about} ${digest}`, conclusion, output };
  await octokit.rest.checks.create({ owner, repo, ...run, status: "completed" });
  return "created";
}

export async function latestCheckRun(
  { octokit, owner, repo }: Repository,
  appId: number,
  head: string,
): Promise<CheckRun | undefined> {
  const query = { owner, repo, ref: head, check_name: checkName, app_id: appId, filter: "latest" } as const;
  const { data } = await octokit.rest.checks.listForRef(query);
  const [run] = data.check_runs.toSorted((first, second) => second.id - first.id);
  if (!run) return undefined;
  const [, about, digest] = /^v1 (\S+)(?: (\w+))?$/.exec(run.external_id ?? "") ?? [];
  return { id: run.id, about, digest, conclusion: run.conclusion };
}

/** Makes the next result a new run even where it is the same, as someone who asks for a re-run expects. */
export async function outdateCheckRun({ octokit, owner, repo }: Repository, run: CheckRun): Promise<void> {
  // Where the request has put the run back in the queue, nothing else would finish it.
  const end = run.conclusion === null ? ({ status: "completed", conclusion: "cancelled" } as const) : {};
  await octokit.rest.checks.update({
    owner,
    repo,
    check_run_id: run.id,
    external_id: `v1 ${run.about}`,
    ...end,
  });
}
