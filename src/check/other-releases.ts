// The released APIs that no API of the head has been compared with.
import { layoutOf, lineOfId } from "../model/api-id.ts";
import type { Git } from "../workspace/git.ts";
import { isWithin } from "../workspace/paths.ts";
import { everyApi } from "./inventory.ts";
import { bothSides } from "./pairing.ts";
import { newestPlainTag, newestTag, openTag } from "./release-tags.ts";
import type { Run } from "./start.ts";
import type { Subject } from "./subjects.ts";
import { apiTarget, folderTarget, idTarget, type Target } from "./targets.ts";

interface Released {
  tag: string;
  target: Target;
}

interface Search {
  run: Run;
  git: Git;
  /** The ids and paths that have been dealt with. */
  covered: Set<string>;
  isInScope(path: string): boolean;
}

export async function otherReleases(
  run: Run,
  git: Git,
  targets: readonly Target[],
  subjects: readonly Subject[],
): Promise<Released[]> {
  const compared = subjects.filter(({ before }) => before).flatMap(bothSides);
  const search: Search = {
    run,
    git,
    covered: new Set(compared.flatMap(({ id, path }) => [id ?? path, path])),
    isInScope: (path) => targets.some(({ scope }) => isWithin(path, scope) || isWithin(scope, path)),
  };
  const hasOtherIds = (await run.releases()).ids().some((id) => !search.covered.has(id));
  const mayKnowOthers = run.judge !== undefined || hasOtherIds || compared.length < subjects.length;
  const others = [
    ...(mayKnowOthers ? await knownToJudge(search) : []),
    ...(await namedByTags(search)),
    ...(await namedBySettings(search)),
  ];
  return compared.length === 0 && others.length === 0 ? heldByPlainTags(search) : others;
}

async function knownToJudge({ run, covered, isInScope }: Search): Promise<Released[]> {
  const judge = run.judge ?? run.head;
  const found: Released[] = [];
  for (const api of (await everyApi(run, judge)).filter(({ id, path }) => !covered.has(id ?? path))) {
    const tag = isInScope(api.path) ? await newestTag(run, api, judge) : undefined;
    if (tag !== undefined) found.push({ tag, target: apiTarget(api) });
    if (api.id !== undefined) covered.add(api.id);
  }
  return found;
}

async function namedByTags({ run, git, covered, isInScope }: Search): Promise<Released[]> {
  const index = await run.releases();
  const found: Released[] = [];
  for (const id of index.ids().filter((candidate) => !covered.has(candidate))) {
    const tag = index.releasesOf({ id }).at(-1)?.tag ?? "";
    const format = id.slice(0, id.indexOf("/"));
    const files = await (await openTag(run, git, tag)).tree.files();
    const folder = files.map((file) => layoutOf(format, file)).find((at) => at?.id === id)?.folder;
    if (folder === undefined || isInScope(folder))
      found.push({ tag, target: { ...idTarget(id), scope: folder ?? "" } });
  }
  return found;
}

async function namedBySettings({ run, covered }: Search): Promise<Released[]> {
  const index = await run.releases();
  const entries = (run.judge ?? run.head).config.settings.values.apis ?? [];
  return entries.flatMap(({ id, path = "", "tag-format": format }) => {
    if (format === undefined || covered.has(id ?? path)) return [];
    const tag = index.releasesOf({ id, line: id && lineOfId(id), format }).at(-1)?.tag;
    return tag === undefined ? [] : [{ tag, target: id ? idTarget(id) : folderTarget(path) }];
  });
}

/** Plain tags are the releases of the one API that they hold, whatever has come or gone since. */
async function heldByPlainTags({ run, git }: Search): Promise<Released[]> {
  const tag = await newestPlainTag(run);
  if (tag === undefined) return [];
  const [only, ...more] = await everyApi(run, await openTag(run, git, tag));
  return only && more.length === 0 ? [{ tag, target: apiTarget(only) }] : [];
}
