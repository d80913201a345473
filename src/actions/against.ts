import { existsSync } from "node:fs";
import path from "node:path";
import { StewardError } from "../model/errors.ts";
import { typedLocation } from "../workspace/workspace.ts";
import {
  defaultBranchOf,
  eventBaseline,
  forkPoint,
  latestRelease,
  type Baseline,
} from "../github/clone/baseline.ts";
import type { Checkout } from "../github/clone/checkout.ts";
import { branchOf, type WorkflowEvent } from "../github/event.ts";
import { mergeBase } from "../github/clone/merge-base.ts";
import type { Subject } from "../github/clone/subject.ts";

/** The baseline that the input `against` names, fetched where the clone lacks it. */
export async function givenBaseline(subject: Subject, against: string, cwd: string): Promise<Baseline> {
  if (against === latestRelease || isPath(against)) return { against };
  // `github.event.before` of a push that made its branch.
  if (/^0{40}$/.test(against)) return eventBaseline(subject);
  const { checkout, event } = subject;
  // `main...` asks for the merge base.
  const name = against.replace(/\.\.\.(HEAD)?$/, "");
  const branch = branchNamed(name);
  // Its tip is the change itself, or has moved on with other people's work.
  if (branch === targetBranch(event)) return eventBaseline(subject);
  if (branch === (await defaultBranchOf(subject))) {
    if (event.kind === "other") return eventBaseline(subject);
    const fork = await forkPoint(subject, branch);
    if (fork) return fork;
  }
  const named = await findCommit(checkout, name);
  const commit = named && name !== against ? await mergeBase(checkout, subject.commit, named) : named;
  if (commit) return { against: commit, name: against };
  if (existsSync(typedLocation(cwd, against))) return { against };
  throw new StewardError(
    `The input against is \`${against}\`, which is no branch, tag, commit, file or folder of the repository. ` +
      `Correct it (a commit needs its full hash), use \`${latestRelease}\`, or leave it out.`,
  );
}

/** Whether a name can only be a file or a folder. */
export function isPath(name: string): boolean {
  return /^\.\.?([\\/]|$)/.test(name) || path.isAbsolute(name);
}

function branchNamed(name: string): string {
  return branchOf(name).replace(/^(refs\/remotes\/)?origin\//, "");
}

function targetBranch(event: WorkflowEvent): string | undefined {
  if (event.kind === "push") return event.branch;
  return "baseBranch" in event ? event.baseBranch : undefined;
}

async function findCommit(checkout: Checkout, name: string): Promise<string | undefined> {
  const { git, remote } = checkout;
  if (/^[0-9a-f]{40}$/i.test(name)) {
    await checkout.obtain(name.toLowerCase());
    return git.commitOf(name);
  }
  const local = await git.commitOf(name);
  if (local) return local;

  const [, start = "", steps = ""] = /^(.+?)((?:[~^]\d*)+)$/.exec(name) ?? [];
  if (steps) return walkBack(checkout, await findCommit(checkout, start), steps);

  const ref = `refs/tags/${name.replace(/^refs\/tags\//, "")}`;
  const tags = await remote.refs("tags", ref, `${ref}^{}`);
  const commit = tags.get(`${ref}^{}`) ?? tags.get(ref) ?? (await remote.tipOf(branchNamed(name)));
  if (commit) await checkout.obtain(commit);
  return commit;
}

/** Follows a suffix such as `~2` or `^`, which git cannot do past the end of a shallow history. */
async function walkBack(
  checkout: Checkout,
  from: string | undefined,
  steps: string,
): Promise<string | undefined> {
  let commit = from;
  for (const [, sign, digits] of steps.matchAll(/([~^])(\d*)/g)) {
    const number = Number(digits || 1);
    const [times, parent] = sign === "~" || number === 0 ? [number, 0] : [1, number - 1];
    for (let step = 0; commit && step < times; step++) {
      commit = (await checkout.parentsOf(commit))[parent];
      if (commit) await checkout.obtain(commit);
    }
  }
  return commit;
}
