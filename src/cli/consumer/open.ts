import path from "node:path";
import { namedFile } from "../../check/start.ts";
import { type Consumer, openConsumer } from "../../consumer/consumer.ts";
import { createHost } from "../../host/node-host.ts";
import { createNetwork } from "../../host/node-network.ts";
import { StewardError } from "../../model/errors.ts";
import { FolderTree } from "../../workspace/folder-tree.ts";
import { relativeTreePath } from "../../workspace/paths.ts";
import { remoteRepository } from "../../workspace/remote.ts";
import { openWorkspace, realLocation } from "../../workspace/workspace.ts";
import type { CatalogOptions } from "../lookup/context.ts";
import { createProgress } from "../progress.ts";

/** Runs `work` on the repository that the working directory is in. */
export async function withConsumer<Result>(
  options: CatalogOptions,
  work: (consumer: Consumer, root: string) => Promise<Result>,
): Promise<Result> {
  if (options.catalog === "")
    throw new StewardError("--catalog is empty. Give a file or an address, or leave it out.");
  const [cwd, { env }] = [realLocation(process.cwd()), process];
  const progress = createProgress(options);
  const network = createNetwork(env, { offline: options.offline, progress: progress.show });
  // A deprecation of a minute ago counts, and asking costs one conditional request.
  if (network.cache) network.cache.maxAgeSeconds = 0;
  const workspace = openWorkspace(cwd, env);
  const { root, tree, git } = workspace;
  const disk = new FolderTree(root);
  const inTree = (place: string): string => relativeTreePath(root, path.resolve(cwd, place));
  const request = {
    tree,
    location: {
      folder: inTree(""),
      settings: await namedFile(options.settings, cwd, workspace),
      apx: await namedFile(options.config, cwd, workspace),
    },
    catalog:
      options.catalog &&
      (/^[a-z][a-z+]+:\/\//i.test(options.catalog) ? options.catalog : inTree(options.catalog) || "."),
    // The user's own paths may lead anywhere.
    disk: { text: (file: string) => disk.text(relativeTreePath(root, path.resolve(root, file))) },
    owner: (await remoteRepository(git))?.org,
  };
  try {
    return await work(
      await openConsumer(request, createHost({ env, progress: progress.show }), network),
      root,
    );
  } finally {
    progress.clear();
  }
}
