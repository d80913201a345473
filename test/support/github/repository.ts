import fs from "node:fs";
import { Repo, type Files } from "../repo.ts";
import type { CheckRun } from "./app-operations.ts";
import type { Issue } from "./upgrade-operations.ts";
import { PullRequest, type MergeMethod } from "./pull-request.ts";

const serverConfig = `[uploadpack]
\tallowAnySHA1InWant = true
\tallowFilter = true
[receive]
\tdenyCurrentBranch = updateInstead
`;

let lastId = 0;

/** A private repository on the stand-in. What a test commits here is what the server serves. */
export class HostedRepo extends Repo {
  readonly id = ++lastId;
  installation = 1;
  /** As the API shows them. A test may change them. */
  readonly traits = { private: true, archived: false, fork: false, has_issues: true };
  hasDrafts = true;
  readonly issues: Issue[] = [];
  /** Permissions by login. Everybody else may read. */
  readonly collaborators: Record<string, string> = { maintainer: "write" };
  /** Oldest first. */
  readonly checkRuns: CheckRun[] = [];
  readonly pulls: PullRequest[] = [];
  /** Oldest first. */
  readonly releases: {
    tag_name: string;
    name: string;
    body: string;
    prerelease: boolean;
    html_url: string;
  }[] = [];

  constructor(
    readonly name: string,
    readonly serverUrl: string,
    files: Files,
  ) {
    super(files);
    fs.appendFileSync(this.path(".git/config"), serverConfig);
  }

  get url() {
    return `${this.serverUrl}/${this.name}`;
  }

  /** Issues and pull requests share their numbers. */
  get nextNumber() {
    return this.pulls.length + this.issues.length + 1;
  }

  tip(ref = "main") {
    const loose = this.path(`.git/refs/heads/${ref}`);
    // Asked so often that a process each time would tell.
    if (fs.statSync(loose, { throwIfNoEntry: false })?.isFile()) return fs.readFileSync(loose, "utf8").trim();
    return this.git("rev-parse", `${ref}^{commit}`);
  }

  /** Does some work on a branch, which starts from main where it is new. Returns its tip. */
  onBranch(branch: string, work: () => unknown) {
    const exists = this.git("branch", "--list", branch) !== "";
    this.git("switch", "--quiet", ...(exists ? [] : ["--create"]), branch);
    work();
    this.git("switch", "--quiet", "main");
    return this.tip(branch);
  }

  commitOn(branch: string, ...commits: Files[]) {
    return this.onBranch(branch, () => commits.forEach((files) => this.commit(files)));
  }

  /** Opens a pull request to main, with a commit for each set of files. */
  propose(...commits: Files[]) {
    const pull = new PullRequest(this, this.nextNumber);
    this.pulls.push(pull);
    return pull.push(...commits);
  }

  /** Queues pull requests in order. Returns each one's `merge_group`. */
  enqueue(method: MergeMethod, ...pulls: PullRequest[]) {
    let base = this.tip();
    return pulls.map((pull) => {
      const branch = `gh-readonly-queue/main/pr-${pull.number}-${base}`;
      this.git("branch", branch, base);
      const head = this.onBranch(branch, () => pull.applyHere(method));
      const group = {
        base_ref: "refs/heads/main",
        base_sha: base,
        head_ref: `refs/heads/${branch}`,
        head_sha: head,
      };
      base = head;
      return group;
    });
  }
}
