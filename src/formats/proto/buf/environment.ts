// The environment of every buf that we start. `scratch` is a temporary folder of the caller's.
import { join, resolve } from "node:path";
import type { Host } from "../../../workspace/host.ts";

type Env = Host["env"];

export function bufEnvironment(given: Env, scratch: string): Env {
  // buf lives for a moment, and spends a quarter of it collecting garbage unless told not to.
  const env: Record<string, string | undefined> = { GOGC: "400", GOMEMLIMIT: "2GiB", ...given };
  env.HOME ||= scratch;
  // buf runs in another folder than the user's.
  env.BUF_CACHE_DIR &&= resolve(env.BUF_CACHE_DIR);
  // buf sends a bare token to any registry, and a pull request can name its own in buf.lock.
  if (env.BUF_TOKEN && !env.BUF_TOKEN.includes("@")) env.BUF_TOKEN += "@buf.build";
  return env;
}

/**
 * The environment for a second try, where buf has said that it lacks a home folder. It needs one even where it has
 * nothing to keep, and a container's user often has none.
 */
export function withHomeIfLacking(said: string, env: Env, scratch: string): Env | undefined {
  if (!/^\s*Failure: (mkdir |could not read buf configuration file at )/m.test(said)) return undefined;
  const home = join(scratch, "home");
  return { ...env, BUF_CACHE_DIR: home, BUF_CONFIG_DIR: home };
}
