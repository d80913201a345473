// What starts a check, in a workflow or in the bot.
export interface PullRequestEvent {
  kind: "pull request";
  number: number;
  head: string;
  /** `owner/name`. Absent where the fork has been deleted. */
  headRepository?: string;
  baseBranch: string;
  /** Where the base branch stood when the pull request was last pushed to. */
  base: string;
  /** `pull_request_target`: the job has the base's secrets, and by default a checkout without the change. */
  privileged: boolean;
}

export interface PushEvent {
  kind: "push";
  branch: string;
  /** Absent where the push made the branch. */
  before?: string;
  forced: boolean;
  isProtected: boolean;
}

export interface MergeGroupEvent {
  kind: "merge group";
  baseBranch: string;
  base: string;
  /** The queue's temporary branch, as a full ref, and its commit. */
  ref: string;
  head: string;
}

export type Trigger =
  | PullRequestEvent
  | PushEvent
  | MergeGroupEvent
  | { kind: "deletion" }
  /** A manual or scheduled run, a tag, a release: no commits come with it. */
  | { kind: "other"; tag?: string };

export type WorkflowEvent = Trigger & {
  /** `GITHUB_SHA`: what checkout takes unless it is told otherwise. */
  commit: string;
  /** Some payloads, such as a schedule's, leave it out. */
  defaultBranch?: string;
};

export function branchOf(ref: string): string {
  return ref.replace(/^refs\/heads\//, "");
}
