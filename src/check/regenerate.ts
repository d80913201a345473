import { isDeepStrictEqual } from "node:util";
import { type Comparison, compareOutput } from "../convert/drift.ts";
import { planConversion, sourceOf } from "../convert/plan.ts";
import type { Source } from "../convert/source.ts";
import type { Project } from "../idl/project.ts";
import { ConfigError, StewardError } from "../model/errors.ts";
import type { Config } from "../workspace/config/config.ts";
import { folderOf, isWithin } from "../workspace/paths.ts";
import { cappedHosts } from "./allowed-hosts.ts";
import { isSameFile } from "./edits.ts";
import type { Facts } from "./examine.ts";
import { entriesOf, type Generated } from "./generated-entries.ts";
import { faultOfEntry } from "./generated-fault.ts";
import type { Plan } from "./repository-policy.ts";
import type { Run } from "./start.ts";
import type { Subject } from "./subjects.ts";

export interface Inquiry {
  run: Run;
  plan: Plan;
  judge: Config;
  /** The reported APIs. A check that could not run is added to the facts of its source. */
  reported: readonly Subject[];
  facts: Map<Subject, Facts>;
}

export interface Drift extends Comparison {
  /** The baseline has the same file and generates the same, so the change did not bring this. */
  isOld: boolean;
}

/** The committed files of one source that are not as it generates them. Empty where the change touches neither. */
export async function drifted(inquiry: Inquiry, generated: Generated, project: Project): Promise<Drift[]> {
  const { run, plan, judge } = inquiry;
  const { tree, config } = run.head;
  const { output = "generated" } = project;
  const { isInSettings, listedIn } = generated;
  if (isInSettings) await validate(run, project);
  const source = await sourceOf(tree, project);
  if (!run.formats.some(({ name }) => name === source.name) || !isAskedAbout(plan, project)) return [];

  const isEmitted = source.emitted !== undefined && !isInSettings;
  const outputsIn = async (side: { tree: typeof tree }): Promise<readonly string[]> =>
    (isEmitted ? await source.emitted?.(side.tree, project.source) : undefined) ??
    (await side.tree.files()).filter((file) => isWithin(file, output));
  const committed = await outputsIn(run.head);
  if (!isInSettings && committed.length === 0) return [];
  const isListedAnew =
    isInSettings && !entriesOf(plan.base?.config ?? config).some((it) => isDeepStrictEqual(it, project));
  const bearing = [
    ...(isInSettings ? [] : [listedIn]),
    ...(await inputsOf(run, source, project)),
    ...committed,
    ...(plan.base ? await outputsIn(plan.base) : []),
  ];
  if (!isListedAnew && !(await isEdited(inquiry, bearing))) return [];

  const compareIn = async (side: typeof tree): Promise<Comparison[]> => {
    const conversion = await planConversion(side, run.host, {
      ...project,
      output,
      isDefaultOutput: project.output === undefined,
      isCommittedOnly: !isInSettings,
      allowHosts: cappedHosts(run, judge.settings.values["allow-hosts"] ?? []),
      workTree: { root: run.root, tree },
    });
    return compareOutput(side, output, conversion);
  };
  const comparisons = await compareIn(tree);
  const listed = new Set(await tree.files());
  if (!isInSettings && !comparisons.some(({ file }) => listed.has(file))) return [];
  const kept: Comparison[] = [];
  for (const comparison of comparisons.filter(({ state }) => state !== "current")) {
    const { file } = comparison;
    const isIgnored =
      !listed.has(file) && (await run.git?.attempt(["check-ignore", "--", `./${file}`])) !== undefined;
    if (!isIgnored) kept.push(comparison);
  }
  // The baseline is generated as the head says, which is true of it only where the listing is the same.
  const isListedAlike = isInSettings ? !isListedAnew : !(await isEdited(inquiry, [listedIn]));
  const earlier =
    plan.base && isListedAlike && kept.length > 0
      ? await compareIn(plan.base.tree).catch((error: unknown) => {
          if (error instanceof StewardError) return [];
          throw error;
        })
      : [];
  return kept.map((it) => ({ ...it, isOld: earlier.some((other) => isDeepStrictEqual(it, other)) }));
}

async function validate({ head: { tree, config } }: Run, project: Project): Promise<void> {
  const index = entriesOf(config).findIndex((entry) => isDeepStrictEqual(entry, project));
  const fault = await faultOfEntry(tree, project, index);
  if (!fault) return;
  const { file, lineOf } = config.settings;
  throw new ConfigError(fault.message, { file, line: lineOf(`/generated/${index}/${fault.key}`) });
}

function isAskedAbout({ targets, subjects }: Plan, { source, output = source }: Project): boolean {
  const overlaps = (path: string): boolean =>
    [source, output].some((it) => isWithin(it, path) || isWithin(path, it));
  return (
    targets.some(({ named }) => named && overlaps(named.path)) || subjects.some((it) => isAbout(it, source))
  );
}

export function isAbout({ api }: Subject, path: string): boolean {
  return api.sources.some(({ files }) => files.some((file) => isWithin(file, path)));
}

/** The files that a source is read from, as its format finds them without parsing. */
async function inputsOf(
  { head: { tree }, formats }: Run,
  { name }: Source,
  project: Project,
): Promise<string[]> {
  const format = formats.find((it) => it.name === name);
  const isFile = (await tree.kindOf(project.source)) === "file";
  const candidates = isFile
    ? [project.source]
    : (await tree.files(project.source)).filter((file) => format?.claims(file));
  const folder = isFile ? folderOf(project.source) : project.source;
  const found =
    (await format?.discover({ tree, candidates, declared: new Set(isFile ? candidates : []), folder })) ?? [];
  const all = found.flatMap(({ files, reaches, toolFiles }) => [...files, ...reaches, ...toolFiles]);
  return [...candidates, ...all, ...(project.annotations ?? [])];
}

/** With no commit to hold them against, all files count as edited. */
export async function isEdited({ run, plan: { base } }: Inquiry, files: readonly string[]): Promise<boolean> {
  if (!base) return true;
  for (const file of new Set(files))
    if (!(await isSameFile(base.tree, file, run.head.tree, file))) return true;
  return false;
}
