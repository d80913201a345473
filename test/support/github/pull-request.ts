import type { Files } from "../repo.ts";
import type { HostedRepo } from "./repository.ts";

export type MergeMethod = "merge" | "squash" | "rebase";

export interface Comment {
  id: number;
  body: string;
  user: { login: string; type: "User" | "Bot" };
  reacted?: string[];
}

let lastId = 0;

export function userOf(login: string): Comment["user"] {
  return { login, type: login.endsWith("[bot]") ? "Bot" : "User" };
}

export class PullRequest {
  title = "Change";
  body: string | null = null;
  baseBranch = "main";
  /** Closed without being merged. */
  isDeclined = false;
  isDraft = false;
  author = "contributor";
  reviewers: string[] = [];
  /** `owner/name` of the fork that it comes from. */
  fork?: string;
  head = "";
  /** Where main stood at the last push. */
  base = "";
  labels: string[] = [];
  comments: Comment[] = [];
  readonly events: object[] = [];
  /** The commits that GitHub associates with it. */
  commits: string[] = [];
  mergedAs?: string;

  constructor(
    readonly repo: HostedRepo,
    readonly number: number,
    readonly branch = `change-${number}`,
  ) {}

  get isOpen() {
    return !this.mergedAs && !this.isDeclined;
  }

  /** With no files, takes note of what was done to the branch. */
  push(...commits: Files[]) {
    this.head = commits.length > 0 ? this.repo.commitOn(this.branch, ...commits) : this.repo.tip(this.branch);
    this.base = this.repo.tip();
    this.commits = this.repo.git("rev-list", `main..${this.branch}`).split("\n");
    this.repo.git("update-ref", `refs/pull/${this.number}/head`, this.head);
    return this;
  }

  /** Merges the head into main as it is now, on no branch. */
  testMerge() {
    const { repo } = this;
    const tree = repo.git("merge-tree", "--write-tree", "main", this.head);
    const commit = repo.git("commit-tree", "-p", "main", "-p", this.head, "-m", "Test merge", tree);
    repo.git("update-ref", `refs/pull/${this.number}/merge`, commit);
    return commit;
  }

  label(name: string, by = "maintainer") {
    this.labels.push(name);
    this.events.push({ id: ++lastId, event: "labeled", label: { name }, actor: userOf(by) });
    return this;
  }

  unlabel(name: string, by = "maintainer") {
    this.labels = this.labels.filter((label) => label !== name);
    this.events.push({ id: ++lastId, event: "unlabeled", label: { name }, actor: userOf(by) });
    return this;
  }

  comment(login: string, body: string) {
    const comment = { id: ++lastId, body, user: userOf(login) };
    this.comments.push(comment);
    return comment;
  }

  /** Puts the change on the branch that is checked out. */
  applyHere(method: MergeMethod) {
    const { repo, head, number } = this;
    if (method === "merge") repo.git("merge", "--no-ff", "-m", `Merge pull request #${number}`, head);
    // -x makes each a new commit, as GitHub's rebase always does.
    else if (method === "rebase") repo.git("cherry-pick", "-x", `HEAD..${head}`);
    else {
      repo.git("merge", "--squash", head);
      repo.commit({}, `Change (#${number})`);
    }
  }

  /** Merges into main, by a method or by moving main to a merge group's commit, and deletes the branch. */
  merge(how: MergeMethod | { head_ref: string }) {
    const { repo } = this;
    const before = repo.tip();
    if (typeof how === "string") this.applyHere(how);
    else {
      repo.git("merge", "--ff-only", how.head_ref);
      repo.git("update-ref", "-d", how.head_ref);
    }
    this.mergedAs = repo.tip();
    this.commits.push(...repo.git("rev-list", `${before}..main`).split("\n"));
    repo.git("branch", "--delete", "--force", this.branch);
    return this;
  }

  /** As the API and events show it. */
  toJSON() {
    return {
      number: this.number,
      html_url: `${this.repo.url}/pull/${this.number}`,
      node_id: `PR_${this.repo.name}_${this.number}`,
      draft: this.isDraft,
      user: userOf(this.author),
      title: this.title,
      body: this.body,
      state: this.isOpen ? "open" : "closed",
      merged_at: this.mergedAs ? "2026-01-01T00:00:00Z" : null,
      merge_commit_sha: this.mergedAs ?? null,
      labels: this.labels.map((name) => ({ name })),
      head: { sha: this.head, ref: this.branch, repo: { full_name: this.fork ?? this.repo.name } },
      base: {
        sha: this.base,
        ref: this.baseBranch,
        repo: { full_name: this.repo.name, private: this.repo.traits.private },
      },
    };
  }
}
