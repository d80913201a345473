import path from "node:path";
import { type FilePlan, planCatalogFile } from "../../catalog/file.ts";
import { type GeneratedCatalog, generateCatalog, type GenerateRequest } from "../../catalog/generate.ts";
import { Checkout } from "../../github/clone/checkout.ts";
import { fetchTags, missingReleaseTags } from "../../github/clone/release-tags.ts";
import { branchOf } from "../../github/event.ts";
import { StewardError } from "../../model/errors.ts";
import type { Host } from "../../workspace/host.ts";
import { runnerHost } from "../host.ts";
import { oneOf, optional, readWorkingDirectory, takeToken } from "../inputs.ts";
import type { Job } from "../job.ts";

export interface Step {
  job: Job;
  checkout: Checkout;
  host: Host;
  request: GenerateRequest;
}

/** The catalog that one commit should hold. */
export interface Draft {
  base: string;
  generated: GeneratedCatalog;
  plan: FilePlan;
}

export interface Outcome extends Draft {
  /** One sentence: what was done. */
  done: string;
  commit?: string;
  pullRequestUrl?: string;
}

export async function startStep(job: Job): Promise<Step> {
  const upstreamToken = takeToken("upstream-token");
  const cwd = readWorkingDirectory(job.workspace);
  const named = optional("output");
  const output = named && path.resolve(cwd, named);
  const request: GenerateRequest = {
    cwd,
    output,
    configFile: optional("config"),
    settingsFile: optional("settings"),
    prune: oneOf("prune", ["true", "false"]) === "true",
    tags: "complete",
  };
  const checkout = await Checkout.open(cwd, job);
  if (!checkout) {
    throw new StewardError(
      "There is no git repository, and the catalog is made from tags. Run actions/checkout before this step.",
    );
  }
  const env = {
    ...checkout.env,
    GITHUB_TOKEN: job.token ?? checkout.env.GITHUB_TOKEN,
    API_STEWARD_UPSTREAM_TOKEN: upstreamToken ?? checkout.env.API_STEWARD_UPSTREAM_TOKEN,
  };
  return { job, checkout, request, host: runnerHost(env) };
}

/** The tags are fetched after `base` was chosen, so they are never older than the catalog in it. */
export async function draftAt({ checkout, request, host }: Step, base: string): Promise<Draft> {
  await checkout.obtain(base);
  await fetchTags(checkout, await missingReleaseTags(checkout));
  const generated = await generateCatalog({ ...request, head: base }, host);
  return { base, generated, plan: await planCatalogFile(generated) };
}

/** The branch that the catalog goes to. */
export async function targetBranch({ checkout, job: { event } }: Step): Promise<string> {
  const attached = await checkout.git.attempt(["symbolic-ref", "--quiet", "HEAD"]);
  if (attached) return branchOf(attached);
  if (event.kind === "pull request" || event.kind === "merge group") {
    throw new StewardError(
      `The checkout of a ${event.kind} is on no branch, so the catalog has nowhere to go. ` +
        "Use `mode: check`, or give actions/checkout a branch as its `ref`.",
    );
  }
  if (event.kind === "push" && !checkout.remote.isForeign) return event.branch;
  const branch = await checkout.remote.defaultBranch();
  if (branch === undefined)
    throw new StewardError("The repository has no default branch to put the catalog on.");
  return branch;
}

export async function tipOf({ checkout }: Step, branch: string): Promise<string> {
  const tip = await checkout.remote.tipOf(branch);
  if (tip === undefined) throw new StewardError(`The branch ${branch} is not on the remote. Push it first.`);
  return tip;
}
