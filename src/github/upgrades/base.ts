import { StewardError } from "../../model/errors.ts";
import { CommitTree } from "../../workspace/commit-tree.ts";
import { Git } from "../../workspace/git.ts";
import type { Checkout } from "../clone/checkout.ts";
import type { UpgradeJob } from "./job.ts";

/** The default branch as it is now, whatever was checked out: an old commit would bring back merged upgrades. */
export async function openBase(checkout: Checkout): Promise<{ base: UpgradeJob["base"]; tree: CommitTree }> {
  const { remote, git } = checkout;
  const base = await remote.defaultTip();
  if (!base) throw new StewardError("The repository has no default branch. Push one first.");
  const { commit } = base;
  const isEmpty = (await git.run(["for-each-ref", "--count=1"])) === "" && !(await git.commitOf("HEAD"));
  // An empty clone is not yet a shallow one, and would be given the whole history.
  await (isEmpty ? remote.fetch("the default branch", [commit], 1) : checkout.obtain(commit));
  return { base, tree: await treeAt(checkout, commit) };
}

export function treeAt({ root, env }: Checkout, commit: string): Promise<CommitTree> {
  // With the credentials that a partial clone needs to fetch files.
  return CommitTree.open(new Git(root, env), commit);
}
