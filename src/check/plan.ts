import type { Tree } from "../workspace/tree.ts";
import { candidateFilter } from "./candidates.ts";
import { findApis, selectedApis, withBrokenApis } from "./discovery.ts";
import { judgingConfig } from "./judge.ts";
import type { Run, Side } from "./start.ts";
import { pairApis, type Subject, subjectsOf } from "./subjects.ts";
import type { Target } from "./targets.ts";

/** The APIs that the targets select, with nothing to compare them with. */
export async function planAlone(run: Run, targets: readonly Target[]): Promise<Subject[]> {
  const apis = await selectedApis(run, run.head, targets);
  const pairs = apis.map((api) => ({ after: api }));
  return subjectsOf(pairs, { judge: run.head.config }, apis);
}

/** The APIs that the targets select on either side, each with its old self, touched or not. */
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
  return subjectsOf(pairs, { base, judge }, news);
}

async function onlyIn(tree: Tree, other: Tree): Promise<string[]> {
  const others = new Set(await other.files());
  return (await tree.files()).filter((file) => !others.has(file));
}
