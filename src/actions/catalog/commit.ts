import fs from "node:fs/promises";
import path from "node:path";
import { setTimeout } from "node:timers/promises";
import { info } from "@actions/core";
import { emailOf, identityEnv, workflowLogin } from "../../github/identity.ts";
import { StewardError } from "../../model/errors.ts";
import { printable } from "../../report/plain.ts";
import { Git } from "../../workspace/git.ts";
import { leavesRoot, relativeTreePath } from "../../workspace/paths.ts";
import { treeWith } from "../../workspace/scratch-index.ts";
import { type Draft, draftAt, type Outcome, type Step, targetBranch, tipOf } from "./step.ts";
import { changeLines, title } from "./wording.ts";

export const committerEmail = emailOf(workflowLogin);

const mostAttempts = 6;

/** Where another push wins the race, the catalog is made again on top of it: nothing is merged or forced. */
export async function commitCatalog(step: Step): Promise<Outcome> {
  const branch = await targetBranch(step);
  let tip = await tipOf(step, branch);
  for (let attempt = 1; ; attempt++) {
    const draft = await draftAt(step, tip);
    if (!draft.plan.changed) return { ...draft, done: `It is up to date on \`${branch}\`.` };
    const commit = await commitOf(step, draft);
    const refusal = await step.checkout.remote.pushBranch(branch, commit);
    if (refusal === undefined) return { ...draft, commit, done: `It was committed to \`${branch}\`.` };

    // Runs that lost together should not start again together.
    if (attempt > 1) await setTimeout(Math.random() * attempt * 1000);
    tip = await tipOf(step, branch);
    if (tip === commit) return { ...draft, commit, done: `It was committed to \`${branch}\`.` };
    if (tip === draft.base) {
      throw new StewardError(
        `Could not push the catalog to ${branch} (${refusal}). The job needs the permission \`contents: write\`. ` +
          "Where the branch is protected, use `mode: pull-request`, or a `token` that may bypass its rules.",
      );
    }
    if (attempt === mostAttempts) {
      throw new StewardError(
        `${branch} moved ${attempt} times while the catalog was being pushed. Run the job again.`,
      );
    }
    info(`${printable(branch)} has moved. Making the catalog again.`);
  }
}

/** A commit of the one file, made beside the checkout, whose index and other files are not touched. */
export async function commitOf({ checkout }: Step, { base, plan }: Draft): Promise<string> {
  const file = await pathInRepository(checkout.root, plan.file);
  const tree = await treeWith(
    checkout,
    base,
    [{ file, after: plan.text }],
    "Give its target as the input output.",
  );
  const git = new Git(checkout.root, { ...checkout.env, ...identityEnv(workflowLogin) });
  const message = `${title}\n\n${changeLines(plan.changes, 50).join("\n")}`.trimEnd();
  return (await git.bytes(["commit-tree", "--no-gpg-sign", "-p", base, tree], `${message}\n`))
    .toString()
    .trim();
}

/** A symlink stays one, and its target is committed. */
async function pathInRepository(root: string, file: string): Promise<string> {
  const absolute = path.resolve(root, file);
  const real = relativeTreePath(root, await fs.realpath(absolute).catch(() => absolute));
  if (!leavesRoot(real)) return real;
  throw new StewardError(
    `${file} is outside the repository, so it cannot be committed. Correct the input output.`,
  );
}
