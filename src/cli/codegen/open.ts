import path from "node:path";
import { startRun } from "../../check/start.ts";
import type { Wanted } from "../../codegen/apis/api.ts";
import { ownApis } from "../../codegen/apis/own.ts";
import { pinnedApis } from "../../codegen/apis/pinned.ts";
import { Upstream } from "../../codegen/apis/upstream.ts";
import { withScratch } from "../../codegen/files.ts";
import { openProject, type Project } from "../../codegen/project.ts";
import { isFileError } from "../../codegen/tools/toolbox.ts";
import type { Consumer } from "../../consumer/consumer.ts";
import { lostFiles } from "../../consumer/pins/lost.ts";
import { StewardError } from "../../model/errors.ts";
import { folderOf } from "../../workspace/paths.ts";
import type { CatalogOptions } from "../lookup/context.ts";

export interface ProjectOptions extends CatalogOptions {
  /** In the tree. By default, the project that the working directory is in. */
  folder?: string;
  output?: string;
  acceptMovedTags?: boolean;
}

export interface Opened {
  project: Project;
  /** Its own APIs, then its pins. */
  known: Wanted[];
  unnamed: string[];
}

export async function withProject<Result>(
  consumer: Consumer,
  options: ProjectOptions,
  work: (opened: Opened) => Promise<Result>,
): Promise<Result> {
  const { config: configFile, settings: settingsFile, offline, output, folder } = options;
  const run = await startRun(
    { command: "lint", cwd: process.cwd(), configFile, settingsFile },
    consumer.host,
  );
  const project = await openProject(run, { folder, offline, toolsFolder: output && path.resolve(output) });
  for (const { file, error } of await lostFiles(consumer.draft))
    if (folderOf(file) === project.folder) project.warnings.add(error.message);
  const { wanted, unnamed } = await ownApis(project);
  return withScratch((scratch) => {
    const pins = pinnedApis(
      project,
      consumer,
      new Upstream(project, consumer, scratch, options.acceptMovedTags),
    );
    return work({ project, known: [...wanted, ...pins], unnamed });
  }).catch((error: unknown) => {
    throw isFileError(error) ? new StewardError(`${error.message}. Mend that, and run again.`) : error;
  });
}
