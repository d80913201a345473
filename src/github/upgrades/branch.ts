// An upgrade's one commit. It is made beside the checkout, whose index and files are not touched.
import { createHash } from "node:crypto";
import type { FileEdit } from "../../consumer/draft/draft.ts";
import { Git } from "../../workspace/git.ts";
import type { Checkout } from "../clone/checkout.ts";
import { identityEnv } from "../identity.ts";
import type { UpgradeJob } from "./job.ts";

/** Names the commit's own tree, so that neither a further commit nor an amended one passes for ours. */
const trailer = "Api-Steward-Tree";

export async function commitOf(
  { checkout, base, login }: UpgradeJob,
  tree: string,
  message: string,
): Promise<string> {
  const git = new Git(checkout.root, { ...checkout.env, ...identityEnv(login) });
  const text = `${message}\n\n${trailer}: ${tree}\n`;
  return (await git.bytes(["commit-tree", "--no-gpg-sign", "-p", base.commit, tree], text)).toString().trim();
}

export async function isUntouched(checkout: Checkout, commit: string): Promise<boolean> {
  await checkout.obtain(commit);
  const text = await checkout.git.run(["cat-file", "commit", commit]);
  return text.split("\n").includes(`${trailer}: ${/^tree (\w+)/.exec(text)?.[1]}`);
}

/** Worked out here, since GitHub's `mergeable` is unknown until some time after it is first asked for. */
export async function conflicts(
  checkout: Checkout,
  parent: string,
  commit: string,
  base: string,
): Promise<boolean> {
  if (parent === base) return false;
  const git = new Git(checkout.root, checkout.env);
  const changed = (tip: string): Promise<string[]> =>
    git.records(["diff-tree", "-r", "-z", "--name-only", "--no-renames", parent, tip]);
  const ours = new Set(await changed(commit));
  if (!(await changed(base)).some((file) => ours.has(file))) return false;
  // A shallow clone lacks the history between them, so both get the same parent anew.
  const sides = [
    await checkout.commit(`${base}^{tree}`, parent),
    await checkout.commit(`${commit}^{tree}`, parent),
  ];
  return (await git.attempt(["merge-tree", "--write-tree", "--no-messages", ...sides])) === undefined;
}

/** The same for the same removed and added lines, however the lines around them have changed. */
export function hashOfEdits(edits: readonly FileEdit[]): string {
  const hash = createHash("sha256");
  for (const { file, before, after } of edits) {
    const balance = new Map<string, number>();
    for (const [bytes, step] of [
      [before, -1],
      [after, 1],
    ] as const) {
      for (const line of bytes?.toString("latin1").split("\n") ?? [])
        balance.set(line, (balance.get(line) ?? 0) + step);
    }
    hash.update(JSON.stringify([file, [...balance].filter(([, sum]) => sum !== 0).sort()]));
  }
  return hash.digest("hex").slice(0, 16);
}
