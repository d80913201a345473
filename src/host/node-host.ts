import { dayAt } from "../model/days.ts";
import type { Host } from "../workspace/host.ts";
import type { BufDownloads } from "./buf.ts";

interface HostOptions {
  env: Host["env"];
  progress?: Host["progress"];
  bufDownloads?: BufDownloads;
}

/** The host for a user's own machine or runner, where the repository's code is theirs to run. */
export function createHost({ env, progress, bufDownloads }: HostOptions): Host {
  return {
    today: dayAt(Date.now()),
    env,
    node: process.execPath,
    runsRepositoryCode: true,
    findBuf: async (pin) =>
      (await import("./buf.ts")).findBuf(env, pin, { announce: progress, ...bufDownloads }),
    findContainerEngine: async () => (await import("./container-engine.ts")).findContainerEngine(env),
    progress: progress ?? (() => undefined),
  };
}
