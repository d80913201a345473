import { randomUUID } from "node:crypto";
import { appendFile } from "node:fs/promises";
import path from "node:path";
import { setOutput } from "@actions/core";
import { StewardError } from "../model/errors.ts";
import { highestBump, type Report } from "../model/report.ts";
import { renderGithub } from "../report/github.ts";
import { renderText } from "../report/text.ts";
import { replaceFile } from "../workspace/write.ts";

/** GitHub drops a step's summary whole where it passes 1 MiB. */
export const maxSummaryBytes = 1_000_000;

/** The report in full, and then its annotations. */
export function printReport(report: Report): void {
  printText(renderText(report, { color: false, verbose: false, quiet: false }));
  process.stdout.write(renderGithub(report));
}

/** Text from a schema must not be taken for a workflow command. */
export function printText(text: string): void {
  const resume = randomUUID();
  process.stdout.write(`::stop-commands::${resume}\n${text.trimEnd()}\n::${resume}::\n`);
}

export function setReportOutputs({ ok, command, apis }: Report): void {
  setOutput("ok", ok);
  if (command === "policy check") return;
  setOutput(
    "breaking",
    apis.flatMap((api) => api.changes).filter(({ impact }) => impact === "breaking").length,
  );
  setOutput("bump", highestBump(apis));
}

/** Each step gets a file of its own, outside the workspace. */
export async function writeReportFile(tempFolder: string, json: string): Promise<void> {
  const file = path.join(tempFolder, `api-steward-${randomUUID()}`, "report.json");
  await writeAtomically(file, json);
  setOutput("report-file", file);
}

export async function writeSummary(markdown: string): Promise<void> {
  const file = process.env.GITHUB_STEP_SUMMARY;
  if (file) await appendFile(file, markdown);
}

export async function writeAtomically(file: string, text: string): Promise<void> {
  try {
    await replaceFile(file, text);
  } catch (error) {
    const cause = (error as NodeJS.ErrnoException).code;
    throw new StewardError(
      `Could not write ${file} (${cause}). Name a file in a folder that the job may write to.`,
    );
  }
}
