import { StewardError } from "../../model/errors.ts";
import type { Checkout } from "./checkout.ts";
import type { PullRequestEvent, PushEvent, WorkflowEvent } from "../event.ts";
import { mergeBase } from "./merge-base.ts";
import { isTestMerge, type Subject } from "./subject.ts";

export const latestRelease = "latest-release";

export interface Baseline {
  /** A commit that the clone has, or what else the core takes: `latest-release`, a file or a folder. */
  against: string;
  /** What the report calls it. */
  name?: string;
  /** Where it is second best: why. */
  notice?: string;
}

/** The commit that shows what the event's change does, and nothing that others did meanwhile. */
export async function eventBaseline(subject: Subject): Promise<Baseline> {
  const { checkout, event, commit } = subject;
  switch (event.kind) {
    case "pull request":
      return pullRequestBaseline(subject, event);
    case "merge group":
      await checkout.obtain(event.base);
      return { against: event.base, name: event.baseBranch };
    case "push":
      return pushBaseline(subject, event);
    default: {
      const fork = await forkPoint(subject, await defaultBranchOf(subject));
      // On the default branch that is the commit itself, so its last change is checked.
      return fork && fork.against !== commit ? fork : parentBaseline(checkout, commit);
    }
  }
}

export async function defaultBranchOf({ checkout, event }: Subject): Promise<string | undefined> {
  return event.defaultBranch ?? checkout.remote.defaultBranch();
}

/** Where the subject left a branch. Undefined where there is no such branch, or no common history. */
export async function forkPoint(subject: Subject, branch: string | undefined): Promise<Baseline | undefined> {
  const tip = branch && (await subject.checkout.remote.tipOf(branch));
  const base = tip && (await mergeBase(subject.checkout, subject.commit, tip));
  return base ? { against: base, name: branch } : undefined;
}

async function pullRequestBaseline(
  subject: Subject,
  event: PullRequestEvent & WorkflowEvent,
): Promise<Baseline> {
  const { checkout, commit } = subject;
  const name = event.baseBranch;
  if (await isTestMerge(checkout, commit, event))
    return { ...(await parentBaseline(checkout, commit)), name };
  const fork = await forkPoint(subject, name);
  if (fork && fork.against !== commit) return fork;
  // The base branch is gone, or has taken the pull request in since the event.
  const against = await mergeBase(checkout, commit, event.base);
  if (against) return { against, name };
  throw new StewardError(
    `The pull request shares no history with \`${name}\`. Rebase it, or set the input \`against\`.`,
  );
}

async function pushBaseline(subject: Subject, event: PushEvent): Promise<Baseline> {
  const { checkout, commit } = subject;
  const defaultBranch = await defaultBranchOf(subject);
  const isLongLived = event.branch === defaultBranch || (event.isProtected && event.before !== undefined);
  // A working branch is judged whole: its last push may be a rebase, or leave an earlier break in place.
  const fork = isLongLived ? undefined : await forkPoint(subject, defaultBranch);
  if (fork) return fork;
  if (event.before === undefined) return emptyBaseline(checkout);
  try {
    await checkout.obtain(event.before);
    return { against: event.before, name: `${event.branch} before the push` };
  } catch (error) {
    if (!event.forced || !(error instanceof StewardError)) throw error;
    const notice =
      `The commit that this force push replaced, ${event.before}, could not be fetched, so only the last ` +
      "commit was checked. Set the input `against` to compare with something older.";
    return { ...(await parentBaseline(checkout, commit)), notice };
  }
}

async function parentBaseline(checkout: Checkout, commit: string): Promise<Baseline> {
  const [parent] = await checkout.parentsOf(commit);
  if (!parent) return emptyBaseline(checkout);
  await checkout.obtain(parent);
  return { against: parent, name: "the previous commit" };
}

async function emptyBaseline(checkout: Checkout): Promise<Baseline> {
  return { against: await checkout.emptyCommit(), name: "an empty repository" };
}
