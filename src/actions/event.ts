import { context } from "@actions/github";
import { branchOf, type Trigger, type WorkflowEvent } from "../github/event.ts";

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
