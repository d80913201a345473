import type { Format } from "../formats/format.ts";
import type { FindingFact } from "../model/change.ts";
import type { Finding } from "../model/report.ts";
import type { Config } from "../workspace/config/config.ts";
import { folderOf, isWithin, leavesRoot } from "../workspace/paths.ts";
import { oldAmong } from "./ages.ts";
import { exclusionFilter } from "./candidates.ts";
import type { AgedFinding } from "./examine.ts";
import { judgeFinding } from "./judge-fact.ts";
import { judgingConfig } from "./judge.ts";
import type { Run, Side } from "./start.ts";
import type { Subject } from "./subjects.ts";
import type { Target } from "./targets.ts";

export interface Plan {
  /** Every API that the targets select, touched or not. */
  subjects: Subject[];
  targets: readonly Target[];
  /** The baseline, where it is one version of the whole repository. */
  base?: Side;
}

/** The violations in files that belong to no one API. `isFirst` says that the repository has no commit yet. */
export async function repositoryFindings(run: Run, plan: Plan, isFirst: boolean): Promise<Finding[]> {
  const { command } = run.request;
  if (command !== "check" && command !== "policy check") return [];
  const { base } = plan;
  const judge = base ? judgingConfig(run, base.config) : run.head.config;
  const findings: AgedFinding[] = [];
  for (const format of run.formats) {
    if (!format.repositoryPolicy) continue;
    const covers = await scopeOf(plan, format, judge);
    const findIn = async (side: Side): Promise<FindingFact[]> =>
      (await format.repositoryPolicy?.({ ...side, judge, covers })) ?? [];
    const found = await findIn(run.head);
    const old = oldAmong(found, base && command === "check" && found.length > 0 ? await findIn(base) : []);
    for (const finding of found) {
      // As with APIs, `check` speaks only of the files that the change touches.
      if (base && old.has(finding) && (await isUnedited(finding.file, base, run.head))) continue;
      const age = old.has(finding) ? "old" : base || isFirst ? "new" : "unknown";
      findings.push({ ...finding, check: "policy", age, acceptable: true });
    }
  }
  return findings.flatMap((fact) => judgeFinding({ run, subject: { judge }, id: fact.file }, fact));
}

/** A file counts where it lies in a target, or in a folder that holds a selected API of the format. */
async function scopeOf(
  { subjects, targets }: Plan,
  format: Format,
  judge: Config,
): Promise<(file: string) => boolean> {
  const isExcluded = await exclusionFilter(judge);
  const paths = subjects.flatMap(({ api }) => (api.format === format ? [api.path] : []));
  return (file) =>
    leavesRoot(file) ||
    paths.some((path) => isWithin(path, folderOf(file))) ||
    (!isExcluded(file) && targets.some(({ named }) => named && isWithin(file, named.path)));
}

async function isUnedited(file: string, ...sides: Side[]): Promise<boolean> {
  const [before, after] = await Promise.all(sides.map(({ tree }) => tree.text(file).catch(() => undefined)));
  return before === after;
}
