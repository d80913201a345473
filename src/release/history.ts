import type { Api } from "../check/api.ts";
import { apxTagFormat, tagFormatOf } from "../check/standing.ts";
import type { Run } from "../check/start.ts";
import { isApiId, lineOfId } from "../model/api-id.ts";
import { StewardError } from "../model/errors.ts";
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
  const { run, request } = release;
  try {
    const apis = (await chosenApis(release)).map(({ api }) => api);
    return await Promise.all(apis.map(async (api) => [nameOf(api), await everyRelease(run, api)]));
  } catch (error) {
    // A deleted API still has its tags.
    const [id = ""] = request.targets ?? [];
    if (!(error instanceof StewardError) || request.targets?.length !== 1 || !isApiId(id)) throw error;
    const releases = (await run.releases()).releasesOf({ id, line: lineOfId(id), format: patternOf(run) });
    if (releases.length === 0) throw error;
    return [[id, releases]];
  }
}

/** Only a format that holds the id can say that a tag is a deleted API's. */
function patternOf({ head }: Run): string | undefined {
  const format = apxTagFormat(head.config);
  return format?.includes("{subdir}") ? format : undefined;
}

/** Where neither id nor path names the line, the API has been each line that its tags have reached. */
export async function everyRelease(run: Run, api: Api): Promise<Release[]> {
  const [index, format] = [await run.releases(), await tagFormatOf(run, api, run.head)];
  const lines = api.line === undefined && format !== undefined ? index.linesOf(format) : [api.line];
  return lines.flatMap((line) => index.releasesOf({ id: api.id, line, format }));
}
