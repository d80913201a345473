import { info } from "@actions/core";
import { context } from "@actions/github";
import { Access } from "../../catalog/remote/access.ts";
import { upstreamOf } from "../../github/release-requests.ts";
import { publishReleases } from "../../github/releases.ts";
import { StewardError } from "../../model/errors.ts";
import { applyRelease } from "../../release/apply.ts";
import type { ReleasePlan } from "../../release/plan.ts";
import { planRelease } from "../../release/prepare.ts";
import { planPromotion } from "../../release/promote.ts";
import type { ReleaseResult } from "../../release/result.ts";
import { submitRelease } from "../../release/submit/submit.ts";
import { Checkout } from "../../github/clone/checkout.ts";
import { isPrivileged, runnerHost } from "../host.ts";
import type { Job } from "../job.ts";
import { fetchTags, missingReleaseTags } from "../../github/clone/release-tags.ts";
import type { ReleaseInputs } from "./inputs.ts";
import { pastOf } from "./past.ts";

/** Gathers what the core needs from the clone and from GitHub, and runs it. */
export async function release(
  inputs: ReleaseInputs,
  job: Job,
  upstreamToken?: string,
): Promise<ReleaseResult> {
  const checkout = await Checkout.open(inputs.cwd, job);
  if (!checkout || checkout.remote.isForeign) {
    throw new StewardError(
      `The working directory is no checkout of ${job.repositoryName}. Run actions/checkout before this step, ` +
        "with git installed, and set the input `working-directory` if checkout has a `path`.",
    );
  }
  const { event, github } = job;
  const isUnmerged = isUnmergedWork(job, checkout);
  if (isUnmerged) info("This commit is not merged yet, so this is a dry run.");
  const host = { ...runnerHost(checkout.env), runsRepositoryCode: !isPrivileged(event) };
  const request = {
    ...inputs,
    dryRun: inputs.dryRun || isUnmerged,
    past: pastOf(checkout, job, inputs, host),
  };
  const bringTags = async (): Promise<void> => fetchTags(checkout, await missingReleaseTags(checkout));

  if (inputs.command === "submit") {
    await bringTags();
    // The job's own token can read a public repository, and write to none but its own.
    const token = upstreamToken ?? (request.dryRun ? job.token : undefined);
    const env = { ...process.env, API_STEWARD_UPSTREAM_TOKEN: token };
    return submitRelease(request, host, upstreamOf(new Access(env)));
  }
  const makePlan = (): Promise<ReleasePlan> => {
    const { command, lifecycle } = inputs;
    if (command === "prepare") return planRelease(request, host);
    if (!lifecycle) throw new StewardError("`command: promote` needs the input lifecycle.");
    return planPromotion({ ...request, lifecycle }, host);
  };
  if (!github && !request.dryRun)
    throw new StewardError("The input token is empty, so nothing can be released.");
  const origin = { ...checkout.remote.forPushing, fetchTags: bringTags };
  const publish = github && publishReleases.bind(undefined, github);
  return applyRelease(makePlan, { git: checkout.git, origin, publish }, request.dryRun);
}

/** A test merge or a queue's entry may never reach the branch, and its tag would stand for ever. */
function isUnmergedWork({ event }: Job, { head }: Checkout): boolean {
  if (event.kind !== "pull request") return event.kind === "merge group";
  const pull = context.payload.pull_request;
  return !(pull?.merged_at && pull.merge_commit_sha === head);
}
