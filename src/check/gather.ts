import type { ApiSource, Checker, Format } from "../formats/format.ts";
import { StewardError } from "../model/errors.ts";
import type { Config } from "../workspace/config/config.ts";
import { examine, type Facts, type Jobs, noFacts } from "./examine.ts";
import { formatOptions } from "./judge.ts";
import { followMovedOperations } from "./moved-operations.ts";
import { bothSides, type Pair } from "./pairing.ts";
import { releasedSources } from "./released.ts";
import type { Run } from "./start.ts";
import { isTouched, type Subject } from "./subjects.ts";

/** The APIs of one format that one configuration judges, each with only the schemas that are to be loaded. */
interface Batch {
  format: Format;
  judge: Config;
  work: Map<Subject, Subject["sources"]>;
}

/** Asks the formats about the schemas that are touched, or with `everything`, about all. */
export async function gatherFacts(
  run: Run,
  subjects: readonly Subject[],
  everything: boolean,
): Promise<Map<Subject, Facts>> {
  const facts = new Map<Subject, Facts>();
  for (const batch of batchesOf(subjects, everything)) {
    const checker = await openChecker(run, batch);
    if (checker instanceof StewardError) {
      for (const subject of batch.work.keys())
        facts.set(subject, { ...noFacts(), errors: [checker.message] });
      continue;
    }
    try {
      for (const [subject, sources] of batch.work) {
        run.host.progress(
          `Checking ${subject.api.id ?? subject.api.path} (${facts.size + 1} of ${subjects.length})`,
        );
        const found = noFacts();
        facts.set(subject, found);
        for (const source of sources) await examine(checker, ...workOn(run, batch.format, source), found);
        if (run.request.command !== "policy check") await followMovedOperations(checker, sources, found);
      }
    } finally {
      await checker.close?.();
    }
  }
  return facts;
}

function workOn(run: Run, format: Format, source: Subject["sources"][number]): [Pair<ApiSource>, Jobs] {
  const { command } = run.request;
  if (command !== "policy check") {
    return [
      source,
      {
        lint: command === "check" || command === "lint",
        policy: command === "check",
        diff: command !== "lint",
      },
    ];
  }
  // Every violation blocks here, so the baseline is needed only where a mode compares with it.
  const diff = format.hasCompatibilityMode === true && isTouched(source);
  return [diff ? source : { after: source.after }, { lint: false, policy: true, diff }];
}

function batchesOf(subjects: readonly Subject[], everything: boolean): Batch[] {
  const batches: Batch[] = [];
  for (const subject of subjects) {
    const sources = subject.sources.filter((source) => everything || isTouched(source));
    if (sources.length === 0) continue;
    const [format, judge] = [subject.api.format, subject.judge];
    const batch = batches.find((other) => other.format === format && other.judge === judge);
    if (batch) batch.work.set(subject, sources);
    else batches.push({ format, judge, work: new Map([[subject, sources]]) });
  }
  return batches;
}

async function openChecker(run: Run, { format, judge, work }: Batch): Promise<Checker | StewardError> {
  try {
    return await format.open({
      host: run.host,
      options: await formatOptions(run, judge, [...work.keys()]),
      apis: [...work.values()].flat().flatMap(bothSides),
      head: run.head.tree,
      root: run.root,
      released: (source) => releasedSources(run, [...work.keys()], source),
      notice: (message) => run.notices.add(message),
    });
  } catch (error) {
    if (error instanceof StewardError) return error;
    throw error;
  }
}
