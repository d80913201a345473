import { info, setFailed, setOutput } from "@actions/core";
import { allRules } from "../check/rules.ts";
import { maxCommentLength } from "../github/comment.ts";
import { renderFailure } from "../github/failure.ts";
import { StewardError } from "../model/errors.ts";
import type { Report } from "../model/report.ts";
import { renderJson } from "../report/json.ts";
import { renderMarkdown } from "../report/markdown.ts";
import { renderSarif } from "../report/sarif.ts";
import { check, type ActionCommand, type Checked } from "./check.ts";
import { comment } from "./comment.ts";
import { readCheckInputs, readCommentKey } from "./inputs.ts";
import { readJob, type Job } from "./job.ts";
import {
  maxSummaryBytes,
  printReport,
  setReportOutputs,
  writeAtomically,
  writeReportFile,
  writeSummary,
} from "./results.ts";

/** One step: reads the inputs, runs the core, and publishes the result or why there is none. */
export async function runAction(command: ActionCommand): Promise<void> {
  let job: Job | undefined;
  let commentKey: string | undefined;
  try {
    job = readJob();
    commentKey = readCommentKey(command, job.workspace);
    const inputs = readCheckInputs(job.workspace);
    const checked =
      job.event.kind === "deletion" ? nothingToCheck(command) : await check(command, inputs, job);
    if (inputs.sarifFile)
      await writeAtomically(inputs.sarifFile, renderSarif(checked.report, await allRules()));
    await publish(checked, job, commentKey);
  } catch (error) {
    await publishFailure(error, job, commentKey);
  }
}

function nothingToCheck(command: ActionCommand): Checked {
  info("The push deleted a branch or a tag, so there is nothing to check.");
  const settingsFile = ".github/api-steward.yml";
  const report: Report = { version: 1, ok: true, command, settingsFile, notices: [], findings: [], apis: [] };
  return { report, touchesApi: async () => false };
}

async function publish(checked: Checked, job: Job, commentKey: string | undefined): Promise<void> {
  const { report, linkTo } = checked;
  if (!report.ok) process.exitCode = 1;
  printReport(report);
  setReportOutputs(report);
  await writeReportFile(job.tempFolder, renderJson(report));
  await writeSummary(renderMarkdown(report, { maxBytes: maxSummaryBytes, linkTo }));
  const text = renderMarkdown(report, { maxLength: maxCommentLength, linkTo, fullReportUrl: job.runUrl });
  await comment(job, commentKey, text, checked.touchesApi);
}

async function publishFailure(error: unknown, job?: Job, commentKey?: string): Promise<void> {
  const isExpected = error instanceof StewardError;
  const message = isExpected ? error.message : `A fault in api-steward, worth reporting: ${String(error)}`;
  setFailed(isExpected || !(error instanceof Error) ? message : `${message}\n${error.stack}`);
  if (!job) return;
  const markdown = renderFailure(message);
  // Nobody knows whether an API is touched, so no comment is started.
  await comment(job, commentKey, markdown, async () => false);
  setOutput("ok", false);
  await writeReportFile(job.tempFolder, `${JSON.stringify({ ok: false, error: { message } }, null, 2)}\n`);
  await writeSummary(markdown);
}
