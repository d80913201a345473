import { execFile } from "node:child_process";
import path from "node:path";
import type { CheckRequest } from "../../src/check/request.ts";
import { runChecks } from "../../src/check/run.ts";
import { createHost } from "../../src/host/node-host.ts";
import type { Host } from "../../src/workspace/host.ts";
import { testEnv } from "./repo.ts";

export function testHost(overrides: Partial<Host> = {}): Host {
  return { ...createHost({ env: testEnv }), today: "2027-01-15", ...overrides };
}

/** Runs the core in this process: `check`, unless the request says otherwise. */
export function check(place: { dir: string }, request: Partial<CheckRequest> = {}, host: Partial<Host> = {}) {
  return runChecks({ command: "check", cwd: place.dir, ...request }, testHost(host));
}

/** Runs the built command line as a process. */
export function cli(place: { dir: string }, args: string[], env: Record<string, string> = {}) {
  const program = path.resolve(import.meta.dirname, "../../dist/cli.js");
  const options = { cwd: place.dir, env: { ...testEnv, ...env }, maxBuffer: 1 << 28 };
  return new Promise<{ code: number; stdout: string; stderr: string; json(): any }>((resolve) =>
    execFile(process.execPath, [program, ...args], options, (error, stdout, stderr) =>
      resolve({ code: error ? Number(error.code) : 0, stdout, stderr, json: () => JSON.parse(stdout) }),
    ),
  );
}
