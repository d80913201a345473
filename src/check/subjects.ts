import type { ApiSource } from "../formats/format.ts";
import { majorOf } from "../model/api-id.ts";
import type { Config } from "../workspace/config/config.ts";
import { isWithin } from "../workspace/paths.ts";
import type { Api } from "./api.ts";
import { type Edits, editsOf } from "./edits.ts";
import { type Pair, pairUp } from "./pairing.ts";
import type { Side } from "./start.ts";

/** One API with its old self: a row of the report. */
export interface Subject extends Pair<Api> {
  /** `after`, or `before` where the API is deleted. */
  api: Api;
  /** Absent where nothing is compared, as in `lint`. */
  base?: Side;
  /** The configuration that judges its breaks. */
  judge: Config;
  sources: (Pair<ApiSource> & { edits: Edits })[];
  /** The edited files that are this API's alone. */
  ownEdits: string[];
  /** Why a comparison that was asked for cannot be made. */
  noBaseline?: string;
}

/** The two folders that stand for each other; both "" where the trees are two versions of one repository. */
export interface Mirror {
  old: string;
  new: string;
}

export function pairApis(olds: readonly Api[], news: readonly Api[], mirror: Mirror): Promise<Pair<Api>[]> {
  return pairUp(olds, news, {
    keys: [
      ({ format, path }, side) =>
        isWithin(path, mirror[side])
          ? `${format.name} ${path.slice(mirror[side].length).replace(/^\//, "")}`
          : undefined,
      ({ id }) => id,
    ],
    sources: (api) => api.sources,
    // Turning v1 into v2 takes v1 away from its users.
    mayMove: (before, after) =>
      before.format === after.format &&
      (!before.line || !after.line || majorOf(before.line) === majorOf(after.line)),
  });
}

/** `all` are the head's APIs, from which it follows which files are shared. */
export function subjectsOf(
  pairs: readonly Pair<Api>[],
  sides: Pick<Subject, "base" | "judge">,
  all: readonly Api[],
): Promise<Subject[]> {
  const shared = sharedFiles(all);
  return Promise.all(
    pairs.flatMap((pair) => {
      const api = pair.after ?? pair.before;
      return api ? [subjectOf({ ...pair, api }, sides, shared)] : [];
    }),
  );
}

async function subjectOf(
  pair: Pair<Api> & { api: Api },
  sides: Pick<Subject, "base" | "judge">,
  shared: ReadonlySet<string>,
): Promise<Subject> {
  const pairs = await pairSources(pair);
  const sources = await Promise.all(
    pairs.map(async (source) => ({ ...source, edits: await editsOf(source) })),
  );
  const ownEdits = sources.flatMap(({ edits }) => [
    ...edits.own,
    ...edits.reached.filter((file) => !shared.has(file) || isWithin(file, pair.api.path)),
  ]);
  return { ...pair, ...sides, sources, ownEdits };
}

async function pairSources({ before, after }: Pair<Api>): Promise<Pair<ApiSource>[]> {
  const [olds = [], news = []] = [before?.sources, after?.sources];
  if (olds.length === 1 && news.length === 1) return [{ before: olds[0], after: news[0] }];
  return pairUp(olds, news, {
    keys: [({ path }, side) => path.slice((side === "old" ? before : after)?.path.length).replace(/^\//, "")],
    sources: (source) => [source],
    mayMove: () => true,
  });
}

function sharedFiles(apis: readonly Api[]): Set<string> {
  const [seen, shared] = [new Set<string>(), new Set<string>()];
  for (const { sources } of apis) {
    for (const file of new Set(sources.flatMap(({ files, reaches }) => [...files, ...reaches]))) {
      (seen.has(file) ? shared : seen).add(file);
    }
  }
  return shared;
}

/** Whether the contract may differ from the baseline's. */
export function isEdited({ sources }: Subject): boolean {
  return sources.some(({ edits }) => edits.own.length + edits.reached.length > 0);
}

export function isTouched({ edits }: Subject["sources"][number]): boolean {
  return edits.own.length + edits.reached.length + edits.tools.length > 0;
}
