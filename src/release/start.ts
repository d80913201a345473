import path from "node:path";
import type { Api } from "../check/api.ts";
import { planAlone } from "../check/plan.ts";
import type { CheckRequest } from "../check/request.ts";
import { runChecks } from "../check/run.ts";
import { type Run, startRun } from "../check/start.ts";
import type { Subject } from "../check/subjects.ts";
import { tagFormatOf } from "../check/tag-format.ts";
import { requireSchemas, resolveTargets } from "../check/targets.ts";
import { StewardError } from "../model/errors.ts";
import type { Report } from "../model/report.ts";
import type { Git } from "../workspace/git.ts";
import type { Host } from "../workspace/host.ts";
import { openWorkspace } from "../workspace/workspace.ts";
import { type ListedLines, listedLines, schemaTarget } from "./listed.ts";
import type { ReleaseRequest } from "./plan.ts";
import { parseVersion } from "./version.ts";

/** What every step of one release shares. */
export interface ReleaseRun {
  request: ReleaseRequest;
  run: Run;
  git: Git;
  commit: string;
  listed: ListedLines;
  /** The commit's files. Asking the tree for one that is not there would start a process. */
  files: ReadonlySet<string>;
  /** Runs the checks on the commit, unless told otherwise. */
  check(request: Partial<CheckRequest>, today?: string): Promise<Report>;
}

export function repositoryAt(cwd: string, host: Host): Git {
  const { git } = openWorkspace(cwd, host.env);
  if (!git) throw new StewardError("Releases are git tags. Run this in a git repository.");
  return git;
}

export async function startRelease(request: ReleaseRequest, host: Host): Promise<ReleaseRun> {
  if (request.version !== undefined) parseVersion(request.version);
  const git = repositoryAt(request.cwd, host);
  const commit = await git.commitOf(request.head ?? "HEAD");
  if (!commit) throw new StewardError("Only what is committed is released. Commit the schemas first.");
  const { cwd, targets, configFile, settingsFile, requireSchema, acceptances } = request;
  // Whatever fails a pull request, it is a break that a version must not hide.
  const asked: CheckRequest = {
    ...{ cwd, targets, configFile, settingsFile, requireSchema, acceptances },
    command: "check",
    head: commit,
    hasAllTags: true,
    failOn: "breaking",
  };
  const started = await startRun(asked, host);
  const listed = await listedLines(started, targets);
  const common = { ...asked, targets: targets?.map((target) => schemaTarget(started, listed, target)) };
  const run = { ...started, request: common };
  return {
    request,
    git,
    commit,
    run,
    listed,
    files: new Set(await run.head.tree.files()),
    check: (changed, today = host.today) => runChecks({ ...common, ...changed }, { ...host, today }),
  };
}

/** The committed APIs that the targets select. */
export async function chosenApis({ run, request }: ReleaseRun): Promise<Subject[]> {
  const targets = await resolveTargets(run, [run.head.tree]);
  const subjects = await planAlone(run, targets);
  requireSchemas(
    run,
    targets,
    subjects.map(({ api }) => api),
  );
  const isAboutOne = request.version ?? request.lifecycle;
  if (isAboutOne && subjects.length !== 1) {
    const [first] = subjects;
    throw new StewardError(
      first
        ? `A version or lifecycle is one API's, and there are ${subjects.length} here. Name one, such as ${nameOf(first.api)}.`
        : "No committed API schema was found here. Commit it first.",
    );
  }
  const byId = new Map(subjects.map(({ api }) => [api.id, api]));
  const twin = subjects.find(({ api }) => api.id !== undefined && byId.get(api.id) !== api);
  if (twin)
    throw new StewardError(
      `Two folders hold ${twin.api.id}, so a tag would not say which is meant. Add one to \`ignore\`.`,
    );
  return subjects.sort((a, b) => (nameOf(a.api) < nameOf(b.api) ? -1 : 1));
}

/** As the report has it. */
export function nameOf(api: Api): string {
  return api.id ?? (api.path || ".");
}

/** A target that finds the API in other commits too. */
export function targetOf({ run }: ReleaseRun, api: Api): string {
  return api.id ?? path.join(run.root, api.path);
}

/** Without its tags, a clone would take every API for unreleased. */
export async function requireHistory(
  { git, request, run }: ReleaseRun,
  subjects: readonly Subject[],
): Promise<void> {
  if (!(await git.isShallow())) return;
  if (!request.past?.unshallow)
    throw new StewardError(
      "This clone is shallow, so it may lack releases. Run `git fetch --unshallow --tags` first.",
    );
  // The caller has fetched the tags. Where they span several lines, only history tells which one this branch is.
  for (const { api } of subjects.filter((subject) => subject.api.line === undefined)) {
    const format = await tagFormatOf(run, api, run.head);
    if (format !== undefined && (await run.releases()).linesOf(format).length > 1)
      return request.past.unshallow();
  }
}
