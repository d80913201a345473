import type { Git } from "../workspace/git.ts";
import type { Api } from "./api.ts";
import { otherReleases } from "./other-releases.ts";
import { bothSides } from "./pairing.ts";
import { planAgainstCommit, planAlone } from "./plan.ts";
import { newestPlainTag, newestTag, openTag } from "./release-tags.ts";
import { mayLackTags, type Run } from "./start.ts";
import type { Subject } from "./subjects.ts";
import { apiTarget, type Target } from "./targets.ts";

/** Each API against its own newest tag. */
export async function planAgainstReleases(
  run: Run,
  git: Git,
  targets: readonly Target[],
): Promise<Subject[]> {
  const subjects: Subject[] = [];
  for (const current of await planAlone(run, targets)) {
    const tag = await newestTag(run, current.api, run.head);
    const subject = tag === undefined ? undefined : await subjectAtTag(run, git, current.api, tag);
    subjects.push(subject?.before ? subject : { ...current, noBaseline: await whyNoBaseline(run, tag) });
  }
  // What was released and is now deleted, moved, broken or disowned shows only from the tag's side.
  for (const { tag, target } of await otherReleases(run, git, targets, subjects)) {
    for (const found of await planAgainstCommit(run, await openTag(run, git, tag), [target])) {
      const isAsked = bothSides(found).some((api) => targets.some((asked) => asked.selects(api)));
      if (!found.before || !isAsked) continue;
      const twin = subjects.findIndex(({ api }) => isSame(api, found.api));
      if (twin === -1) subjects.push(found);
      else if (subjects[twin]?.noBaseline) subjects[twin] = found;
    }
  }
  return subjects;
}

/** A head's API paired with what it was at a tag. */
export async function subjectAtTag(run: Run, git: Git, api: Api, tag: string): Promise<Subject | undefined> {
  const found = await planAgainstCommit(run, await openTag(run, git, tag), [apiTarget(api)]);
  return found.find(({ after }) => after && isSame(after, api));
}

function isSame(first: Api, second: Api): boolean {
  return first.path === second.path && first.format === second.format;
}

async function whyNoBaseline(run: Run, tag: string | undefined): Promise<string> {
  if (tag !== undefined) return `Its schema is not in its tag ${tag}.`;
  const cause = "It has no release tag to compare with.";
  const plain = await newestPlainTag(run);
  if (plain !== undefined)
    return `${cause} If tags such as ${plain} are its releases, say so with \`tag-format\`.`;
  return (await mayLackTags(run))
    ? `${cause} This clone is shallow: \`git fetch --tags\` may bring one.`
    : cause;
}
