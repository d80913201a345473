import fs from "node:fs";
import path from "node:path";
import { namedFile } from "../../check/start.ts";
import { type Consumer, openConsumer } from "../../consumer/consumer.ts";
import { type LookUp, lookUp } from "../../consumer/upstream/look-up.ts";
import { createHost } from "../../host/node-host.ts";
import { createNetwork } from "../../host/node-network.ts";
import { StewardError } from "../../model/errors.ts";
import { FolderTree } from "../../workspace/folder-tree.ts";
import { withGitConfig } from "../../workspace/git-config.ts";
import type { Host } from "../../workspace/host.ts";
import { MemoryTree } from "../../workspace/memory-tree.ts";
import type { Network } from "../../workspace/network.ts";
import { folderOf, leavesRoot, relativeTreePath } from "../../workspace/paths.ts";
import { remoteRepository } from "../../workspace/remote.ts";
import type { Tree } from "../../workspace/tree.ts";
import { openWorkspace, realLocation, type Workspace } from "../../workspace/workspace.ts";
import type { CatalogOptions } from "../lookup/context.ts";

/** All that the tools can reach. Nothing is kept between calls, as the user edits meanwhile. */
export class Session {
  readonly cwd: string;
  readonly options: CatalogOptions;

  constructor(folder: string | undefined, options: CatalogOptions) {
    this.cwd = realLocation(path.resolve(folder ?? ""));
    this.options = options;
    if (!fs.statSync(this.cwd, { throwIfNoEntry: false })?.isDirectory())
      throw new StewardError(`${folder} is no folder. Name one of the repository's, or leave it out.`);
    if (options.catalog === "")
      throw new StewardError("--catalog is empty. Give a file or an address, or leave it out.");
  }

  readonly log = (message: string): void => {
    if (this.options.verbose) process.stderr.write(`${message}\n`);
  };

  /** A repository's rulesets and plugins could read and write anything, and its remote `$ref`s lead anywhere. */
  host(): Host {
    // `git diff` would otherwise write the index anew.
    const env = withGitConfig(process.env, { "diff.autoRefreshIndex": "false" });
    return { ...createHost({ env, progress: this.log }), runsRepositoryCode: false, allowHosts: [] };
  }

  network(): Network {
    return createNetwork(process.env, { offline: this.options.offline, progress: this.log });
  }

  /** A folder that is no repository has no edge to keep to. */
  repository(): Workspace {
    const workspace = openWorkspace(this.cwd, this.host().env);
    if (workspace.git) return workspace;
    throw new StewardError(
      `${this.cwd} is in no git repository. Start the server as \`api-steward mcp <folder>\`.`,
    );
  }

  /** Refuses a path that leads out of the repository. */
  requireInside(place: string): void {
    const { root } = this.repository();
    const absolute = path.resolve(this.cwd, place);
    const real = fs.existsSync(absolute) ? fs.realpathSync.native(absolute) : realLocation(absolute);
    const inside = relativeTreePath(root, real);
    if (leavesRoot(inside) || /(^|\/)\.git(\/|$)/i.test(inside))
      throw new StewardError(`"${place}" is outside the repository's files, and is not read.`);
  }

  /** Outside a repository, it is one with no files. */
  async consumer(): Promise<Consumer> {
    const { cwd, options } = this;
    const host = this.host();
    const workspace = openWorkspace(cwd, host.env);
    const { root, git } = workspace;
    const tree = git ? workspace.tree : new MemoryTree(new Map());
    const isPath = options.catalog !== undefined && !/^[a-z][a-z+]+:\/\//i.test(options.catalog);
    const catalog = isPath
      ? relativeTreePath(root, path.resolve(cwd, options.catalog ?? "")) || "."
      : options.catalog;
    const location = {
      folder: relativeTreePath(root, cwd),
      settings: await namedFile(options.settings, cwd, workspace),
      apx: await namedFile(options.config, cwd, workspace),
    };
    const disk = catalog && isPath ? withNamed(tree, root, catalog) : undefined;
    return openConsumer(
      { tree, location, catalog, disk, owner: (await remoteRepository(git))?.org },
      host,
      this.network(),
    );
  }

  /** The catalogs, and the API Repositories that the repository names. */
  async upstream(): Promise<LookUp & { consumer: Consumer }> {
    const consumer = await this.consumer();
    const { apx, apiYamls } = consumer.pinFiles;
    const hasRepositories = apiYamls.some(({ repositories }) => repositories.length > 0);
    const urns = apiYamls.length > 0 || consumer.catalog !== undefined;
    const catalog = hasRepositories && apx.length === 0 ? "configured" : "required";
    return { ...(await lookUp(consumer, { catalog, urns })), consumer };
  }
}

/** The tree, and the folder of the catalog that the user named, where an API Repository has its contracts too. */
function withNamed(tree: Tree, root: string, named: string): Pick<Tree, "text"> {
  const folder = /\.(json|ya?ml)$/i.test(named) ? folderOf(named) : named;
  const isNamed = (file: string): boolean => {
    const absolute = path.resolve(root, file);
    return !leavesRoot(relativeTreePath(path.resolve(root, folder), absolute));
  };
  return {
    text: (file) =>
      isNamed(file)
        ? new FolderTree(root).text(relativeTreePath(root, path.resolve(root, file)))
        : tree.text(file),
  };
}
