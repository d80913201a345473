// What starts a workflow, with the ref and the commit that GitHub gives each event.
import type { PullRequest } from "./pull-request.ts";
import type { HostedRepo } from "./repository.ts";

export const noCommit = "0".repeat(40);

export interface WorkflowEvent {
  repo: HostedRepo;
  name: string;
  ref: string;
  sha: string;
  payload: object;
  /** A fork's `pull_request` run. */
  isReadOnly?: boolean;
}

function event(repo: HostedRepo, name: string, ref: string, sha: string, payload: object): WorkflowEvent {
  const repository = { full_name: repo.name, default_branch: "main", private: repo.traits.private };
  return { repo, name, ref, sha, payload: { repository, ...payload } };
}

export function pullRequest(pull: PullRequest): WorkflowEvent {
  const ref = `refs/pull/${pull.number}/merge`;
  const started = event(pull.repo, "pull_request", ref, pull.testMerge(), { pull_request: pull.toJSON() });
  return { ...started, isReadOnly: pull.fork !== undefined };
}

export function pullRequestTarget(pull: PullRequest) {
  const payload = { pull_request: pull.toJSON() };
  return event(pull.repo, "pull_request_target", "refs/heads/main", pull.repo.tip(), payload);
}

/** The push that left `ref` where it is now. */
export function push(repo: HostedRepo, before: string, ref = "refs/heads/main", forced = false) {
  const payload = { ref, before, after: repo.git("rev-parse", ref), created: before === noCommit, forced };
  return event(repo, "push", ref, repo.tip(ref), { ...payload, deleted: false });
}

export function deletion(repo: HostedRepo, ref: string, before: string) {
  return event(repo, "push", "refs/heads/main", repo.tip(), { ref, before, after: noCommit, deleted: true });
}

export function mergeGroup(repo: HostedRepo, group: { head_ref: string; head_sha: string }) {
  return event(repo, "merge_group", group.head_ref, group.head_sha, { merge_group: group });
}

export function dispatch(repo: HostedRepo, ref = "refs/heads/main") {
  return event(repo, "workflow_dispatch", ref, repo.tip(ref), { ref });
}

export function schedule(repo: HostedRepo): WorkflowEvent {
  return {
    repo,
    name: "schedule",
    ref: "refs/heads/main",
    sha: repo.tip(),
    payload: { schedule: "0 0 * * *" },
  };
}
