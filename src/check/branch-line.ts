import { memoised } from "../model/memo.ts";
import { isPrerelease, type Release } from "../model/release.ts";
import type { Run } from "./start.ts";

/**
 * For an API whose line only its tags tell: the highest line that has a release in the head's history, so that
 * work on 1.x is not judged by the 2.0 beta of another branch. With no history, the highest past its prereleases.
 */
export async function lineOfBranch(run: Run, format: string): Promise<string | undefined> {
  const index = await run.releases();
  const lines = index.linesOf(format);
  if (!run.git || lines.length < 2) return undefined;
  const highest = (counts: (release: Release) => boolean): string | undefined =>
    lines.findLast((line) => index.releasesOf({ line, format }).some(counts));
  const merged = await mergedTags(run);
  return highest(({ tag }) => merged.has(tag)) ?? highest(({ version }) => !isPrerelease(version));
}

const mergedTags = memoised(async ({ git, request }: Run): Promise<Set<string>> => {
  if (!git || (await git.isShallow())) return new Set();
  return new Set((await git.attempt(["tag", `--merged=${request.head ?? "HEAD"}`]))?.split("\n"));
});
