import type { Api } from "../check/api.ts";
import type { Run } from "../check/start.ts";
import { tagFormatOf } from "../check/tag-format.ts";
import type { Release } from "../model/release.ts";
import type { Host } from "../workspace/host.ts";
import type { ReleaseRequest } from "./plan.ts";
import { chosenApis, nameOf, type ReleaseRun, startRelease } from "./start.ts";

export interface History {
  /** Each API's releases are newest first. */
  apis: { id: string; releases: Release[] }[];
  notices: string[];
}

export async function releaseHistory(request: ReleaseRequest, host: Host): Promise<History> {
  const release = await startRelease(request, host);
  const lines = await releasesByApi(release);
  const isShallow = await release.git.isShallow();
  return {
    apis: lines.map(([id, releases]) => ({ id, releases: releases.toReversed() })),
    notices: isShallow ? ["This clone is shallow, so it may lack releases. Run `git fetch --tags`."] : [],
  };
}

async function releasesByApi(release: ReleaseRun): Promise<[string, readonly Release[]][]> {
  const { run, request, listed } = release;
  const lines = [...listed.values()].map(({ id, releases }): [string, readonly Release[]] => [id, releases]);
  const targets = request.targets?.filter((target) => !listed.has(target));
  if (lines.length > 0 && targets?.length === 0) return lines;
  const subjects = await chosenApis({ ...release, run: { ...run, request: { ...run.request, targets } } });
  for (const { api } of subjects) lines.push([nameOf(api), await everyRelease(run, api)]);
  return lines;
}

/** Where neither id nor path names the line, the API has been each line that its tags have reached. */
export async function everyRelease(run: Run, api: Api): Promise<Release[]> {
  const [index, format] = [await run.releases(), await tagFormatOf(run, api, run.head)];
  const lines = api.line === undefined && format !== undefined ? index.linesOf(format) : [api.line];
  return lines.flatMap((line) => index.releasesOf({ id: api.id, line, format }));
}
