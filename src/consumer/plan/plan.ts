import type { Lifecycle } from "../../model/lifecycle.ts";
import type { Draft, FileEdit } from "../draft/draft.ts";
import type { Refresh } from "../ecosystems/ecosystem.ts";
import { ecosystems } from "../ecosystems/registry.ts";
import type { Impact, Mention } from "../impact/impact.ts";

/** One API's part in a plan. It is plain data. */
export interface Step {
  kind: "add" | "update" | "upgrade";
  from?: { id: string; version?: string; lifecycle: Lifecycle; sunset?: string; note?: string };
  to: { id: string; version?: string; lifecycle: Lifecycle; sunset?: string };
  operationIds?: string[];
  /** The packages and import paths that have other names now. */
  renames: { ecosystem: string; from: string; to: string }[];
  /** The lines that still have an old name: documents, settings and generated code. */
  leftovers: (Mention & { isGenerated: boolean })[];
  /** Absent where the contracts were not asked for. */
  impact?: Impact;
}

/** What to write, and what to say of it. Lines are counted in the files as they will be. */
export interface Plan {
  steps: Step[];
  edits: FileEdit[];
  refresh: Refresh[];
  warnings: string[];
}

export async function finishPlan(draft: Draft, steps: Step[], warnings: readonly string[]): Promise<Plan> {
  const { edits } = draft;
  const refresh = new Map<string, Refresh>();
  for (const { file } of edits) {
    for (const ecosystem of ecosystems.filter(({ manifests }) => manifests?.test(file))) {
      for (const each of (await ecosystem.refresh?.(file, draft)) ?? []) refresh.set(each.lockFile, each);
    }
  }
  // A lock file that is plain text has its own line in the plan.
  for (const step of steps) step.leftovers = step.leftovers.filter(({ file }) => !refresh.has(file));
  return { steps, edits, refresh: [...refresh.values()], warnings: [...new Set(warnings)] };
}
