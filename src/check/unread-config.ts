import { apxFiles } from "../workspace/config/config.ts";
import type { Run } from "./start.ts";
import type { Subject } from "./subjects.ts";

/** One run reads one `apx.yaml`. The policy in another, nearer to an API, must not seem to have been met. */
export async function noteUnreadConfig(run: Run, subjects: readonly Subject[]): Promise<void> {
  if (run.configLocation.apx) return;
  const { tree, config } = run.head;
  const searched = new Set([config.apx.file, ...apxFiles(run.configLocation.folder)]);
  const nearer = new Set(subjects.flatMap(({ after }) => (after ? apxFiles(after.path) : [])));
  for (const file of nearer) {
    if (searched.has(file) || (await tree.kindOf(file).catch(() => undefined)) !== "file") continue;
    run.notices.add(
      `${file} was not read, so its policy and lifecycle were not applied. Run in its folder to apply them ` +
        "(`working-directory` in an action).",
    );
  }
}
