import { hasUpgradeSettings, hasPins } from "../../consumer/opt-in.ts";
import { unifiedDiff } from "../../workspace/diff.ts";
import { decodeText } from "../../workspace/text.ts";
import type { Site } from "../site.ts";
import { decide, type Decision, type Flags } from "./choices.ts";
import { stamped, stampOf } from "./stamp.ts";
import { consumerTemplate, packagesTemplate, render, templates } from "./templates.ts";

export interface WorkflowPlan {
  /** From the repository's root. */
  file: string;
  /** `removed`: sync wrote it for another kind of repository. `kept`: it differs, and only `force` replaces it. */
  status: "created" | "updated" | "unchanged" | "removed" | "kept";
  /** Why it takes `force`. */
  conflict?: "foreign" | "edited";
  /** Unified, from what is there to what sync would write. */
  diff: string;
  /** What to write. */
  content?: string;
}

export interface SyncRequest extends Flags {
  force?: boolean;
  readTemplate(name: string): Promise<string>;
}

const pathOf = (name: string): string => `.github/workflows/${name}`;

/** What would bring a repository's workflows up to date. Nothing is written. */
export async function planWorkflows(
  site: Site,
  request: SyncRequest,
): Promise<Decision & { files: WorkflowPlan[] }> {
  const present = new Map<string, Buffer>();
  for (const name of Object.keys(templates)) {
    const bytes = await site.workspace.tree.read(pathOf(name));
    if (bytes) present.set(name, bytes);
  }
  const texts = new Map([...present].map(([name, bytes]) => [name, decodeText(bytes)]));
  const decision = await decide(site, request, texts);
  const { choices, branch, warnings } = decision;

  const files: WorkflowPlan[] = [];
  for (const [name, kinds] of Object.entries(templates)) {
    const [file, old] = [pathOf(name), texts.get(name)];
    const stamp = old === undefined ? undefined : stampOf(old);
    if (!kinds.includes(choices.kind)) {
      if (stamp?.isEdited)
        warnings.push(
          `${file} is for another kind of repository, and was edited. Delete it if it is not needed.`,
        );
      else if (stamp) files.push({ file, status: "removed", diff: unifiedDiff(file, old, undefined) });
      continue;
    }
    if (name === consumerTemplate && !stamp && !(await isConsumer(site))) continue;
    if (name === packagesTemplate && !stamp && !(await publishesPackages(site, choices.config))) continue;
    const text = stamped(render(await request.readTemplate(name), choices, branch), choices);
    if (old?.trimEnd() === text.trimEnd()) {
      files.push({ file, status: "unchanged", diff: "" });
      continue;
    }
    const diff = unifiedDiff(file, old, text);
    const conflict =
      old === undefined ? undefined : !stamp ? "foreign" : stamp.isEdited ? "edited" : undefined;
    const content = present.get(name)?.includes("\r") ? text.replaceAll("\n", "\r\n") : text;
    if (conflict && !request.force) files.push({ file, status: "kept", conflict, diff });
    else files.push({ file, status: old === undefined ? "created" : "updated", conflict, diff, content });
  }
  return { ...decision, files };
}

async function isConsumer(site: Site): Promise<boolean> {
  return hasUpgradeSettings(await site.text(await site.settingsFile())) || hasPins(site.workspace.tree);
}

async function publishesPackages(site: Site, config = "apx.yaml"): Promise<boolean> {
  const { language_targets: targets = {} } = await site.apxValues(config);
  return ["python", "java", "typescript"].some((language) => targets[language]?.enabled);
}
