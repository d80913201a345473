import { withoutCredentials } from "../catalog/remote/access.ts";
import { tagsAt, unfetchedTags } from "../catalog/remote/tags.ts";
import { StewardError } from "../model/errors.ts";
import type { Git } from "../workspace/git.ts";
import { readTags } from "../workspace/tags.ts";
import type { TagPlace } from "./plan.ts";
import { isOurTag } from "./tag.ts";

/** The repository to which tags are pushed. */
export interface Origin {
  /** A git in the clone that has the credentials. */
  git: Git;
  /** A remote's name, or a URL. */
  address: string;
  /** Brings its release tags into the clone. */
  fetchTags(): Promise<void>;
  /** Throws where pushing a tag would be the first that the origin sees of a commit of the branch. */
  requireCommits?(tags: readonly TagPlace[]): Promise<void>;
}

/** The remote `origin` of a user's own clone, reached as their git reaches it. */
export async function originOf(git: Git): Promise<Origin> {
  if ((await git.attempt(["remote", "get-url", "origin"])) === undefined)
    throw new StewardError("There is no remote `origin` to push to. Add one, or leave --push out.");
  return {
    git,
    address: "origin",
    fetchTags: () => fetchTags(git),
    requireCommits: (tags) => requireCommits(git, tags),
  };
}

async function fetchTags(git: Git): Promise<void> {
  const fetch = ["fetch", "--no-prune", "--no-recurse-submodules"];
  try {
    await git.run([...fetch, "--tags", "origin"]);
  } catch (error) {
    const failure = new StewardError(
      `Could not fetch the tags of origin, so nothing was released. ${withoutCredentials((error as Error).message)}`,
    );
    const unfetched = await unfetchedTags(git, "origin").catch(() => Promise.reject(failure));
    const messages = new Map((await readTags(git)).map(({ name, message }) => [name, message]));
    for (const tag of unfetched) {
      const message = messages.get(tag);
      if (message === undefined) throw failure;
      if (!isOurTag(message)) {
        throw new StewardError(
          `The tag ${tag} is not the same here as on origin, so nothing was released. ` +
            "`git fetch --tags --force` takes origin's.",
        );
      }
      // An earlier run wrote it and did not push it, and another has taken its version since.
      await git.run([...fetch, "--no-tags", "origin", `+refs/tags/${tag}:refs/tags/${tag}`]);
    }
  }
}

async function requireCommits(git: Git, tags: readonly TagPlace[]): Promise<void> {
  let tagged: Set<string> | undefined;
  for (const [source, { tag, commit }] of new Map(tags.map((one) => [one.sourceCommit ?? one.commit, one]))) {
    if (await git.run(["for-each-ref", "--count=1", "--contains", source, "refs/remotes/origin"])) continue;
    // An old release can be promoted after its branch is gone.
    tagged ??= new Set((await tagsAt(git, "origin")).values());
    if (tagged.has(commit)) continue;
    const cure = (await git.commitOf(`refs/tags/${tag}`))
      ? `Push it first, or if it was given up, run \`git tag --delete ${tag}\`.`
      : "Push it first.";
    throw new StewardError(`The commit ${source.slice(0, 7)} is on no branch of origin. ${cure}`);
  }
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
