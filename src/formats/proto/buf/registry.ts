import { isObject } from "../../../model/json.ts";
import { BufFile } from "../sources/buf-file.ts";
import { lockFileOf } from "../sources/homes.ts";
import type { Unit } from "../sources/sources.ts";

/** The buf.yaml and buf.lock that give one module the dependencies that a unit's workspace has locked. */
export interface LockedDependencies {
  /** The user's buf.lock. */
  file: string;
  config: { version: unknown; deps: string[] };
  lock: object;
}

export async function lockedDependencies({ tree, home }: Unit): Promise<LockedDependencies | undefined> {
  if (!home.module) return undefined;
  // A module of the workspace stands in for its published self.
  const taken = new Set(home.workspace.map((module) => module.name));
  const names: string[] = [];
  const deps: unknown[] = [];
  let first: BufFile | undefined;
  for (const file of new Set([home.module, ...home.workspace].map(lockFileOf))) {
    const lock = await BufFile.read(tree, file);
    for (const entry of lock.list("deps", lock.content.deps).filter(isObject)) {
      const name = String(entry.name ?? [entry.remote, entry.owner, entry.repository].join("/"));
      if (taken.has(name)) continue;
      taken.add(name);
      names.push(name);
      deps.push(entry);
      first ??= lock;
    }
  }
  if (!first) return undefined;
  const version = first.content.version ?? "v1";
  return { file: first.file, config: { version, deps: names }, lock: { version, deps } };
}
