import type { Git } from "../../workspace/git.ts";

/** The object of each of a remote's tags, by name. `<name>^{}` is what an annotated one leads to. */
export async function tagsAt(git: Git, remote: string): Promise<Map<string, string>> {
  return byName(await git.run(["ls-remote", "--tags", "--", remote]));
}

/**
 * The remote's tags that may be releases, and that the clone lacks or has otherwise. Git fails a whole fetch
 * over a tag that has moved, such as `v1` or `nightly`, though it has brought all the others.
 */
export async function unfetchedTags(git: Git, remote: string): Promise<string[]> {
  const there = await tagsAt(git, remote);
  const here = byName(await git.run(["for-each-ref", "--format=%(objectname)%09%(refname)", "refs/tags"]));
  return [...there.keys()].filter((tag) => /\d\.\d+\.\d[^^]*$/.test(tag) && here.get(tag) !== there.get(tag));
}

function byName(listing: string): Map<string, string> {
  return new Map(
    [...listing.matchAll(/^(\w+)\trefs\/tags\/(.+)$/gm)].map(([, id = "", tag = ""]) => [tag, id]),
  );
}
