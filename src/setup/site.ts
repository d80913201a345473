import path from "node:path";
import { asConfigError, ConfigError } from "../model/errors.ts";
import type { ApxConfig } from "../workspace/config/apx-schema.ts";
import { apxFiles, settingsFiles } from "../workspace/config/config.ts";
import type { Host } from "../workspace/host.ts";
import { FolderTree } from "../workspace/folder-tree.ts";
import { leavesRoot, relativeTreePath } from "../workspace/paths.ts";
import type { Tree } from "../workspace/tree.ts";
import { openWorkspace, realLocation, type Workspace } from "../workspace/workspace.ts";

/** Where a set-up command runs, and the files that the user named. */
interface SetupRequest {
  cwd: string;
  configFile?: string;
  settingsFile?: string;
}

/** The workspace of a set-up command. Its paths are relative to the root, and named files may lie outside. */
export class Site {
  readonly request: SetupRequest;
  readonly workspace: Workspace;
  /** The working directory. */
  readonly folder: string;

  constructor(request: SetupRequest, host: Host) {
    this.request = request;
    this.workspace = openWorkspace(request.cwd, host.env);
    this.folder = this.pathOf(".");
  }

  /** Of a path as the user wrote it. */
  pathOf(name: string): string {
    return relativeTreePath(this.workspace.root, realLocation(path.resolve(this.request.cwd, name)));
  }

  absolute(file: string): string {
    return path.resolve(this.workspace.root, file);
  }

  /** As seen from the working directory. */
  shown(file: string): string {
    return relativeTreePath(this.absolute(this.folder), this.absolute(file)) || ".";
  }

  async has(file: string): Promise<boolean> {
    const [tree, inTree] = this.#treeOf(file);
    return (await tree.read(inTree)) !== undefined;
  }

  /** Of a file of configuration, so a damaged one is invalid. */
  async text(file: string): Promise<string> {
    const [tree, inTree] = this.#treeOf(file);
    return (await tree.text(inTree).catch(asConfigError)) ?? "";
  }

  /** For the commands that only read the configuration. */
  async requireNamedFiles(): Promise<void> {
    for (const file of [this.request.configFile, this.request.settingsFile]) {
      if (file !== undefined && !(await this.has(this.pathOf(file))))
        throw new ConfigError("No such file. Correct the path, or leave it out.", { file });
    }
  }

  /** The values of an `apx.yaml`, or none where there is no such file. */
  async apxValues(file: string): Promise<ApxConfig> {
    if (!(await this.has(file))) return {};
    const { readConfigFile } = await import("../workspace/config/validate.ts");
    const { apxSchema } = await import("../workspace/config/apx-schema.ts");
    return (await readConfigFile(file, await this.text(file), apxSchema)).values;
  }

  /** Where a new `apx.yaml` goes. */
  newApxFile(): string {
    return this.pathOf(this.request.configFile ?? "apx.yaml");
  }

  /** The `apx.yaml` that commands read here, or where a new one goes. */
  async apxFile(): Promise<string> {
    if (this.request.configFile !== undefined) return this.newApxFile();
    return (await this.#firstOf(apxFiles(this.folder))) ?? this.newApxFile();
  }

  async settingsFile(): Promise<string> {
    const { settingsFile } = this.request;
    if (settingsFile !== undefined) return this.pathOf(settingsFile);
    return (await this.#firstOf(settingsFiles)) ?? settingsFiles[0] ?? "";
  }

  #treeOf(file: string): [Tree, string] {
    if (!leavesRoot(file)) return [this.workspace.tree, file];
    const absolute = this.absolute(file);
    return [new FolderTree(path.dirname(absolute)), path.basename(absolute)];
  }

  async #firstOf(files: readonly string[]): Promise<string | undefined> {
    for (const file of files) if (await this.has(file)) return file;
    return undefined;
  }
}
