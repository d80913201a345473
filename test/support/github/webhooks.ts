// Webhooks as an app gets them: the published examples, filled in with what the stand-in holds.
import { createRequire } from "node:module";
import type { Webhook } from "./app.ts";
import type { CheckRun } from "./app-operations.ts";
import type { Comment, PullRequest } from "./pull-request.ts";
import type { HostedRepo } from "./repository.ts";

const published: { name: string; examples: any[] }[] = createRequire(import.meta.url)(
  "@octokit/webhooks-examples",
);

function webhook(repo: HostedRepo, name: string, action: string, fill: (example: any) => object): Webhook {
  const { examples } = published.find((event) => event.name === name)!;
  const example = examples.find((candidate) => candidate.action === action) ?? examples[0];
  const [owner, short] = repo.name.split("/");
  const repository = {
    ...example.repository,
    ...{ id: repo.id, name: short, full_name: repo.name, html_url: repo.url, clone_url: `${repo.url}.git` },
    owner: { ...example.repository?.owner, login: owner },
  };
  const installation = { id: repo.installation, node_id: "I" };
  return { name, payload: { ...example, action, repository, installation, ...fill(example) } };
}

export function pullRequestHook(pull: PullRequest, action = "opened", more: object = {}) {
  return webhook(pull.repo, "pull_request", action, ({ pull_request: example }) => {
    const own = pull.toJSON();
    const ends = { head: { ...example.head, ...own.head }, base: { ...example.base, ...own.base } };
    return { number: pull.number, pull_request: { ...example, ...own, ...ends }, ...more };
  });
}

export function commentHook(pull: PullRequest, comment: Comment, action = "created") {
  return webhook(pull.repo, "issue_comment", action, (example) => ({
    issue: { ...example.issue, number: pull.number, pull_request: { html_url: pull.toJSON().html_url } },
    comment: { ...example.comment, ...comment },
    sender: comment.user,
  }));
}

export function mergeGroupHook(repo: HostedRepo, group: object) {
  return webhook(repo, "merge_group", "checks_requested", (example) => ({
    merge_group: { ...example.merge_group, ...group },
  }));
}

/** As for a fork, it names no pull request. */
export function rerunHook(
  repo: HostedRepo,
  name: "check_run" | "check_suite",
  run: CheckRun,
  branch?: string,
) {
  const suite = { head_sha: run.head_sha, head_branch: branch ?? null, pull_requests: [] };
  const own = name === "check_run" ? { ...run, pull_requests: [], check_suite: suite } : suite;
  return webhook(repo, name, "rerequested", (example) => ({ [name]: { ...example[name], ...own } }));
}

/** The push of main's last commit. */
export function pushHook(repo: HostedRepo) {
  const modified = repo.git("diff", "--name-only", "main^", "main").split("\n");
  const hook = webhook(repo, "push", "", () => ({
    ...{ action: undefined, ref: "refs/heads/main", forced: false, after: repo.tip() },
    commits: [{ id: repo.tip(), added: [], removed: [], modified }],
  }));
  hook.payload.repository.default_branch = "main";
  return hook;
}

export function packageHook(repo: HostedRepo, name: string) {
  // Only the event's twin for repositories has a published example.
  const { payload } = webhook(repo, "package", "published", (example) => ({
    package: undefined,
    registry_package: { ...example.package, name, owner: { login: repo.name.split("/")[0] } },
  }));
  return { name: "registry_package", payload };
}

/** The app is given one more repository. */
export function installationHook(repo: HostedRepo) {
  return webhook(repo, "installation_repositories", "added", () => ({ repository: undefined }));
}
