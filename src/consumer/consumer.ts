import { type Config, type ConfigLocation, loadConfig } from "../workspace/config/config.ts";
import type { Host } from "../workspace/host.ts";
import type { Network } from "../workspace/network.ts";
import type { Tree } from "../workspace/tree.ts";
import { Draft } from "./draft/draft.ts";
import { type PinFiles, readPinFiles } from "./pins/files.ts";

export interface ConsumerRequest {
  /** The work tree, or a commit. */
  tree: Tree;
  /** Where the user stands, and the files that they named. By default the root. */
  location?: ConfigLocation;
  /** A catalog or an API Repository, in place of those that the repository names. */
  catalog?: string;
  /** For a user at their own machine, whose paths to catalogs may lead out of the tree. */
  disk?: Pick<Tree, "text">;
  /** Whose catalogs to look for where nothing in the tree names any. */
  owner?: string;
}

/** A repository that uses APIs. */
export interface Consumer extends Pick<ConsumerRequest, "tree" | "catalog" | "owner"> {
  host: Host;
  network: Network;
  files: Pick<Tree, "text">;
  folder: string;
  config: Config;
  /** For reading. Each plan edits a draft of its own. */
  draft: Draft;
  pinFiles: PinFiles;
}

/** Reads the files of pins, and asks nobody anything. */
export async function openConsumer(
  request: ConsumerRequest,
  host: Host,
  network: Network,
): Promise<Consumer> {
  const { tree, owner, location = { folder: "" }, disk: files = tree } = request;
  const [config, draft] = await Promise.all([loadConfig(tree, location), Draft.open(tree)]);
  const catalog = request.catalog ?? config.settings.values.upgrades?.catalog;
  const pinFiles = await readPinFiles(draft, config.apx.file);
  return { tree, catalog, owner, host, network, files, folder: location.folder, config, draft, pinFiles };
}
