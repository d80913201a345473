import type { Host } from "../workspace/host.ts";

interface HostOptions {
  env: Host["env"];
  progress?: Host["progress"];
  findBuf?: Host["findBuf"];
}

/** The host for a user's own machine or runner, where the repository's code is theirs to run. */
export function createHost({ env, progress, findBuf }: HostOptions): Host {
  return {
    today: new Date().toISOString().slice(0, 10),
    env,
    runsRepositoryCode: true,
    findBuf: findBuf ?? (async () => (await import("./buf.ts")).findBuf(env)),
    progress: progress ?? (() => undefined),
  };
}
