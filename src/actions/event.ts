import { context } from "@actions/github";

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

type Trigger =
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

export function readEvent(): WorkflowEvent {
  return { ...readTrigger(), commit: context.sha, defaultBranch: context.payload.repository?.default_branch };
}

function readTrigger(): Trigger {
  const { eventName, payload, ref = "" } = context;
  const { pull_request: pull, merge_group: group } = payload;
  if (pull) {
    return {
      kind: "pull request",
      number: pull.number,
      head: pull.head.sha,
      headRepository: pull.head.repo?.full_name,
      baseBranch: pull.base.ref,
      base: pull.base.sha,
      privileged: eventName === "pull_request_target",
    };
  }
  if (group) {
    const baseBranch = branchOf(group.base_ref);
    return {
      kind: "merge group",
      baseBranch,
      base: group.base_sha,
      ref: group.head_ref,
      head: group.head_sha,
    };
  }
  if (eventName === "push" && payload.deleted) return { kind: "deletion" };
  if (ref.startsWith("refs/tags/")) return { kind: "other", tag: ref.slice("refs/tags/".length) };
  if (eventName !== "push") return { kind: "other" };
  return {
    kind: "push",
    branch: branchOf(ref),
    before: /^0+$/.test(payload.before) ? undefined : payload.before,
    forced: payload.forced === true,
    isProtected: process.env.GITHUB_REF_PROTECTED === "true",
  };
}

export function branchOf(ref: string): string {
  return ref.replace(/^refs\/heads\//, "");
}
