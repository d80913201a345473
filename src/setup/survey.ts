import type { Api } from "../check/api.ts";
import { selectedApis } from "../check/discovery.ts";
import { startRun } from "../check/start.ts";
import { folderTarget } from "../check/targets.ts";
import { ConfigError, SchemaError } from "../model/errors.ts";
import type { ApxConfig } from "../workspace/config/apx-schema.ts";
import type { Host } from "../workspace/host.ts";
import type { Site } from "./site.ts";

/** What is there before `init` writes anything. */
export interface Survey {
  folder: string;
  apxFile: string;
  settingsFile: string;
  files: readonly string[];
  /** The `apx.yaml` at `apxFile`, where there is one. */
  apx?: ApxConfig;
  apis: readonly Api[];
  /** Why the configuration that is there cannot be read, and so `apis` is not known. */
  fault?: string;
}

export async function surveySite(site: Site, host: Host): Promise<Survey> {
  const { folder } = site;
  const [apxFile, settingsFile] = [await site.apxFile(), await site.settingsFile()];
  const ifThere = async (file: string): Promise<string | undefined> =>
    (await site.has(file)) ? site.absolute(file) : undefined;
  const named = { configFile: await ifThere(apxFile), settingsFile: await ifThere(settingsFile) };
  const known = { folder, apxFile, settingsFile, files: await site.workspace.tree.files(folder) };
  try {
    const run = await startRun({ command: "lint", cwd: site.request.cwd, ...named }, host);
    const apx = named.configFile === undefined ? undefined : run.head.config.apx.values;
    return { ...known, apx, apis: await selectedApis(run, run.head, [folderTarget(folder)]) };
  } catch (error) {
    if (!(error instanceof ConfigError || error instanceof SchemaError)) throw error;
    return { ...known, apx: named.configFile === undefined ? undefined : {}, apis: [], fault: error.message };
  }
}
