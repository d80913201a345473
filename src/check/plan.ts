import { StewardError } from "../model/errors.ts";
import { CommitTree } from "../workspace/commit-tree.ts";
import type { Config } from "../workspace/config/config.ts";
import { treePath } from "../workspace/paths.ts";
import type { Tree } from "../workspace/tree.ts";
import type { Api } from "./api.ts";
import { type Baseline, openCommit } from "./baseline.ts";
import { candidateFilter } from "./candidates.ts";
import { findApis, withBrokenApis } from "./discovery.ts";
import type { Pair } from "./pairing.ts";
import { judgingConfig } from "./judge.ts";
import type { Run, Side } from "./start.ts";
import { pairApis, sharedFiles, type Subject, subjectOf } from "./subjects.ts";
import { fileTarget, folderTarget, resolveTargets, type Target } from "./targets.ts";

/** The APIs that the user asked about, each with its old self, touched or not. */
export async function plan(run: Run, baseline: Baseline | undefined): Promise<Subject[]> {
  if (baseline?.kind === "file" || baseline?.kind === "folder") return planOnDisk(run, baseline);
  if (baseline?.kind === "commit" && run.git) {
    const base = await openCommit(run, run.git, baseline.commit);
    const targets = await resolveTargets(run, [run.head.tree, base.tree]);
    const subjects = await planAgainstCommit(run, base, targets);
    requireEach(run, targets, subjects);
    return subjects;
  }
  const targets = await resolveTargets(run, [run.head.tree]);
  const judge = run.head.config;
  const apis = await selectedApis(run, run.head, targets);
  const subjects = await Promise.all(apis.map((api) => subjectOf({ api, after: api }, { judge })));
  requireEach(run, targets, subjects);
  return subjects;
}

export async function selectedApis(run: Run, side: Side, targets: readonly Target[]): Promise<Api[]> {
  const isCandidate = await candidateFilter(side.config, [side.config], targets);
  const apis = await findApis(run, { side, targets, isCandidate });
  return apis.filter((api) => targets.some((target) => target.selects(api)));
}

export async function planAgainstCommit(
  run: Run,
  base: Side,
  targets: readonly Target[],
): Promise<Subject[]> {
  const judge = judgingConfig(run, base.config);
  const isCandidate = await candidateFilter(judge, [base.config, run.head.config], targets);
  const [old, current] = await Promise.all([
    onlyIn(base.tree, run.head.tree).then((also) => ({ side: base, targets, isCandidate, also })),
    onlyIn(run.head.tree, base.tree).then((also) => ({ side: run.head, targets, isCandidate, also })),
  ]);
  const [foundOld, foundNew] = await Promise.all([findApis(run, old), findApis(run, current)]);
  const olds = await withBrokenApis(run, old, foundOld, foundNew);
  const news = await withBrokenApis(run, current, foundNew, foundOld);
  const pairs = (await pairApis(olds, news, { old: "", new: "" })).filter(({ before, after }) =>
    targets.some((target) => (before && target.selects(before)) || (after && target.selects(after))),
  );
  return subjectsOf(pairs, base, judge, news);
}

async function onlyIn(tree: Tree, other: Tree): Promise<string[]> {
  const others = new Set(await other.files());
  return (await tree.files()).filter((file) => !others.has(file));
}

async function planOnDisk(run: Run, baseline: Baseline & { kind: "file" | "folder" }): Promise<Subject[]> {
  const base = { tree: baseline.tree, config: run.head.config };
  const targets = await resolveTargets(run, [run.head.tree], baseline.kind === "file");
  // The baseline may lie inside the folder that is checked, and the other way round.
  const isSameRoot = baseline.tree.directory === run.root && !(run.head.tree instanceof CommitTree);
  const baseTarget = (baseline.kind === "file" ? fileTarget : folderTarget)(baseline.path);
  const isNested = (inner: string, outer: string): boolean =>
    isSameRoot && inner !== outer && (outer === "" || inner.startsWith(`${outer}/`));
  const news = (await selectedApis(run, run.head, targets)).filter(
    (api) => !(targets.some(({ scope }) => isNested(baseline.path, scope)) && baseTarget.selects(api)),
  );

  if (baseline.kind === "file") {
    const [api, ...more] = news;
    requireEach(
      run,
      targets,
      news.map((found) => ({ after: found })),
    );
    if (!api || more.length > 0) {
      throw new StewardError(
        `The baseline ${baseline.name} is one file, and there are ${news.length} APIs here. Name the one to compare with it.`,
      );
    }
    const declared = new Map([[baseline.path, api.format]]);
    const [before] = await findApis(run, {
      side: base,
      targets: [baseTarget],
      isCandidate: () => true,
      declared,
    });
    return subjectsOf([{ before, after: api }], base, base.config, news);
  }

  const named = targets.length === 1 ? targets[0]?.named : undefined;
  const mirror = await mirrorOf(baseline, named, run.configLocation.folder);
  const olds = (await selectedApis(run, base, [folderTarget(mirror.old)])).filter(
    (api) => !targets.some((target) => isNested(target.scope, mirror.old) && target.selects(api)),
  );
  if (olds.length === 0) {
    throw new StewardError(
      `No API schema was found in the baseline folder ${baseline.name}. Check its path.`,
    );
  }
  const [only, other] = [olds[0], news[0]];
  const areTheOnlyTwo = olds.length === 1 && news.length === 1 && only?.format === other?.format;
  const all = areTheOnlyTwo ? [{ before: only, after: other }] : await pairApis(olds, news, mirror);
  // Only where a whole folder is compared can an API be missing from it.
  const pairs = all.filter(({ after }) => after || named?.kind === "folder");
  requireEach(run, targets, named?.kind === "folder" && pairs.length > 0 ? undefined : pairs);
  return subjectsOf(pairs, base, base.config, news);
}

/** A baseline folder is an old copy of the target folder, or of the working directory with the target in it. */
async function mirrorOf(
  baseline: { tree: Tree; path: string },
  named: Target["named"],
  cwd: string,
): Promise<{ old: string; new: string }> {
  if (named?.kind !== "folder") return { old: baseline.path, new: cwd };
  const inCopy = treePath(baseline.path, named.path.slice(named.path.startsWith(`${cwd}/`) ? cwd.length : 0));
  const isCopyOfCwd = named.path !== cwd && (await baseline.tree.kindOf(inCopy)) === "folder";
  return { old: isCopyOfCwd ? inCopy : baseline.path, new: named.path };
}

function subjectsOf(pairs: Pair<Api>[], base: Side, judge: Config, all: readonly Api[]): Promise<Subject[]> {
  const shared = sharedFiles(all);
  return Promise.all(
    pairs.flatMap((pair) => {
      const api = pair.after ?? pair.before;
      return api ? [subjectOf({ ...pair, api }, { base, judge }, shared)] : [];
    }),
  );
}

/** A target with no schema is a mistake, and must not look like a pass. */
function requireEach(run: Run, targets: readonly Target[], pairs: readonly Pair<Api>[] | undefined): void {
  if (!pairs) return;
  const apis = pairs.flatMap(({ before, after }) => [before ?? [], after ?? []].flat());
  const empty = targets.find((target) => !apis.some((api) => target.selects(api)));
  if (!empty) return;
  const kinds = run.formats.map(({ name }) => name).join(", ");
  const cause = `No API schema (${kinds}) was found ${empty.text ? `for "${empty.text}"` : "here"}.`;
  if (empty.text === undefined && !run.request.requireSchema) {
    run.notices.add(cause);
  } else if (empty.named?.kind === "file") {
    throw new StewardError(
      `${cause} If the file is one, name its format with --format to see what is wrong with it.`,
    );
  } else {
    throw new StewardError(
      `${cause} Check the path, \`ignore\` and \`module_roots\`, or name the schema's file.`,
    );
  }
}
