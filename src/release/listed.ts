import path from "node:path";
import { readExisting } from "../catalog/generate/existing.ts";
import { homeOf } from "../catalog/generate/home.ts";
import { type Member, ownMembers } from "../catalog/generate/members.ts";
import { everyApi } from "../check/inventory.ts";
import { standingOf } from "../check/standing.ts";
import type { Run } from "../check/start.ts";
import { isApiId } from "../model/api-id.ts";
import { StewardError } from "../model/errors.ts";

/** By id: the lines that the catalog names and no schema does. They are a plain repository's, or a deleted API's. */
export type ListedLines = ReadonlyMap<string, Member>;

/** Those among some targets. */
export async function listedLines(run: Run, targets: readonly string[] = []): Promise<ListedLines> {
  const files = await run.head.tree.files();
  const isFolder = (id: string): boolean => files.some((file) => file.startsWith(`${id}/`));
  const ids = targets.filter((target) => isApiId(target) && !isFolder(target));
  const apis = ids.length > 0 ? await everyApi(run, run.head) : [];
  const unknown = ids.filter((id) => !apis.some((api) => api.id === id || api.path.endsWith(id)));
  if (unknown.length === 0) return new Map();

  const { catalog, entries } = await readExisting(run, undefined);
  const { repo } = await homeOf(run, run.git, {}, catalog);
  const members = await ownMembers(run, entries, repo);
  return new Map([...members].filter(([id]) => unknown.includes(id)));
}

/** The checks know such a line only from the committed catalog, which may be behind the tags or absent. */
export async function knowingLine(run: Run, id: string | undefined): Promise<Run> {
  const { config } = run.head;
  const member = id && !config.catalog.has(id) && (await listedLines(run, [id])).get(id);
  if (!member) return run;
  const catalog = new Map(config.catalog).set(member.id, { path: member.path });
  return { ...run, head: { ...run.head, config: { ...config, catalog } } };
}

/** The same target, as the checks can find it. */
export function schemaTarget({ root }: Run, listed: ListedLines, target: string): string {
  const file = listed.get(target)?.path;
  return file === undefined ? target : path.join(root, file);
}

/** The lines of a plain repository share one file, which holds only one of them on any branch. */
export async function requireCurrentLines(run: Run, listed: ListedLines): Promise<void> {
  for (const member of listed.values()) {
    const api = (await everyApi(run, run.head)).find(({ path }) => path === member.path);
    const { line = member.line } = api ? await standingOf(run, api, run.head) : {};
    if (line !== member.line) {
      throw new StewardError(
        `On this branch, ${member.path} is of the line ${line}. Release ${member.id} from a branch that starts at one of its tags.`,
      );
    }
  }
}
