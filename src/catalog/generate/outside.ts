import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import type { Run } from "../../check/start.ts";
import { lineOfId } from "../../model/api-id.ts";
import { repositoryAddress } from "../../model/coordinates.ts";
import { StewardError } from "../../model/errors.ts";
import type { ReleaseIndex } from "../../model/release-index.ts";
import type { Tag } from "../../model/release.ts";
import { Git } from "../../workspace/git.ts";
import type { CatalogEntry } from "../catalog.ts";
import { Access, withoutCredentials } from "../remote/access.ts";
import type { Member } from "./members.ts";
import { fetchSource, withDescriptions } from "./source-clone.ts";

/** The APIs that the tags of `api_sources` name, and those tags. A source that cannot be read is an error. */
export async function sourcedMembers(
  run: Run,
  indexOf: (tags: readonly Tag[]) => ReleaseIndex,
): Promise<{ members: Member[]; tags: Tag[] }> {
  const sources = run.head.config.apx.values.api_sources ?? [];
  const found = await Promise.all(
    sources.map(({ repo, import_mode = "preserve", path_map = {} }, position) =>
      withSource(run, repo, position, async (git, url) => {
        const { tags, head } = await fetchSource(git, url);
        const index = indexOf(tags);
        const managed_repo = managedRepoOf(run, repo);
        if (index.ids().length === 0)
          run.notices.add(`${managed_repo} has no release tag, such as proto/payments/ledger/v1/v1.0.0.`);
        const members = index.ids().map((id): Member => ({
          id,
          line: lineOfId(id),
          sources: [],
          releases: index.releasesOf({ id }),
          path: path_map[id] ?? id,
          provenance: { origin: "sourced", managed_repo, import_mode },
        }));
        const warn = (problem: string): void =>
          void run.notices.add(`The APIs of ${managed_repo} get no owners from it. ${problem}`);
        return { members: head ? await withDescriptions(git, head, members, warn) : members, tags };
      }),
    ),
  );
  return { members: found.flatMap(({ members }) => members), tags: found.flatMap(({ tags }) => tags) };
}

/** `owner/name` gets its host, without which it would start no Go path and no link. */
function managedRepoOf({ host }: Run, repo: string): string {
  return /^[\w-]+\/[^/]+\/?$/.test(repo)
    ? `${new Access(host.env).server.host}/${repo}`
    : withoutCredentials(repo);
}

export function isStillSourced(run: Run, { origin, managed_repo = "" }: CatalogEntry): boolean {
  const addressOf = (repo: string): string => repositoryAddress(managedRepoOf(run, repo));
  const sources = run.head.config.apx.values.api_sources ?? [];
  return origin === "sourced" && sources.some(({ repo }) => addressOf(repo) === addressOf(managed_repo));
}

/** Gives `work` a git in an empty folder, with the source's credentials. */
async function withSource<Result>(
  { root, head, host }: Run,
  repo: string,
  position: number,
  work: (git: Git, url: string) => Promise<Result>,
): Promise<Result> {
  host.progress(`Reading the tags of ${withoutCredentials(repo)}`);
  const access = new Access(host.env);
  const url = /^(\.{0,2}\/|\w:[\\/])/.test(repo)
    ? path.resolve(root, head.config.apxFolder, repo)
    : access.gitUrl(repo);
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), "api-steward-source-"));
  try {
    return await work(new Git(folder, { ...access.gitEnv(url), GIT_DIR: folder }), url);
  } catch (error) {
    if (!(error instanceof StewardError)) throw error;
    const { apx } = head.config;
    throw new StewardError(
      withoutCredentials(
        `The tags of ${repo} could not be read (${error.message.replace(/\s+/g, " ")}), so the catalog was left alone.`,
      ) + ` Check the address. ${access.tokenAdvice(url)}`,
      { file: apx.file, line: apx.lineOf(`/api_sources/${position}`) },
    );
  } finally {
    await fs.rm(folder, { recursive: true, force: true });
  }
}

export function externalMembers({ head }: Run): Member[] {
  return (head.config.apx.values.external_apis ?? []).map((external) => {
    const { id, managed_repo, upstream_repo, upstream_path, description, owners, tags } = external;
    const { origin = "external", import_mode = "preserve" } = external;
    const version = external.version?.replace(/^(?=\d)/, "v");
    const where = { origin, managed_repo, upstream_repo, upstream_path, import_mode };
    return {
      id,
      line: lineOfId(id),
      sources: [],
      releases: [],
      path: external.managed_path ?? id,
      provenance: { ...where, description, owners, tags, version },
    };
  });
}
