import type { Api } from "../check/api.ts";
import { commitOfTag } from "../check/release-tags.ts";
import { addDays } from "../model/days.ts";
import type { Release } from "../model/release.ts";
import { everyRelease } from "./history.ts";
import { notesOf } from "./notes.ts";
import type { EarlierRelease } from "./plan.ts";
import { nameOf, type ReleaseRun, targetOf } from "./start.ts";
import { acceptedIn, isOurTag, sourceCommitOf } from "./tag.ts";

/** Looking further back would cost every run requests in proportion to the repository's age. */
const recentDays = 30;

/** Our own recent tags, and the newest of each API that was named. Other tools' tags are left as they are. */
export async function earlierReleases(release: ReleaseRun, apis: readonly Api[]): Promise<EarlierRelease[]> {
  const { run, request } = release;
  const tags = await run.releases();
  const since = addDays(run.host.today, -recentDays);
  const earlier: EarlierRelease[] = [];
  for (const api of apis) {
    const releases = await everyRelease(run, api);
    for (const [index, made] of releases.entries()) {
      const message = tags.tagNamed(made.tag)?.message ?? "";
      const isNamed = Boolean(request.targets?.length) && index === releases.length - 1;
      if (!isOurTag(message) || !(isNamed || (made.date ?? "") >= since)) continue;
      earlier.push({
        ...made,
        commit: await commitOfTag(run, made.tag),
        sourceCommit: await sourceCommitOf(run, made.tag),
        notes: () => notesFromTag(release, api, made, releases[index - 1], message),
      });
    }
  }
  return earlier;
}

/** A tag holds all that its notes need, so a later run can write them. */
async function notesFromTag(
  release: ReleaseRun,
  api: Api,
  made: Release,
  previous: Release | undefined,
  message: string,
): Promise<string> {
  const accepted = acceptedIn(message);
  const commit = await commitOfTag(release.run, made.tag);
  const report =
    previous &&
    (await release.check({
      command: "diff",
      head: commit,
      against: await commitOfTag(release.run, previous.tag),
      againstName: previous.tag,
      targets: [targetOf(release, api)],
      acceptances: accepted,
    }));
  return notesOf({ ...made, id: nameOf(api), commit, previous: previous?.tag, accepted }, report);
}
