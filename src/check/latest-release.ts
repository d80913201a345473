import { layoutOf, lineOfId } from "../model/api-id.ts";
import { StewardError } from "../model/errors.ts";
import { plainTagFormat } from "../model/release.ts";
import type { Git } from "../workspace/git.ts";
import { isWithin } from "../workspace/paths.ts";
import type { Api } from "./api.ts";
import { openCommit } from "./baseline.ts";
import { everyApi } from "./inventory.ts";
import { bothSides } from "./pairing.ts";
import { planAgainstCommit, planAlone } from "./plan.ts";
import { standingOf } from "./standing.ts";
import { mayLackTags, type Run, type Side } from "./start.ts";
import type { Subject } from "./subjects.ts";
import { folderTarget, idTarget, type Target } from "./targets.ts";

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

async function newestTag(run: Run, api: Api, side: Side): Promise<string | undefined> {
  return (await standingOf(run, api, side)).releases.at(-1)?.tag;
}

async function newestPlainTag(run: Run): Promise<string | undefined> {
  const index = await run.releases();
  return index.ids().length === 0 ? index.releasesOf({ format: plainTagFormat }).at(-1)?.tag : undefined;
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

/** Starts no process, but for a tag of a tag. */
export async function commitOfTag({ releases, git }: Run, tag: string): Promise<string> {
  const commit = (await releases()).tagNamed(tag)?.commit ?? (await git?.commitOf(`refs/tags/${tag}`));
  if (commit) return commit;
  throw new StewardError(`The tag ${tag} names no commit here. Run \`git fetch --tags --force\`.`);
}

async function openTag(run: Run, git: Git, tag: string): Promise<Side> {
  const commit = await commitOfTag(run, tag);
  const side = run.commits.get(commit) ?? (await openCommit(run, git, commit));
  run.commits.set(commit, side);
  return side;
}

function apiTarget({ path, sources }: Api): Target {
  const kind = sources.some(({ files }) => files.includes(path)) ? "file" : "folder";
  return { scope: path, named: { kind, path }, selects: (api) => api.path === path };
}

/** The released APIs that no API of the head has been compared with. */
async function otherReleases(
  run: Run,
  git: Git,
  targets: readonly Target[],
  subjects: readonly Subject[],
): Promise<{ tag: string; target: Target }[]> {
  const index = await run.releases();
  const compared = subjects.filter(({ before }) => before).flatMap(bothSides);
  const covered = new Set(compared.flatMap(({ id, path }) => [id ?? path, path]));
  const isInScope = (path: string): boolean =>
    targets.some(({ scope }) => isWithin(path, scope) || isWithin(scope, path));
  const others: { tag: string; target: Target }[] = [];

  const judge = run.judge ?? run.head;
  const entries = judge.config.settings.values.apis ?? [];
  const mayHaveOthers = index.ids().some((id) => !covered.has(id)) || compared.length < subjects.length;
  const known = run.judge || mayHaveOthers ? await everyApi(run, judge) : [];
  for (const api of known.filter(({ id, path }) => !covered.has(id ?? path))) {
    const tag = isInScope(api.path) ? await newestTag(run, api, judge) : undefined;
    if (tag !== undefined) others.push({ tag, target: apiTarget(api) });
    if (api.id !== undefined) covered.add(api.id);
  }
  for (const id of index.ids().filter((candidate) => !covered.has(candidate))) {
    const tag = index.releasesOf({ id }).at(-1)?.tag ?? "";
    const format = id.slice(0, id.indexOf("/"));
    const files = await (await openTag(run, git, tag)).tree.files();
    const folder = files.map((file) => layoutOf(format, file)).find((at) => at?.id === id)?.folder;
    if (folder === undefined || isInScope(folder))
      others.push({ tag, target: { ...idTarget(id), scope: folder ?? "" } });
  }
  for (const { id, path, "tag-format": format } of entries) {
    if (format === undefined || covered.has(id ?? path ?? "")) continue;
    const tag = index.releasesOf({ id, line: id && lineOfId(id), format }).at(-1)?.tag;
    if (tag !== undefined) others.push({ tag, target: id ? idTarget(id) : folderTarget(path ?? "") });
  }
  // Plain tags are the releases of the one API that they hold, whatever has come or gone since.
  const plain = compared.length === 0 && others.length === 0 ? await newestPlainTag(run) : undefined;
  const [only, ...more] = plain === undefined ? [] : await everyApi(run, await openTag(run, git, plain));
  if (plain !== undefined && only && more.length === 0) others.push({ tag: plain, target: apiTarget(only) });
  return others;
}
