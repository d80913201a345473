import { setTimeout as sleep } from "node:timers/promises";
import { StewardError } from "../model/errors.ts";
import type { EarlierRelease } from "../release/plan.ts";
import type { Published } from "../release/result.ts";
import { cureFor } from "./rate-limit.ts";
import { isRequestError, type Repository } from "./repository.ts";

/** GitHub allows 80, and other steps write too. */
const writesAMinute = 70;

/** Gives each tag a GitHub release, unless it has one. One that is there is never edited. */
export async function* publishReleases(
  repository: Repository,
  releases: readonly EarlierRelease[],
): AsyncGenerator<Published> {
  const { octokit, owner, repo } = repository;
  let made = 0;
  try {
    const listed = await listedTags(repository, new Set(releases.map(({ tag }) => tag)));
    for (const { tag, version, notes } of releases) {
      if (listed.tags.has(tag) || (!listed.isComplete && (await exists(repository, tag)))) continue;
      if (made > 0 && made % writesAMinute === 0) await sleep(60_000);
      const prerelease = version.includes("-");
      const wanted = { tag_name: tag, name: tag, body: await notes(), prerelease };
      try {
        // "legacy" goes by date and version, so that a fix to an old line does not become the latest.
        const make_latest = prerelease ? "false" : "legacy";
        const { data } = await octokit.rest.repos.createRelease({ owner, repo, ...wanted, make_latest });
        made++;
        yield { tag, url: data.html_url };
      } catch (error) {
        // Another run may have made it meanwhile, or a request that failed may have gone through.
        if (!isRequestError(error) || error.status !== 422 || !(await exists(repository, tag))) throw error;
      }
    }
  } catch (error) {
    if (!isRequestError(error)) throw error;
    throw new StewardError(
      `Could not publish the release notes in ${owner}/${repo} (${error.message}). ` +
        cureFor(error, "The token needs `contents: write`.") +
        " The tags stand, and running this again publishes what is missing.",
    );
  }
}

/** Reads pages for as long as that is cheaper than asking for each tag that is left. Drafts count. */
async function listedTags(
  { octokit, owner, repo }: Repository,
  wanted: ReadonlySet<string>,
): Promise<{ tags: Set<string>; isComplete: boolean }> {
  const tags = new Set<string>();
  for (let page = 1; page <= wanted.size - tags.size; page++) {
    const { data } = await octokit.rest.repos.listReleases({ owner, repo, page, per_page: 100 });
    for (const { tag_name } of data) if (wanted.has(tag_name)) tags.add(tag_name);
    if (data.length < 100) return { tags, isComplete: true };
  }
  return { tags, isComplete: false };
}

async function exists({ octokit, owner, repo }: Repository, tag: string): Promise<boolean> {
  try {
    await octokit.rest.repos.getReleaseByTag({ owner, repo, tag });
    return true;
  } catch (error) {
    if (isRequestError(error) && error.status === 404) return false;
    throw error;
  }
}
