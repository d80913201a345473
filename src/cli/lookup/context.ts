import { type CatalogQuery, findCatalog, type FoundCatalog } from "../../catalog/find.ts";
import { createHost } from "../../host/node-host.ts";
import { createNetwork } from "../../host/node-network.ts";
import { StewardError } from "../../model/errors.ts";
import { Site } from "../../setup/site.ts";
import type { ApxConfig } from "../../workspace/config/apx-schema.ts";
import { apxFolderOf } from "../../workspace/config/config.ts";
import { FolderTree } from "../../workspace/folder-tree.ts";
import { remoteRepository } from "../../workspace/remote.ts";
import type { GlobalOptions } from "../program.ts";
import { createProgress } from "../progress.ts";

export interface CatalogOptions extends GlobalOptions {
  catalog?: string;
  refresh?: boolean;
  offline?: boolean;
}

/** Where a command that reads the catalog runs. */
export interface Context {
  today: string;
  site: Site;
  apx: ApxConfig;
  query: CatalogQuery;
}

export async function openContext(options: CatalogOptions): Promise<Context> {
  const host = createHost({ env: process.env });
  const site = new Site(
    { cwd: process.cwd(), configFile: options.config, settingsFile: options.settings },
    host,
  );
  await site.requireNamedFiles();
  if (options.catalog === "")
    throw new StewardError("--catalog is empty. Give a file or an address, or leave it out.");
  const apxFile = await site.apxFile();
  const apx = await site.apxValues(apxFile);
  const org = apx.org ?? (await remoteRepository(site.workspace.git))?.org;
  const query = {
    named: options.catalog,
    apx,
    // The user's own paths may lead anywhere, and are shown from where they stand.
    apxFolder: site.shown(apxFolderOf(apxFile)),
    files: { text: readText },
    mayLeaveRoot: true,
    owner: org === undefined ? undefined : { org, repo: apx.repo },
  };
  return { today: host.today, site, apx, query };
}

export function loadCatalog({ query }: Context, options: CatalogOptions): Promise<FoundCatalog> {
  const progress = createProgress(options);
  const network = createNetwork(process.env, { offline: options.offline, progress: progress.show });
  if (options.refresh && network.cache) network.cache.maxAgeSeconds = 0;
  return findCatalog(query, network).finally(progress.clear);
}

export async function readText(file: string): Promise<string | undefined> {
  const tree = new FolderTree("");
  if ((await tree.kindOf(file)) !== "folder") return tree.text(file);
  throw new StewardError("This is a folder. Name the catalog's file.", { file });
}
