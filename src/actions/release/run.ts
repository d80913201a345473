import { error as annotate, setFailed, setOutput, warning } from "@actions/core";
import { StewardError } from "../../model/errors.ts";
import { renderResultMarkdown, renderResultText } from "../../release/render.ts";
import { exitCodeOfResult, type ReleaseResult, renderResultJson } from "../../release/result.ts";
import { renderGithub } from "../../report/github.ts";
import { faultText } from "../failure.ts";
import { takeToken } from "../inputs.ts";
import { type Job, readJob } from "../job.ts";
import { printText, writeReportFile, writeSummary } from "../results.ts";
import { readReleaseInputs } from "./inputs.ts";
import { release } from "./release.ts";

export async function runReleaseAction(): Promise<void> {
  let job: Job | undefined;
  try {
    const upstreamToken = takeToken("upstream-token");
    job = readJob();
    await publish(await release(readReleaseInputs(job.workspace), job, upstreamToken), job);
  } catch (error) {
    const message = error instanceof StewardError ? error.message : faultText(error);
    if (job) await publish({ apis: [], pushed: [], published: [], notices: [], error: { message } }, job);
    else setFailed(message);
  }
}

async function publish(result: ReleaseResult, job: Job): Promise<void> {
  const { apis, pushed, notices, report, error } = result;
  const ok = exitCodeOfResult(result) === 0;
  if (!ok) process.exitCode = 1;
  printText(
    renderResultText(
      { ...result, notices: [], error: undefined },
      { color: false, verbose: false, quiet: false },
    ),
  );
  if (error) annotate(error.message);
  for (const api of apis)
    if (api.status === "refused" || api.status === "error") annotate(`${api.id}: ${api.reason}`);
  for (const notice of notices) warning(notice);
  if (report) process.stdout.write(renderGithub(report));

  setOutput("ok", ok);
  setOutput("released", pushed.length > 0);
  setOutput("tags", pushed);
  setOutput(
    "pull-requests",
    apis.flatMap((api) => ("branch" in api && api.pullRequest?.url) || []),
  );
  await writeReportFile(job.tempFolder, renderResultJson(result));
  await writeSummary(renderResultMarkdown(result));
}
