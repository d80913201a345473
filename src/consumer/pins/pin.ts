import { compareVersions } from "../versions.ts";

/** One place where a repository says that it uses an API. */
export interface PinUse {
  source: "apx.lock" | "apx.yaml" | "api.yaml" | "package";
  file: string;
  line: number;
  /** With its `v`. Absent where it floats, as `latest` does. */
  version?: string;
  /** What it is deliberately taken from instead. It is never moved. */
  override?: string;
  /** The lock's `repo` and `ref`. */
  repo?: string;
  ref?: string;
  operationIds?: string[];
}

/** All uses of one API, in however many modules. They move together. */
export interface Pin {
  /** An API id, or a URN with its version. */
  id: string;
  /** The lowest that is in use. */
  version?: string;
  /** Absent where any use takes the whole API. */
  operationIds?: string[];
  isOverridden: boolean;
  uses: PinUse[];
}

export type FoundUse = PinUse & { id: string };

export function groupUses(found: readonly FoundUse[]): Pin[] {
  const byId = new Map<string, PinUse[]>();
  for (const { id, ...use } of found) byId.set(id, [...(byId.get(id) ?? []), use]);
  return [...byId]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([id, uses]) => {
      const live = uses.filter(({ override }) => override === undefined);
      const [version] = live.flatMap((use) => use.version ?? []).sort(compareVersions);
      const isNarrowed = uses.every((use) => use.operationIds?.length);
      const operationIds = isNarrowed
        ? [...new Set(uses.flatMap((use) => use.operationIds ?? []))]
        : undefined;
      return { id, version, operationIds, isOverridden: live.length === 0, uses };
    });
}
