import type { Git } from "../workspace/git.ts";

/** Options for a git that is to write a tag or a commit. A fresh runner has no name to put on one. */
export async function identityOf(git: Git): Promise<string[]> {
  const isKnown = await git.attempt(["-c", "user.useConfigOnly=true", "var", "GIT_COMMITTER_IDENT"]);
  return isKnown ? [] : ["-c", "user.name=api-steward", "-c", "user.email=api-steward@localhost"];
}
