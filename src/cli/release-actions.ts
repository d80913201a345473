import { Access } from "../catalog/remote/access.ts";
import type { OutsideAcceptance } from "../check/request.ts";
import type { Repository } from "../github/repository.ts";
import { createHost } from "../host/node-host.ts";
import { StewardError } from "../model/errors.ts";
import type { Lifecycle } from "../model/lifecycle.ts";
import { applyRelease, type Destination } from "../release/apply.ts";
import { releaseHistory } from "../release/history.ts";
import { originOf } from "../release/origin.ts";
import type { ReleasePlan } from "../release/plan.ts";
import { planRelease } from "../release/prepare.ts";
import { planPromotion } from "../release/promote.ts";
import { renderHistory, renderResultText } from "../release/render.ts";
import { exitCodeOfResult, type ReleaseResult, renderResultJson } from "../release/result.ts";
import { repositoryAt } from "../release/start.ts";
import { type SubmitRequest, submitRelease } from "../release/submit/submit.ts";
import { printableJson } from "../report/plain.ts";
import type { Host } from "../workspace/host.ts";
import { remoteAddress } from "../workspace/remote.ts";
import type { GlobalOptions } from "./program.ts";
import { createProgress } from "./progress.ts";
import { wantsColor } from "./report-command.ts";

type Options = GlobalOptions &
  Pick<
    SubmitRequest,
    "version" | "lifecycle" | "successor" | "sunset" | "force" | "dryRun" | "canonicalRepo" | "base"
  > & {
    push?: boolean;
    to?: Lifecycle;
    targetLifecycle?: Lifecycle;
  };

export function prepare(targets: string[], options: Options): Promise<void> {
  return print(options, (host) =>
    tag(options, host, () => planRelease(requestOf(targets, options, host), host)),
  );
}

export function promote(targets: string[], options: Options): Promise<void> {
  const lifecycle = options.to ?? options.targetLifecycle;
  if (!lifecycle) throw new StewardError("Name the new lifecycle with --to, such as `--to stable`.");
  return print(options, (host) =>
    tag(options, host, () => planPromotion({ ...requestOf(targets, options, host), lifecycle }, host)),
  );
}

export async function submit(targets: string[], options: Options): Promise<void> {
  const { upstreamOf } = await import("../github/release-requests.ts");
  await print(options, (host) =>
    submitRelease(requestOf(targets, options, host), host, upstreamOf(new Access(host.env))),
  );
}

export async function history(targets: string[], options: Options): Promise<void> {
  const host = createHost({ env: process.env });
  const found = await releaseHistory(requestOf(targets, options, host), host);
  if (options.json) process.stdout.write(`${printableJson({ version: 1, ok: true, ...found }, 2)}\n`);
  else if (!options.quiet) process.stdout.write(renderHistory(found, { color: wantsColor(options) }));
}

function requestOf(targets: string[], options: Options, host: Host): SubmitRequest {
  const labelled = async (commit: string): Promise<OutsideAcceptance[]> => {
    const github = await githubOf(host);
    if (typeof github === "string") throw new StewardError(github);
    return github ? (await import("../github/release-requests.ts")).acceptedWhenMerged(github, commit) : [];
  };
  const files = { configFile: options.config, settingsFile: options.settings };
  return { ...options, ...files, cwd: process.cwd(), targets, requireSchema: true, past: { labelled } };
}

async function tag(
  options: Options,
  host: Host,
  makePlan: () => Promise<ReleasePlan>,
): Promise<ReleaseResult> {
  const git = repositoryAt(process.cwd(), host);
  const destination: Destination = { git, origin: options.push ? await originOf(git) : undefined };
  const github = options.push ? await githubOf(host) : undefined;
  if (typeof github === "object") {
    const { publishReleases } = await import("../github/releases.ts");
    destination.publish = (releases) => publishReleases(github, releases);
  }
  const result = await applyRelease(makePlan, destination, options.dryRun);
  if (!options.push && result.apis.some(({ status }) => status === "released"))
    result.notices.push("The tags are only in this clone. Run this again with --push to publish them.");
  if (typeof github !== "object" && result.pushed.length > 0)
    result.notices.push(
      `No release notes were published. ${github ?? "The remote is not on GitHub, or on the server in GITHUB_SERVER_URL."}`,
    );
  return result;
}

/** The repository that `origin` is: undefined where that is not on GitHub, and a cure where a token is lacking. */
async function githubOf(host: Host): Promise<Repository | string | undefined> {
  // The upstream token is for other repositories.
  const access = new Access({ ...host.env, API_STEWARD_UPSTREAM_TOKEN: undefined });
  const [server, ...name] = (await remoteAddress(repositoryAt(process.cwd(), host)))?.split("/") ?? [];
  if (server !== access.server.host || name.length !== 2) return undefined;
  const { repositoryNamed } = await import("../github/release-requests.ts");
  return repositoryNamed(access, name.join("/")) ?? "Set GITHUB_TOKEN, and run this again.";
}

async function print(options: Options, work: (host: Host) => Promise<ReleaseResult>): Promise<void> {
  const progress = createProgress(options);
  const result = await work(createHost({ env: process.env, progress: progress.show })).finally(
    progress.clear,
  );
  const { json, quiet = false, verbose = false } = options;
  process.stdout.write(
    json
      ? renderResultJson(result)
      : renderResultText(result, { color: wantsColor(options), quiet, verbose }),
  );
  process.exitCode = exitCodeOfResult(result);
}
