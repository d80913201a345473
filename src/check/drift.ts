import { diffOf } from "../convert/drift.ts";
import type { Project } from "../idl/project.ts";
import { ConfigError, SchemaError, StewardError } from "../model/errors.ts";
import type { Finding } from "../model/report.ts";
import { noFacts } from "./examine.ts";
import { commandFor, type Generated } from "./generated-entries.ts";
import { judgeFinding } from "./judge-fact.ts";
import { type Drift, drifted, type Inquiry, isAbout, isEdited } from "./regenerate.ts";

const rule = "generated-file-drift";
/** A report is no place for a whole generated client. `convert --check` prints all. */
const maxDiffLines = 30;

/** Generates anew what the change touches, and finds each committed file that is not as it comes out. */
export async function driftFindings(inquiry: Inquiry, all: readonly Generated[]): Promise<Finding[]> {
  const { judge } = inquiry;
  if (judge.settings.values.rules?.[rule] === "off") return [];
  const findings = new Map<string, Finding>();
  for (const generated of all) {
    const { project, listedIn } = generated;
    if (project instanceof StewardError) {
      if (await isEdited(inquiry, [listedIn])) skip(inquiry, { source: listedIn }, project.message);
      continue;
    }
    try {
      for (const comparison of await drifted(inquiry, generated, project)) {
        for (const finding of await findingsOf(inquiry, comparison, project, commandFor(generated, project)))
          findings.set(finding.file, finding);
      }
    } catch (error) {
      if (!(error instanceof StewardError) || error instanceof ConfigError) throw error;
      skip(
        inquiry,
        project,
        error instanceof SchemaError ? `Its source cannot be read. ${error.message}` : error.message,
      );
    }
  }
  return [...findings.values()];
}

function skip({ run, reported, facts }: Inquiry, { source, output }: Project, cause: string): void {
  const reason = `What is generated from ${source || "."} was not held against it. ${cause}`;
  const subject =
    reported.find((it) => isAbout(it, source)) ?? reported.find((it) => output && isAbout(it, output));
  if (!subject) return void run.notices.add(reason);
  const found = facts.get(subject) ?? noFacts();
  found.skipped.push({ check: "drift", reason });
  facts.set(subject, found);
}

async function findingsOf(
  { run, judge }: Inquiry,
  comparison: Drift,
  project: Project,
  command: string,
): Promise<Finding[]> {
  const { file, state, found = "", planned = "" } = comparison;
  const source = `\`${project.source || "."}\``;
  const what =
    {
      missing: `is generated from ${source}, and is not there`,
      stale: `is no longer generated from ${source}`,
    }[state as string] ?? `is not what ${source} generates`;
  const wanted = planned.split(/\r?\n/);
  const line =
    Math.max(
      found.split("\n").findIndex((text, index) => text !== wanted[index]),
      0,
    ) + 1;
  const message = `\`${file}\` ${what}. Run \`${command}\` and commit the result.`;
  const fact = {
    check: "policy",
    rule,
    severity: "error",
    age: comparison.isOld ? "old" : "new",
    message,
    place: "",
    file,
    line,
  } as const;
  const lines = (await diffOf(comparison)).trimEnd().split("\n");
  const rest = lines.length > maxDiffLines ? [`… and ${lines.length - maxDiffLines} more lines`] : [];
  const diff = [...lines.slice(0, maxDiffLines).map((text) => text.slice(0, 300)), ...rest].join("\n");
  return judgeFinding({ run, subject: { judge }, id: file }, fact).map((finding) => ({ ...finding, diff }));
}
