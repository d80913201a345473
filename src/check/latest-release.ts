import { layoutOf } from "../model/api-id.ts";
import { StewardError } from "../model/errors.ts";
import type { Git } from "../workspace/git.ts";
import { isWithin } from "../workspace/paths.ts";
import type { Api } from "./api.ts";
import { openCommit } from "./baseline.ts";
import { planAgainstCommit, planAlone } from "./plan.ts";
import { everyApi, standingOf } from "./standing.ts";
import { mayLackTags, type Run, type Side } from "./start.ts";
import type { Subject } from "./subjects.ts";
import { idTarget, type Target } from "./targets.ts";

/** Each API against its own newest tag. */
export async function planAgainstReleases(
  run: Run,
  git: Git,
  targets: readonly Target[],
): Promise<Subject[]> {
  const subjects: Subject[] = [];
  for (const current of await planAlone(run, targets)) {
    const tag = (await standingOf(run, current.api, run.head)).releases.at(-1)?.tag;
    if (tag === undefined) {
      const cure = (await mayLackTags(run))
        ? " This clone is shallow: `git fetch --tags` may bring one."
        : "";
      subjects.push({ ...current, noBaseline: `It has no release tag to compare with.${cure}` });
      continue;
    }
    const subject = await subjectAtTag(run, git, current.api, tag);
    subjects.push(
      subject?.before ? subject : { ...current, noBaseline: `Its schema is not in its tag ${tag}.` },
    );
  }
  return [...subjects, ...(await deletedSinceRelease(run, git, targets, subjects))];
}

/** A head's API paired with what it was at a tag. */
export async function subjectAtTag(run: Run, git: Git, api: Api, tag: string): Promise<Subject | undefined> {
  const found = await planAgainstCommit(run, await openTag(run, git, tag), [apiTarget(api)]);
  return found.find(({ after }) => after?.path === api.path && after.format === api.format);
}

async function openTag(run: Run, git: Git, tag: string): Promise<Side> {
  const commit = await git.commitOf(`refs/tags/${tag}`);
  if (!commit)
    throw new StewardError(`The tag ${tag} names no commit here. Run \`git fetch --tags --force\`.`);
  const side = run.commits.get(commit) ?? (await openCommit(run, git, commit));
  run.commits.set(commit, side);
  return side;
}

function apiTarget({ path, sources }: Api): Target {
  const kind = sources.some(({ files }) => files.includes(path)) ? "file" : "folder";
  return { scope: path, named: { kind, path }, selects: (api) => api.path === path };
}

async function deletedSinceRelease(
  run: Run,
  git: Git,
  targets: readonly Target[],
  found: readonly Subject[],
): Promise<Subject[]> {
  const index = await run.releases();
  const seen = new Set(found.flatMap(({ before, after }) => [before?.id, after?.id]));
  const unseen = index.ids().filter((id) => !seen.has(id));
  if (unseen.length === 0) return [];
  const present = new Set((await everyApi(run, run.head)).map(({ id }) => id));
  const deleted: Subject[] = [];
  for (const id of unseen.filter((candidate) => !present.has(candidate))) {
    const base = await openTag(run, git, index.releasesOf({ id }).at(-1)?.tag ?? "");
    const format = id.slice(0, id.indexOf("/"));
    const folder = (await base.tree.files())
      .map((file) => layoutOf(format, file))
      .find((at) => at?.id === id)?.folder;
    if (folder !== undefined && !targets.some(({ scope }) => isWithin(folder, scope))) continue;
    const subjects = await planAgainstCommit(run, base, [{ ...idTarget(id), scope: folder ?? "" }]);
    deleted.push(
      ...subjects.filter(({ api, after }) => !after && targets.some((target) => target.selects(api))),
    );
  }
  return deleted;
}
