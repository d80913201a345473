import { formats } from "../../formats/registry.ts";
import { SchemaError } from "../../model/errors.ts";
import type { Tag } from "../../model/release.ts";
import { CommitTree } from "../../workspace/commit-tree.ts";
import type { Git } from "../../workspace/git.ts";
import { isWithin, treePath } from "../../workspace/paths.ts";
import { readTags } from "../../workspace/tags.ts";
import { codeOwnersFiles, readCodeOwners } from "./codeowners.ts";
import { describe } from "./describe.ts";
import type { Member } from "./members.ts";

const quietly = ["--quiet", "--no-tags", "--no-auto-gc"];

/** Of one API's files, so many are looked at for a description. */
const mostFilesRead = 10;

/**
 * Fills an empty repository with a source's tags and the file names of its default branch, which is `head`.
 * `ls-remote` would give the tags' names alone, and a deprecation is in a tag's message.
 */
export async function fetchSource(git: Git, url: string): Promise<{ tags: Tag[]; head?: string }> {
  await git.run(["init", "--quiet", "--bare", "--template="]);
  await git.run(["config", "--", "remote.origin.url", url]);
  const refs = await git.run(["ls-remote", "origin", "HEAD", "refs/tags/*"]);
  // With a depth, git takes a repository that has no tag for a failure.
  if (!refs.includes("\trefs/tags/")) return { tags: [] };
  const hasHead = /\tHEAD$/m.test(refs);
  const fetch = ["fetch", ...quietly, "--depth=1"];
  // This comes first: git would not send the folders of a commit that a tag had already brought.
  if (hasHead) await git.run([...fetch, "--filter=blob:none", "origin", "HEAD:refs/source"]);
  await git.run([...fetch, "--filter=tree:0", "origin", "refs/tags/*:refs/tags/*"]);
  return { tags: await readTags(git), head: hasHead ? "refs/source" : undefined };
}

/** Gives a source's APIs what its default branch says of them. One request brings all the files for that. */
export async function withDescriptions(
  git: Git,
  head: string,
  members: Member[],
  warn: (problem: string) => void,
): Promise<Member[]> {
  const blobs = new Map<string, string>();
  for (const record of await git.records(["ls-tree", "-r", "-z", head])) {
    const [, blob, file] = /^100\d+ blob (\w+)\t(.*)$/s.exec(record) ?? [];
    if (blob && file) blobs.set(file, blob);
  }
  const names = [...blobs.keys()];
  const located = members.map((member) => ({ member, files: schemasOf(member, names) }));
  const read = [...codeOwnersFiles, ...located.flatMap(({ files }) => files.slice(0, mostFilesRead))];
  const wanted = read.flatMap((file) => blobs.get(file) ?? []);
  if (wanted.length === 0) return members;
  // The clone has the commit, and saying so would tell the server that it has the files too.
  const fetch = ["-c", "fetch.negotiationAlgorithm=noop", "fetch", ...quietly, "--filter=blob:none"];
  await git.bytes([...fetch, "--stdin", "origin"], `${wanted.join("\n")}\n`);

  const tree = await CommitTree.open(git, head);
  const ownersOf = await readCodeOwners(tree).catch((error: unknown) => {
    // Another team's mistake must not stop this catalog.
    if (!(error instanceof SchemaError)) throw error;
    warn(error.message);
  });
  return Promise.all(
    located.map(async ({ member, files }) => {
      if (files.length === 0) return member;
      const description = await describe(formatOf(member), [{ tree, files: files.slice(0, mostFilesRead) }]);
      return { ...member, atSource: { description, owners: ownersOf?.(files) } };
    }),
  );
}

/** At its path, or else under a prefix such as `internal/apis/`. Those nearest the top come first. */
function schemasOf(member: Member, names: readonly string[]): string[] {
  const format = formats.find(({ name }) => name === formatOf(member));
  const folder = treePath(member.path ?? member.id);
  const atPath = names.filter((file) => isWithin(file, folder));
  const found = atPath.length > 0 ? atPath : names.filter((file) => file.includes(`/${member.id}/`));
  return found
    .filter((file) => format?.claims(file))
    .sort((a, b) => a.split("/").length - b.split("/").length);
}

function formatOf({ id }: Member): string {
  return id.slice(0, id.indexOf("/"));
}
