import fs from "node:fs/promises";
import os from "node:os";
import path from "node:path";
import type { ListedApi } from "../../catalog/find.ts";
import { Access, withoutCredentials } from "../../catalog/remote/access.ts";
import { StewardError } from "../../model/errors.ts";
import { sha256 } from "../../model/hash.ts";
import { CommitTree } from "../../workspace/commit-tree.ts";
import { withGitConfig } from "../../workspace/git-config.ts";
import { Git } from "../../workspace/git.ts";
import type { Network } from "../../workspace/network.ts";
import { folderOf } from "../../workspace/paths.ts";
import { writeFileAtomically } from "../../workspace/write.ts";

export interface ReleaseName {
  /** `owner/name`, `host/owner/name`, or an address that git can fetch. */
  repo: string;
  /** The names that the tag may have. The first that exists counts. */
  tags: string[];
}

interface FetchedRelease {
  tag: string;
  commit: string;
  /** The commit that the tag named when it was first fetched, where that was another. */
  movedFrom?: string;
  /** Takes the commit that the tag names now for the one that it has always named. */
  accept(): Promise<void>;
  /** The whole repository at the tag, since schemas import and refer to files outside their folder. */
  tree: CommitTree;
  /** Removes what was fetched, where there is no cache to keep it in. */
  close(): Promise<void>;
}

/** `ref` is what a lock file says, which may be the whole tag. */
export function releaseName({ entry, publisher }: ListedApi, version: string, ref?: string): ReleaseName {
  const custom = entry.tag_format
    ?.replaceAll("{subdir}", entry.id)
    .replace(/(v?)\{version\}/, (_, v: string) => `${v}${version.slice(1)}`);
  const own = [custom, custom?.replace(version.slice(1), version), ref?.includes("/") ? ref : undefined];
  // In a repository of many APIs, a bare version is some other thing's tag.
  const bare = entry.origin === undefined ? [] : [version];
  const tags = [
    ...own.filter((tag) => tag !== undefined),
    `${entry.id}/${version}`,
    `${folderOf(entry.id)}/${version}`,
    ...bare,
  ];
  return { repo: publisher.sourceRepo ?? `${publisher.org}/${publisher.repo}`, tags };
}

/**
 * Fetches one commit with no history, into a cache that has a repository for each commit, so that runs side by
 * side never meet. Unless offline, the server is asked every time: access may have ended, or the tag moved.
 */
export async function fetchRelease({ repo, tags }: ReleaseName, network: Network): Promise<FetchedRelease> {
  const access = new Access(network.env);
  const url = access.gitUrl(repo);
  const name = withoutCredentials(url);
  const address = URL.parse(url.replace(/^([\w.-]+@[\w.-]+):/, "ssh://$1/"));
  if (!address || !/^(https?|ssh|file):$/.test(address.protocol) || !network.allows(address)) {
    throw new StewardError(`Fetching from ${name} is not allowed.`);
  }
  const root = network.cache
    ? path.join(network.cache.folder, "sources", sha256(url))
    : await fs.mkdtemp(path.join(os.tmpdir(), "api-steward-release-"));
  const close = async (): Promise<void> =>
    network.cache ? undefined : fs.rm(root, { recursive: true, force: true });
  // A redirect would lead to a host that nobody was asked about.
  const env = withGitConfig(access.gitEnv(url), { "http.followRedirects": "false" });
  const gitIn = (folder: string): Git => new Git(root, { ...env, GIT_DIR: folder });
  const recordOf = (tag: string): string => path.join(root, `tag-${sha256(tag)}`);
  const recorded = (tag: string): Promise<string | undefined> =>
    fs.readFile(recordOf(tag), "utf8").catch(() => undefined);
  try {
    await fs.mkdir(root, { recursive: true, mode: 0o700 });
    network.progress(`Fetching ${tags[0]} from ${name}`);
    const commits = await (network.offline
      ? Promise.all(tags.map(recorded))
      : remoteCommits(gitIn(root), url, tags));
    const index = commits.findIndex(Boolean);
    const [tag, commit] = [tags[index], commits[index]];
    if (!tag || !commit) {
      throw new StewardError(
        `${network.offline ? "The cache" : "It"} has no tag ${[...new Set(tags)].join(" or ")}.`,
      );
    }
    const folder = path.join(root, commit);
    if ((await gitIn(folder).commitOf(commit)) === undefined) {
      if (network.offline) throw new StewardError("The cache no longer has it.");
      await download(gitIn, folder, url, tag);
    }
    const first = await recorded(tag);
    const accept = (): Promise<void> => writeFileAtomically(recordOf(tag), commit);
    if (first === undefined) await accept();
    const tree = await CommitTree.open(gitIn(folder), commit);
    return { tag, commit, movedFrom: first === commit ? undefined : first, accept, tree, close };
  } catch (error) {
    await close();
    if (!(error instanceof StewardError || (error instanceof Error && "code" in error))) throw error;
    const advice = error.message.startsWith("git ") ? ` ${access.tokenAdvice(url)}` : "";
    throw new StewardError(
      withoutCredentials(`Could not fetch from ${name}. ${error.message.replace(/\s+/g, " ")}`) + advice,
    );
  }
}

async function remoteCommits(
  git: Git,
  url: string,
  tags: readonly string[],
): Promise<(string | undefined)[]> {
  const refs = tags.flatMap((tag) => [`refs/tags/${tag}`, `refs/tags/${tag}^{}`]);
  const lines = (await git.run(["ls-remote", "--tags", "--", url, ...refs])).split("\n");
  const commits = new Map(lines.map((line) => line.split("\t").reverse() as [string, string]));
  return tags.map((tag) => commits.get(`refs/tags/${tag}^{}`) ?? commits.get(`refs/tags/${tag}`));
}

async function download(
  gitIn: (folder: string) => Git,
  folder: string,
  url: string,
  tag: string,
): Promise<void> {
  const draft = await fs.mkdtemp(`${folder}-`);
  try {
    const git = gitIn(draft);
    await git.run(["init", "--quiet", "--bare", "--template="]);
    const flags = ["--quiet", "--depth=1", "--no-tags", "--no-auto-gc", "--no-write-fetch-head"];
    await git.run(["fetch", ...flags, "--", url, `refs/tags/${tag}:refs/tags/release`]);
    // Where another run was faster, its copy serves as well. A damaged one makes way.
    if ((await gitIn(folder).commitOf(path.basename(folder))) !== undefined) return;
    await fs.rm(folder, { recursive: true, force: true });
    await fs.rename(draft, folder).catch(() => undefined);
  } finally {
    await fs.rm(draft, { recursive: true, force: true });
  }
}
