import { debug, info } from "@actions/core";
import type { WorkflowEvent } from "../github/event.ts";
import { createHost } from "../host/node-host.ts";
import type { Host } from "../workspace/host.ts";

/** A runner has no buf of ours, so one is downloaded into its tool cache when it is first needed. */
export function runnerHost(env: Host["env"], progress: Host["progress"] = debug): Host {
  const bufDownloads = { folder: process.env.RUNNER_TOOL_CACHE, whenMissing: true, announce: info };
  return createHost({ env, progress, bufDownloads });
}

/** Whether a stranger's files meet the repository's secrets. */
export function isPrivileged(event: WorkflowEvent): boolean {
  return event.kind === "pull request" && event.privileged;
}
