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
import { readTags } from "../../workspace/tags.ts";
import type { CatalogEntry } from "../catalog.ts";
import { Access, withoutCredentials } from "../remote/access.ts";
import type { Member } from "./members.ts";

/** The APIs that the tags of `api_sources` name, and those tags. A source that cannot be read is an error. */
export async function sourcedMembers(
  run: Run,
  indexOf: (tags: readonly Tag[]) => ReleaseIndex,
): Promise<{ members: Member[]; tags: Tag[] }> {
  const sources = run.head.config.apx.values.api_sources ?? [];
  const found = await Promise.all(
    sources.map(async ({ repo, import_mode = "preserve", path_map = {} }, position) => {
      const index = indexOf(await remoteTags(run, repo, position));
      const managed_repo = withoutCredentials(repo);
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
      return { members, tags: index.tags };
    }),
  );
  return { members: found.flatMap(({ members }) => members), tags: found.flatMap(({ tags }) => tags) };
}

export function isStillSourced({ head }: Run, { origin, managed_repo = "" }: CatalogEntry): boolean {
  const sources = head.config.apx.values.api_sources ?? [];
  return (
    origin === "sourced" &&
    sources.some(({ repo }) => repositoryAddress(repo) === repositoryAddress(managed_repo))
  );
}

/** `ls-remote` would give the names alone, and a deprecation is in a tag's message. */
async function remoteTags({ root, head, host }: Run, repo: string, position: number): Promise<Tag[]> {
  host.progress(`Reading the tags of ${withoutCredentials(repo)}`);
  const access = new Access(host.env);
  const url = /^(\.{0,2}\/|\w:[\\/])/.test(repo)
    ? path.resolve(root, head.config.apxFolder, repo)
    : access.gitUrl(repo);
  const folder = await fs.mkdtemp(path.join(os.tmpdir(), "api-steward-source-"));
  try {
    const git = new Git(folder, { ...access.gitEnv(url), GIT_DIR: folder });
    await git.run(["init", "--quiet", "--bare", "--template="]);
    await git.run(["config", "--", "remote.origin.url", url]);
    const flags = ["--quiet", "--depth=1", "--filter=tree:0", "--no-tags", "--no-auto-gc"];
    // With a depth, git takes a repository that has no tag for a failure.
    if ((await git.run(["ls-remote", "--tags", "--refs", "origin"])) === "") return [];
    await git.run(["fetch", ...flags, "origin", "refs/tags/*:refs/tags/*"]);
    return await readTags(git);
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
