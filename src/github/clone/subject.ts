import type { Checkout } from "./checkout.ts";
import type { PullRequestEvent, WorkflowEvent } from "../event.ts";
import { mergeBase } from "./merge-base.ts";

/** What is being checked. */
export interface Subject {
  checkout: Checkout;
  event: WorkflowEvent;
  commit: string;
  /** Whether the files on disk are the ones to check, with whatever earlier steps generated. */
  isOnDisk: boolean;
}

export async function findSubject(checkout: Checkout, jobEvent: WorkflowEvent): Promise<Subject> {
  const event: WorkflowEvent = checkout.remote.isForeign
    ? { kind: "other", commit: checkout.head }
    : jobEvent;
  if (event.kind === "pull request" && !(await holdsPullRequest(checkout, event))) {
    // The files on disk are the base's, and would pass against themselves.
    await checkout.obtain(event.head);
    return { checkout, event, commit: event.head, isOnDisk: false };
  }
  // A sparse checkout's absent files would look deleted.
  return { checkout, event, commit: checkout.head, isOnDisk: !(await checkout.isSparse()) };
}

/** Whether a commit is GitHub's merge of the pull request into its base, which is then its first parent. */
export async function isTestMerge(
  checkout: Checkout,
  commit: string,
  event: PullRequestEvent & WorkflowEvent,
): Promise<boolean> {
  const [, merged] = await checkout.parentsOf(commit);
  return merged === event.head && !(event.privileged && commit === event.commit);
}

async function holdsPullRequest(
  checkout: Checkout,
  event: PullRequestEvent & WorkflowEvent,
): Promise<boolean> {
  const { head } = checkout;
  if (head === event.head || (await isTestMerge(checkout, head, event))) return true;
  if (head === event.base || (event.privileged && head === event.commit)) return false;
  return (await mergeBase(checkout, head, event.head)) === event.head;
}
