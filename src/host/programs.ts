import { constants } from "node:fs";
import { access, stat } from "node:fs/promises";
import { delimiter, resolve } from "node:path";
import { StewardError } from "../model/errors.ts";
import type { Host } from "../workspace/host.ts";

export function executable(name: string): string {
  return process.platform === "win32" ? `${name}.exe` : name;
}

export function onPath(env: Host["env"], name: string): string[] {
  const folders = (env.PATH ?? env.Path ?? "").split(delimiter);
  // An empty entry means the working folder, where a pull request could have put a program.
  return folders.filter(Boolean).map((folder) => resolve(folder, name));
}

/** Those of the paths that can be run, in their order. */
export async function programsAmong(paths: readonly string[]): Promise<string[]> {
  const found: string[] = [];
  for (const path of new Set(paths)) {
    try {
      await access(path, constants.X_OK);
      if ((await stat(path)).isFile()) found.push(path);
    } catch {
      continue;
    }
  }
  return found;
}

export async function findContainerEngine(env: Host["env"]): Promise<string> {
  const [found] = await programsAmong(["docker", "podman"].flatMap((name) => onPath(env, executable(name))));
  if (found) return found;
  throw new StewardError(
    "`execution.mode` is container, and neither docker nor podman is on PATH. Install one, or set the mode to local.",
  );
}
