import { homeOf } from "../../catalog/generate/home.ts";
import type { Api } from "../../check/api.ts";
import { everyApi } from "../../check/inventory.ts";
import type { Run, Side } from "../../check/start.ts";
import { tagFormatOf } from "../../check/tag-format.ts";
import type { Publisher } from "../../model/coordinates.ts";
import { StewardError } from "../../model/errors.ts";
import type { Release } from "../../model/release.ts";
import { CommitTree } from "../../workspace/commit-tree.ts";
import { loadConfig } from "../../workspace/config/config.ts";
import { isWithin } from "../../workspace/paths.ts";
import type { Project } from "../project.ts";
import { type Contract, contractOf, type Wanted } from "./api.ts";

async function publisherHere(run: Run): Promise<Publisher> {
  const { org, repo, import_root, source_repo } = await homeOf(run, run.git, {});
  if (org) return { org, repo, importRoot: import_root, sourceRepo: source_repo };
  throw new StewardError(
    "Its packages are named after your organisation, which is not known. Set `org` and `repo` in apx.yaml.",
  );
}

/** The APIs in the work tree, and the paths of those that have no id to be named by. */
export async function ownApis({ run, folder }: Project): Promise<{ wanted: Wanted[]; unnamed: string[] }> {
  const apis = (await everyApi(run, run.head)).filter(({ path }) => isWithin(path, folder));
  const wanted = apis.flatMap(({ id, ...api }): Wanted[] => {
    if (id === undefined) return [];
    const open = async (): Promise<Contract> =>
      contractOf({ run, side: run.head, publisher: await publisherHere(run) }, { ...api, id }, "own");
    return [{ id, format: api.format.name, open }];
  });
  return { wanted, unnamed: apis.flatMap(({ id, path }) => (id === undefined ? [path || "."] : [])) };
}

async function releasesOf(run: Run, api: Api): Promise<Release[]> {
  const format = await tagFormatOf(run, api, run.head);
  return (await run.releases()).releasesOf({ id: api.id, line: api.line, format });
}

/** The release that one of this repository's tags is. */
export async function releaseAt({ run }: Project, tag: string): Promise<Wanted | undefined> {
  for (const api of await everyApi(run, run.head)) {
    const { id } = api;
    const version = (await releasesOf(run, api)).find((release) => release.tag === tag)?.version;
    const commit = version && (await run.git?.commitOf(`refs/tags/${tag}`));
    if (id === undefined || !version || !commit) continue;
    return {
      id,
      format: api.format.name,
      version,
      open: () => releasedContract(run, { id, version, commit }),
    };
  }
  return undefined;
}

/** `coming` are the versions of releases that are about to be tagged with it, by id. */
export async function releasedContract(
  run: Run,
  { id, version, commit }: { id: string; version: string; commit: string },
  coming: ReadonlyMap<string, string> = new Map(),
): Promise<Contract> {
  const side = await sideAt(run, commit);
  const api = (await everyApi(run, side)).find((each) => each.id === id);
  if (!api) throw new StewardError(`The commit ${commit.slice(0, 7)} does not hold ${id}.`);
  const versionOf = async (other: Api): Promise<string> => {
    const latest = coming.get(other.id ?? "") ?? (await releasesOf(run, other)).at(-1)?.version;
    if (latest) return latest;
    throw new StewardError(
      `It imports ${other.id}, which has no release for its package to depend on. Release that first.`,
    );
  };
  return contractOf(
    { run, side, publisher: await publisherHere(run), versionOf },
    { ...api, id },
    "release",
    version,
  );
}

async function sideAt(run: Run, commit: string): Promise<Side> {
  const known = run.commits.get(commit);
  if (known || !run.git) return known ?? run.head;
  const tree = await CommitTree.open(run.git, commit);
  const side = { tree, config: await loadConfig(tree, run.configLocation) };
  run.commits.set(commit, side);
  return side;
}
