import { isEnding } from "../model/lifecycle.ts";
import { treePath } from "../workspace/paths.ts";
import type { Run, Side } from "./start.ts";

/** An entry whose path is misspelt gives its lifecycle to nothing, and would go unnoticed. */
export async function noteStrayEntries({ head, notices }: Run, base: Side | undefined): Promise<void> {
  const { file, values } = head.config.settings;
  for (const { path, lifecycle } of values.apis ?? []) {
    // The entry of an API that has ended may outlive its files.
    if (path === undefined || isEnding(lifecycle)) continue;
    const exists = ({ tree }: Side): Promise<unknown> => tree.kindOf(treePath(path)).catch(() => "file");
    if ((await exists(head)) || (base && (await exists(base)))) continue;
    notices.add(`The entry for \`${path}\` in ${file} has no effect: there is no such file or folder.`);
  }
}
