import { withoutCredentials } from "../catalog/remote/access.ts";
import { StewardError } from "../model/errors.ts";
import type { Git } from "../workspace/git.ts";

/** The repository to which tags are pushed. */
export interface Origin {
  /** A git in the clone that has the credentials. */
  git: Git;
  /** A remote's name, or a URL. */
  address: string;
  /** Brings its release tags into the clone. */
  fetchTags(): Promise<void>;
  /** Throws where pushing a tag would be the first that the origin sees of a commit. */
  requireCommit?(commit: string): Promise<void>;
}

/** The remote `origin` of a user's own clone, reached as their git reaches it. */
export async function originOf(git: Git): Promise<Origin> {
  if ((await git.attempt(["remote", "get-url", "origin"])) === undefined)
    throw new StewardError("There is no remote `origin` to push to. Add one, or leave --push out.");
  return {
    git,
    address: "origin",
    async fetchTags() {
      await git
        .run(["fetch", "--tags", "--no-prune", "--no-recurse-submodules", "origin"])
        .catch((error: Error) => {
          throw new StewardError(
            `Could not fetch the tags of origin, so nothing was released. ${withoutCredentials(error.message)}`,
          );
        });
    },
    async requireCommit(commit) {
      if (await git.run(["for-each-ref", "--count=1", "--contains", commit, "refs/remotes/origin"])) return;
      throw new StewardError(`The commit ${commit.slice(0, 7)} is on no branch of origin. Push it first.`);
    },
  };
}

/** The object of each of its tags, by name. */
export async function tagsAt({ git, address }: Origin): Promise<Map<string, string>> {
  const listing = await git.run(["ls-remote", "--tags", "--refs", address]);
  return new Map(
    [...listing.matchAll(/^(\w+)\trefs\/tags\/(.+)$/gm)].map(([, id = "", tag = ""]) => [tag, id]),
  );
}

/** Within what a command line can hold on every system. */
const tagsAPush = 100;

/** Never forces. Returns why a push failed: which tags got through is for `tagsAt` to say. */
export async function pushTags(
  { git, address }: Origin,
  tags: readonly string[],
): Promise<string | undefined> {
  try {
    for (let start = 0; start < tags.length; start += tagsAPush) {
      const refs = tags.slice(start, start + tagsAPush).map((tag) => `refs/tags/${tag}:refs/tags/${tag}`);
      await git.run(["push", "--quiet", "--no-follow-tags", "--recurse-submodules=no", address, ...refs]);
    }
    return undefined;
  } catch (error) {
    if (error instanceof StewardError) return withoutCredentials(error.message).replace(/\s+/g, " ");
    throw error;
  }
}
