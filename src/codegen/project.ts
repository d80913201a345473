import path from "node:path";
import type { Run } from "../check/start.ts";
import { Draft } from "../consumer/draft/draft.ts";
import { appendingLines } from "../consumer/draft/splice.ts";
import { writeEdits } from "../consumer/plan/apply.ts";
import type { Host } from "../workspace/host.ts";
import { folderOf, treePath } from "../workspace/paths.ts";
import { Lock } from "./tools/lock.ts";
import { Toolbox } from "./tools/toolbox.ts";

/** The folder for which code is generated. */
export interface Project {
  run: Run;
  host: Host;
  /** In the tree, and on disk. */
  folder: string;
  directory: string;
  lock: Lock;
  tools: Toolbox;
  warnings: Set<string>;
}

interface ProjectOptions {
  /** By default the nearest with `apx.yaml`, `apx.lock` or a manifest `api.yaml`, else the root. */
  folder?: string;
  toolsFolder?: string;
  offline?: boolean;
}

export async function openProject(run: Run, options: ProjectOptions = {}): Promise<Project> {
  const { host, head } = run;
  const folder = options.folder ?? (await nearestProject(run, run.configLocation.folder));
  const directory = path.join(run.root, folder);
  const lockFile = treePath(folder, "apx.lock");
  const lock = await Lock.read(lockFile, await head.tree.text(lockFile));
  const warnings = run.notices;
  const tools = new Toolbox({
    ...{ host, lock, config: head.config, project: directory, offline: options.offline },
    folder: path.resolve(directory, options.toolsFolder ?? (host.env.API_STEWARD_TOOLS || ".apx-tools")),
    warn: (message) => warnings.add(message),
  });
  return { run, host, folder, directory, lock, tools, warnings };
}

async function nearestProject(run: Run, folder: string): Promise<string> {
  const text = (name: string): Promise<string | undefined> => run.head.tree.text(treePath(folder, name));
  if (folder === "" || ((await text("apx.yaml")) ?? (await text("apx.lock"))) !== undefined) return folder;
  const { isApiManifest } = await import("../consumer/pins/api-yaml.ts");
  return isApiManifest((await text("api.yaml")) ?? "") ? folder : nearestProject(run, folderOf(folder));
}

/** Adds our two folders to `.gitignore`, unless git ignores them already. */
export async function ignoreGenerated({ run, folder }: Project): Promise<void> {
  const file = treePath(folder, ".gitignore");
  const draft = await Draft.open(run.head.tree);
  const lines = ((await draft.text(file)) ?? "")
    .split("\n")
    .map((line) => line.trim().replace(/^!?\/?|\/\**$/g, ""));
  const missing: string[] = [];
  for (const name of ["internal/gen", ".apx-tools"].filter((each) => !lines.includes(each))) {
    const question = ["check-ignore", "--quiet", "--no-index", "--", `./${treePath(folder, name)}/file`];
    if ((await run.git?.attempt(question)) === undefined) missing.push(`/${name}/`);
  }
  if (missing.length === 0) return;
  await draft.change(file, (text) => [appendingLines(text, missing.join("\n"))]);
  await writeEdits(run.root, draft.edits);
}
