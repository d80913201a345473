import { constants } from "node:fs";
import { access, stat } from "node:fs/promises";
import { platform } from "node:os";
import { delimiter, resolve } from "node:path";
import type { Host } from "./host.ts";

export function executable(name: string): string {
  return platform() === "win32" ? `${name}.exe` : name;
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
