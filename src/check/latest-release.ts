import { layoutOf } from "../model/api-id.ts";
import { StewardError } from "../model/errors.ts";
import type { Git } from "../workspace/git.ts";
import { isWithin } from "../workspace/paths.ts";
import type { Api } from "./api.ts";
import { openCommit } from "./baseline.ts";
import { selectedApis } from "./discovery.ts";
import { planAgainstCommit, planAlone } from "./plan.ts";
import { standingOf } from "./standing.ts";
import type { Run, Side } from "./start.ts";
import type { Subject } from "./subjects.ts";
import { folderTarget, idTarget, type Target } from "./targets.ts";

/** Each API against its own newest tag. */
export async function planAgainstReleases(
  run: Run,
  git: Git,
  targets: readonly Target[],
): Promise<Subject[]> {
  const sides = new Map<string, Side>();
  const open = async (tag: string): Promise<Side> => {
    const commit = await git.commitOf(`refs/tags/${tag}`);
    if (!commit)
      throw new StewardError(`The tag ${tag} names no commit here. Run \`git fetch --tags --force\`.`);
    const side = sides.get(commit) ?? (await openCommit(run, git, commit));
    sides.set(commit, side);
    return side;
  };

  const subjects: Subject[] = [];
  for (const current of await planAlone(run, targets)) {
    const tag = (await standingOf(run, current.api, run.head)).releases.at(-1)?.tag;
    if (tag === undefined) {
      const cure = (await git.isShallow()) ? " This clone is shallow: `git fetch --tags` may bring one." : "";
      subjects.push({ ...current, noBaseline: `It has no release tag to compare with.${cure}` });
      continue;
    }
    const found = await planAgainstCommit(run, await open(tag), [apiTarget(current.api)]);
    const subject = found.find(
      ({ after }) => after?.path === current.api.path && after.format === current.api.format,
    );
    subjects.push(
      subject?.before ? subject : { ...current, noBaseline: `Its schema is not in its tag ${tag}.` },
    );
  }
  return [...subjects, ...(await deletedSinceRelease(run, targets, subjects, open))];
}

function apiTarget({ path, sources }: Api): Target {
  const kind = sources.some(({ files }) => files.includes(path)) ? "file" : "folder";
  return { scope: path, named: { kind, path }, selects: (api) => api.path === path };
}

async function deletedSinceRelease(
  run: Run,
  targets: readonly Target[],
  found: readonly Subject[],
  open: (tag: string) => Promise<Side>,
): Promise<Subject[]> {
  const index = await run.releases();
  const seen = new Set(found.flatMap(({ before, after }) => [before?.id, after?.id]));
  const unseen = index.ids().filter((id) => !seen.has(id));
  if (unseen.length === 0) return [];
  const present = new Set((await selectedApis(run, run.head, [folderTarget("")])).map(({ id }) => id));
  const deleted: Subject[] = [];
  for (const id of unseen.filter((candidate) => !present.has(candidate))) {
    const base = await open(index.releasesOf({ id }).at(-1)?.tag ?? "");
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
