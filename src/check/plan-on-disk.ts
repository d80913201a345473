import { StewardError } from "../model/errors.ts";
import { isWithin, treePath } from "../workspace/paths.ts";
import type { Tree } from "../workspace/tree.ts";
import type { Api } from "./api.ts";
import { findApis, selectedApis, withBrokenApis } from "./discovery.ts";
import type { Pair } from "./pairing.ts";
import type { Run, Side } from "./start.ts";
import { type Mirror, pairApis, type Subject, subjectsOf } from "./subjects.ts";
import { fileTarget, folderTarget, requireSchemas, resolveTargets, type Target } from "./targets.ts";

interface PathBaseline {
  name: string;
  kind: "file" | "folder";
  tree: Tree;
  path: string;
}

/** Against a file or folder. It is one version of the schemas, not of the repository, so the head's settings judge. */
export async function planOnDisk(run: Run, baseline: PathBaseline): Promise<Subject[]> {
  const base = { tree: baseline.tree, config: run.head.config };
  const targets = await resolveTargets(run, [run.head.tree], baseline.kind === "file");
  const holdsBaseline = targets.some(({ scope }) => isNested(run, baseline, baseline.path, scope));
  const news = (await selectedApis(run, run.head, targets)).filter(
    (api) => !(holdsBaseline && folderTarget(baseline.path).selects(api)),
  );
  const pairs = await (baseline.kind === "file" ? againstFile : againstFolder)(
    run,
    baseline,
    base,
    targets,
    news,
  );
  return subjectsOf(pairs, { base, judge: base.config }, news);
}

/** The baseline may lie inside the folder that is checked, and the other way round. */
function isNested(run: Run, { tree }: PathBaseline, inner: string, outer: string): boolean {
  return tree.directory === run.root && inner !== outer && isWithin(inner, outer);
}

async function againstFile(
  run: Run,
  baseline: PathBaseline,
  side: Side,
  targets: Target[],
  news: Api[],
): Promise<Pair<Api>[]> {
  requireSchemas(run, targets, news);
  const [after] = news;
  if (!after || news.length > 1) {
    throw new StewardError(
      `The baseline ${baseline.name} is one file, and there are ${news.length} APIs here. Name the one to compare with it.`,
    );
  }
  const declared = new Map([[baseline.path, after.format]]);
  const [before] = await findApis(run, {
    side,
    targets: [fileTarget(baseline.path)],
    isCandidate: () => true,
    declared,
  });
  if (!before) {
    throw new StewardError(
      `The baseline ${baseline.name} cannot be read as ${after.format.name}. Check its path, and give it the ending that the target has.`,
    );
  }
  return [{ before, after }];
}

async function againstFolder(
  run: Run,
  baseline: PathBaseline,
  side: Side,
  targets: Target[],
  news: Api[],
): Promise<Pair<Api>[]> {
  const named = targets.length === 1 ? targets[0]?.named : undefined;
  // Only where a whole folder is compared can an API be missing from it.
  const isWhole = named?.kind === "folder";
  const mirror = await mirrorOf(baseline, named, run.configLocation.folder);
  const olds = (await selectedApis(run, side, [folderTarget(mirror.old)])).filter(
    (api) =>
      !targets.some((target) => isNested(run, baseline, target.scope, mirror.old) && target.selects(api)),
  );
  if (!isWhole || olds.length === 0) requireSchemas(run, targets, news);
  if (olds.length === 0) {
    throw new StewardError(
      `No API schema was found in the baseline folder ${baseline.name}. Check its path.`,
    );
  }
  const files = new Set(news.flatMap((api) => api.sources).flatMap((source) => source.files));
  const search = { side: run.head, targets, isCandidate: (file: string) => files.has(file) };
  const pathHere = (path: string): string => treePath(mirror.new, `./${path.slice(mirror.old.length)}`);
  if (isWhole) news = await withBrokenApis(run, search, news, olds, pathHere);
  const [[before], [after]] = [olds, news];
  if (olds.length === 1 && news.length === 1 && before?.format === after?.format) return [{ before, after }];
  return (await pairApis(olds, news, mirror)).filter((pair) => pair.after || isWhole);
}

/** A baseline folder is an old copy of the target folder, or of the working directory with the target in it. */
async function mirrorOf(baseline: PathBaseline, named: Target["named"], cwd: string): Promise<Mirror> {
  if (named?.kind !== "folder") return { old: baseline.path, new: cwd };
  const inCopy = treePath(baseline.path, named.path.slice(named.path.startsWith(`${cwd}/`) ? cwd.length : 0));
  const isCopyOfCwd = named.path !== cwd && (await baseline.tree.kindOf(inCopy)) === "folder";
  return { old: isCopyOfCwd ? inCopy : baseline.path, new: named.path };
}
