import { sources } from "../convert/sources/registry.ts";
import { StewardError } from "../model/errors.ts";
import type { Finding } from "../model/report.ts";
import type { Config } from "../workspace/config/config.ts";
import { exclusionFilter } from "./candidates.ts";
import type { Facts } from "./examine.ts";
import { entriesOf, type Generated } from "./generated-entries.ts";
import { judgingConfig } from "./judge.ts";
import type { Plan } from "./repository-policy.ts";
import type { Run, Side } from "./start.ts";
import type { Subject } from "./subjects.ts";

/** The generated files that have drifted. Most repositories list none, and load no converter. */
export async function findDrift(
  run: Run,
  plan: Plan,
  reported: readonly Subject[],
  facts: Map<Subject, Facts>,
): Promise<Finding[]> {
  // Two files or folders on disk are no repository.
  if (plan.targets.length === 0) return [];
  const judge = plan.base ? judgingConfig(run, plan.base.config) : run.head.config;
  const all = await generatedIn(run.head, judge);
  if (all.length === 0) return [];
  return (await import("./drift.ts")).driftFindings({ run, plan, judge, reported, facts }, all);
}

/** The entries of `generated:`, then the projects of tools' configuration files. */
async function generatedIn({ tree, config }: Side, judge: Config): Promise<Generated[]> {
  const found: Generated[] = entriesOf(config).map((project) => ({
    listedIn: config.settings.file,
    project,
    isInSettings: true,
  }));
  const readers = sources.flatMap((source) => (source.projectFiles ?? []).map((name) => ({ name, source })));
  let isExcluded: ((file: string) => boolean) | undefined;
  for (const file of await tree.files()) {
    const source = readers.find(({ name }) => file.endsWith(name))?.source;
    if (!source?.readProject || (isExcluded ??= await exclusionFilter(judge))(file)) continue;
    const project = await source.readProject(tree, file).catch((error: unknown) => {
      if (error instanceof StewardError) return error;
      throw error;
    });
    found.push({ listedIn: file, project, isInSettings: false });
  }
  return found;
}
