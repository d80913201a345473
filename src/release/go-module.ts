import { goModFileOf } from "../model/coordinates.ts";
import type { Config } from "../workspace/config/config.ts";
import { type Decision, isNew } from "./plan.ts";
import type { ReleaseRun } from "./start.ts";

export function targetsGo({ apx }: Config): boolean | undefined {
  return apx.values.language_targets?.go?.enabled;
}

export function goModText(module: string): string {
  return `module ${module}\n\ngo 1.21\n`;
}

export function noteMissingGoMods({ run, files }: ReleaseRun, decisions: readonly Decision[]): void {
  if (!targetsGo(run.head.config)) return;
  for (const { id, tag } of decisions.filter(isNew)) {
    const file = tag.includes("/") ? goModFileOf(id) : undefined;
    if (file && !files.has(file))
      run.notices.add(`Go cannot fetch ${tag}, as there is no ${file}. Add it before the next release.`);
  }
}
