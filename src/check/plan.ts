import type { Tree } from "../workspace/tree.ts";
import { candidateFilter } from "./candidates.ts";
import { findApis, selectedApis, withBrokenApis } from "./discovery.ts";
import { judgingConfig } from "./judge.ts";
import { followRegrouping } from "./regrouping.ts";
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
  const pairs = followRegrouping(await pairApis(olds, news, { old: "", new: "" })).filter(
    ({ before, after }) =>
      targets.some((target) => (before && target.selects(before)) || (after && target.selects(after))),
  );
  return subjectsOf(pairs, { base, judge }, news);
}

async function onlyIn(tree: Tree, other: Tree): Promise<string[]> {
  const others = new Set(await other.files());
  return (await tree.files()).filter((file) => !others.has(file));
}

/** A schema that git does not track is in no commit, so its absence from the baseline does not make it new. */
export async function withUntracked(run: Run, subjects: readonly Subject[]): Promise<Subject[]> {
  if (subjects.every(({ before }) => before)) return [...subjects];
  const tracked = new Set(await run.head.tree.files());
  const noBaseline =
    "Git ignores this schema or does not track it here, so the baseline has no copy. Commit it, or make the " +
    "baseline's version and name that file as the baseline.";
  return subjects.map((subject) => {
    const isTracked = subject.api.sources.some(({ files }) => files.some((file) => tracked.has(file)));
    return subject.before || isTracked ? subject : { ...subject, noBaseline };
  });
}
