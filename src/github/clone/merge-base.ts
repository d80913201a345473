import { readFile } from "node:fs/promises";
import path from "node:path";
import { StewardError } from "../../model/errors.ts";
import type { Checkout } from "./checkout.ts";

/** How far back each round of fetching goes. The last is git's word for "all of it". */
const depths = [4, 32, 256, 2048, 2 ** 31 - 1];

/**
 * Where two commits' histories part, or undefined where they share none. A shallow clone is deepened until
 * every commit that only one side has is there: before that, git may name an older ancestor, or none.
 */
export async function mergeBase(checkout: Checkout, one: string, other: string): Promise<string | undefined> {
  await checkout.obtain(one, other);
  for (let round = 0; ; round++) {
    const base = await checkout.git.attempt(["merge-base", one, other]);
    const cut = await cutCommits(checkout, [one, other, ...(base ? [`^${base}`] : [])]);
    if (cut.length === 0) return base;
    const depth = depths[round];
    if (depth === undefined) {
      throw new StewardError(
        `Could not fetch enough history to compare ${one} with ${other}. Give actions/checkout \`fetch-depth: 0\`.`,
      );
    }
    await checkout.remote.fetch("more history", cut, depth);
  }
}

/** The commits in a range whose parents the clone lacks. */
async function cutCommits({ git, root }: Checkout, range: string[]): Promise<string[]> {
  if (!(await git.isShallow())) return [];
  const file = path.resolve(root, await git.run(["rev-parse", "--git-path", "shallow"]));
  const shallow = new Set((await readFile(file, "utf8")).match(/\w+/g));
  return (await git.run(["rev-list", ...range])).split("\n").filter((commit) => shallow.has(commit));
}
