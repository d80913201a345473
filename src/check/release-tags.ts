// Finding and opening the tags of an API's releases.
import { StewardError } from "../model/errors.ts";
import { plainTagFormat } from "../model/release.ts";
import type { Git } from "../workspace/git.ts";
import type { Api } from "./api.ts";
import { openCommit } from "./baseline.ts";
import { standingOf } from "./standing.ts";
import type { Run, Side } from "./start.ts";

export async function newestTag(run: Run, api: Api, side: Side): Promise<string | undefined> {
  return (await standingOf(run, api, side)).releases.at(-1)?.tag;
}

export async function newestPlainTag(run: Run): Promise<string | undefined> {
  const index = await run.releases();
  return index.ids().length === 0 ? index.releasesOf({ format: plainTagFormat }).at(-1)?.tag : undefined;
}

/** Starts no process, but for a tag of a tag. */
export async function commitOfTag({ releases, git }: Run, tag: string): Promise<string> {
  const commit = (await releases()).tagNamed(tag)?.commit ?? (await git?.commitOf(`refs/tags/${tag}`));
  if (commit) return commit;
  throw new StewardError(`The tag ${tag} names no commit here. Run \`git fetch --tags --force\`.`);
}

export async function openTag(run: Run, git: Git, tag: string): Promise<Side> {
  const commit = await commitOfTag(run, tag);
  const side = run.commits.get(commit) ?? (await openCommit(run, git, commit));
  run.commits.set(commit, side);
  return side;
}
