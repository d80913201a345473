import { sourceOf } from "../convert/plan.ts";
import type { Project } from "../idl/project.ts";
import { targetsNamed } from "../idl/targets/registry.ts";
import { StewardError } from "../model/errors.ts";
import { leavesRoot } from "../workspace/paths.ts";
import type { Tree } from "../workspace/tree.ts";

/** What is wrong with an entry of `generated:`, which would otherwise switch its check off without a word. */
export async function faultOfEntry(
  tree: Tree,
  project: Project,
  index: number,
): Promise<{ key: string; message: string } | undefined> {
  const fault = (key: string, reason: string): { key: string; message: string } => ({
    key,
    message: `\`generated[${index}].${key}\`: ${reason}`,
  });
  if (leavesRoot(project.output ?? ""))
    return fault("output", "It is outside the repository. Name a folder within.");
  for (const [key, attempt] of [
    ["source", () => sourceOf(tree, project)],
    ["to", () => targetsNamed(project.to ?? [])],
  ] as const) {
    try {
      await attempt();
    } catch (error) {
      if (error instanceof StewardError) return fault(key, error.reason);
      throw error;
    }
  }
  return undefined;
}
