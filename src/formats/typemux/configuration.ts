import type { Project } from "../../idl/project.ts";
import { configNames } from "../../idl/typemux/names.ts";
import { StewardError } from "../../model/errors.ts";
import { folderOf, treePath } from "../../workspace/paths.ts";
import type { Tree } from "../../workspace/tree.ts";

interface Configuration {
  file?: string;
  project?: Project;
  /** Why the file cannot be read, and so cannot say whose it is. */
  fault?: StewardError;
}

/** The nearest `typemux.config.yaml`, beside a schema or above it, that has it as its input. */
export async function configurationOf(tree: Tree, path: string): Promise<Configuration> {
  for (let folder = folderOf(path); ; folder = folderOf(folder)) {
    for (const file of configNames.map((name) => treePath(folder, name))) {
      try {
        if (!(await tree.read(file))) continue;
        const project = await (await import("../../idl/typemux/config.ts")).readTypeMuxConfig(tree, file);
        if (project.source === path) return { file, project };
      } catch (error) {
        if (!(error instanceof StewardError)) throw error;
        return { file, fault: error };
      }
    }
    if (folder === "") return {};
  }
}
