import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import type { Access } from "../../catalog/remote/access.ts";
import type { Api } from "../../check/api.ts";
import { StewardError } from "../../model/errors.ts";
import type { Report } from "../../model/report.ts";
import type { Host } from "../../workspace/host.ts";
import type { ReleaseRequest } from "../plan.ts";
import { noteUncommitted } from "../prepare.ts";
import type { ReleaseResult, Submission } from "../result.ts";
import { chosenApis, nameOf, startRelease } from "../start.ts";
import { Canonical, canonicalName } from "./canonical.ts";
import type { Ends } from "./files.ts";
import { proposalFor } from "./proposal.ts";

export interface SubmitRequest extends ReleaseRequest {
  canonicalRepo?: string;
  /** The canonical repository's branch. By default the one in `branch_targets`, else its default branch. */
  base?: string;
}

/** The way to the canonical repository. */
export interface Upstream {
  access: Access;
  /** Keeps one pull request open. Absent where there is no token. */
  propose?(
    repository: string,
    wanted: Record<"branch" | "base" | "title" | "body" | "head", string>,
  ): Promise<{ number: number; url: string; outcome: "created" | "updated" | "unchanged" | "declined" }>;
}

/** Opens a pull request for each API that the canonical repository does not have as the app does. */
export async function submitRelease(
  request: SubmitRequest,
  host: Host,
  upstream: Upstream,
): Promise<ReleaseResult> {
  const app = await startRelease(request, host);
  const apis = (await chosenApis(app)).map(({ api }) => api);
  const name = await canonicalName(app, upstream.access, request.canonicalRepo);
  if (!upstream.propose && !request.dryRun)
    throw new StewardError(
      `Opening a pull request in ${name} takes a token: API_STEWARD_UPSTREAM_TOKEN, or the input upstream-token.`,
    );
  await noteUncommitted(app, apis);
  const branch = await app.git.attempt(["symbolic-ref", "--quiet", "--short", "HEAD"]);
  const targets = new Map(Object.entries(app.run.head.config.apx.values.branch_targets ?? {}));

  const folder = await fs.mkdtemp(path.join(os.tmpdir(), "api-steward-submit-"));
  try {
    host.progress(`Cloning ${name}`);
    const canonical = await Canonical.clone(
      name,
      folder,
      upstream.access,
      request.base ?? targets.get(branch ?? ""),
    );
    const there = await startRelease({ cwd: folder, head: canonical.base }, host);
    const ends = { app, there, address: `${upstream.access.server.host}/${name}` };
    const result: ReleaseResult = { apis: [], pushed: [], published: [], notices: [] };
    for (const api of apis) {
      const { outcome, report } = await submitApi(ends, canonical, upstream, api).catch(
        (error: unknown): Submitted => {
          if (!(error instanceof StewardError)) throw error;
          return { outcome: { id: nameOf(api), status: "error", reason: error.message } };
        },
      );
      result.apis.push(outcome);
      if (report) result.report = { ...report, apis: [...(result.report?.apis ?? []), ...report.apis] };
    }
    return { ...result, notices: [...app.run.notices] };
  } finally {
    await fs.rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

interface Submitted {
  outcome: ReleaseResult["apis"][number];
  report?: Report;
}

async function submitApi(
  ends: Ends,
  canonical: Canonical,
  { propose }: Upstream,
  api: Api,
): Promise<Submitted> {
  const { run, request } = ends.app;
  const { id } = api;
  if (id === undefined) {
    const reason = `It has no id, which would say where it goes. Give it one in ${run.head.config.settings.file}.`;
    const isAsked = request.targets?.length || (await chosenApis(ends.app)).length === 1;
    return { outcome: { id: nameOf(api), status: isAsked ? "refused" : "skipped", reason } };
  }
  const { name: repository, baseBranch: base } = canonical;
  const branch = `api-steward/submit/${base.replaceAll("/", "-")}/${id}`;
  const proposal = await proposalFor(ends, canonical, api, id);
  if ("refusal" in proposal) return { outcome: proposal.refusal, report: proposal.report };
  const { commit, files, version, title, body } = proposal;
  if (files.length === 0) {
    if (await canonical.leftOn(branch))
      run.notices.add(
        `The branch ${branch} in ${repository} proposes other schemas than these. Delete it if they are withdrawn.`,
      );
    return { outcome: { id, status: "unchanged", reason: `${repository} has these schemas already.` } };
  }
  const submission: Submission = { id, status: "proposed", repository, branch, files, version };
  if (request.dryRun || !propose) return { outcome: submission };

  const head = await canonical.ensureBranch(branch, commit);
  if (!head) {
    const reason = `Someone has committed to ${branch} in ${repository}, so it is left alone. Merge or delete it, and submit again.`;
    return { outcome: { id, status: "refused", reason } };
  }
  const { outcome, ...place } = await propose(repository, { branch, base, title, body, head });
  if (outcome === "declined") {
    const reason = `These schemas were declined in ${place.url}. Reopen it, or change them.`;
    return { outcome: { id, status: "skipped", reason } };
  }
  return { outcome: { ...submission, status: "submitted", pullRequest: { ...place, outcome } } };
}
