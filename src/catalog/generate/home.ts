import path from "node:path";
import type { Run } from "../../check/start.ts";
import type { Git } from "../../workspace/git.ts";
import { remoteRepository } from "../../workspace/remote.ts";
import type { Catalog, CatalogHome } from "../catalog.ts";

/** Whose catalog it is. The file's own answer comes before the remote's, so that a fork or a mirror gives no diff. */
export async function homeOf(
  run: Run,
  git: Git | undefined,
  named: { org?: string; repo?: string },
  listed?: Catalog,
): Promise<CatalogHome> {
  const apx = run.head.config.apx.values;
  const statedOrg = named.org || apx.org || listed?.org || undefined;
  const statedRepo = named.repo || apx.repo || listed?.repo || undefined;
  const origin = statedOrg && statedRepo ? undefined : await remoteRepository(git);
  const org = statedOrg ?? origin?.org ?? "";
  const repo = statedRepo ?? origin?.repo ?? path.basename(run.root);
  const address = apx.source?.repo ?? listed?.source_repo ?? (statedOrg ? undefined : origin?.address);
  return {
    version: 1,
    org,
    repo,
    import_root: apx.org === undefined ? (apx.import_root ?? listed?.import_root) : apx.import_root,
    source_repo: address === `github.com/${org}/${repo}` ? undefined : address,
    generated_by: "api-steward",
  };
}
