// What a scan for upgrades needs: installations, repositories and their files, issues, labels and reviewers.
import { type Call, found, type Operation, pullOf, Refusal } from "./operation.ts";
import { type Comment, PullRequest, userOf } from "./pull-request.ts";
import type { HostedRepo } from "./repository.ts";

export class Issue {
  title = "";
  body = "";
  state = "open";
  labels: string[] = [];
  comments: Comment[] = [];
  readonly comment = PullRequest.prototype.comment;

  constructor(
    readonly repo: HostedRepo,
    readonly author: string,
    readonly number = repo.nextNumber,
  ) {
    repo.issues.push(this);
  }

  toJSON() {
    const { number, title, body, state } = this;
    return {
      number,
      title,
      body,
      state,
      user: userOf(this.author),
      html_url: `${this.repo.url}/issues/${number}`,
    };
  }
}

export function fileAt(repo: HostedRepo, ref: string, file: string) {
  try {
    return Buffer.from(`${repo.git("cat-file", "blob", `${ref}:${file}`)}\n`);
  } catch {
    throw new Refusal(404, "Not Found");
  }
}

function described({ id, name, url, traits }: HostedRepo) {
  const [login, short] = name.split("/");
  return { id, name: short, owner: { login }, clone_url: `${url}.git`, default_branch: "main", ...traits };
}

function issueOf({ repo, params }: Call) {
  return found(repo.issues.find(({ number }) => number === params.issue_number));
}

export const upgradeOperations: Record<string, Operation> = {
  "apps/list-installations": {
    answer({ github, token }) {
      if (!token.isApp) throw new Refusal(401, "A JSON web token could not be decoded");
      const ids = new Set(github.repos.map(({ installation }) => installation));
      return [...ids].map((id) => ({ id, suspended_at: null }));
    },
  },
  "apps/list-repos-accessible-to-installation": {
    answer({ github, token }) {
      // No clock is fine enough for a test, so `pushed_at` is what changes with a push.
      const repositories = github.repos
        .filter((repo) => repo.installation === token.installation)
        .map((repo) => ({
          ...described(repo),
          pushed_at: repo.git("for-each-ref", "--format=%(objectname)"),
        }));
      return { total_count: repositories.length, repositories };
    },
  },
  // As users report of a workflow's token.
  "packages/list-packages-for-organization": {
    answer() {
      throw new Refusal(403, "Resource not accessible by integration");
    },
  },
  "repos/get": { answer: ({ repo }) => described(repo) },
  "repos/get-content": {
    needs: ["read", "contents"],
    answer: ({ repo, params }) => fileAt(repo, params.ref ?? "main", params.path),
  },
  "git/get-tree": {
    needs: ["read", "contents"],
    answer({ repo, params }) {
      if (!repo.git("branch", "--list")) throw new Refusal(409, "Git Repository is empty.");
      const paths = repo
        .git("ls-tree", "-r", "-z", "--name-only", params.tree_sha)
        .split("\0")
        .filter(Boolean);
      return { truncated: false, tree: paths.map((path) => ({ path, type: "blob" })) };
    },
  },
  "issues/list-for-repo": {
    needs: ["read", "issues"],
    answer: ({ repo, params: { creator, state = "open" } }) =>
      [
        ...repo.issues.map((each) => each.toJSON()),
        ...repo.pulls.map((each) => ({ ...each.toJSON(), pull_request: {} })),
      ]
        .filter(
          (each) => (creator ?? each.user.login) === each.user.login && [each.state, "all"].includes(state),
        )
        .sort((a, b) => b.number - a.number),
  },
  "issues/create": {
    needs: ["write", "issues"],
    status: 201,
    answer({ repo, token, body }) {
      if (!repo.traits.has_issues) throw new Refusal(410, "Issues are disabled for this repo");
      return Object.assign(new Issue(repo, token.login), body);
    },
  },
  "issues/update": { needs: ["write", "issues"], answer: (call) => Object.assign(issueOf(call), call.body) },
  "issues/add-labels": {
    needs: ["write", "pull-requests", "issues"],
    answer(call) {
      for (const name of call.body.labels) pullOf(call).label(name, call.token.login);
      return pullOf(call).toJSON().labels;
    },
  },
  "pulls/request-reviewers": {
    needs: ["write", "pull-requests"],
    status: 201,
    answer(call) {
      const { reviewers = [], team_reviewers: teams = [] } = call.body;
      if (reviewers.some((login: string) => !call.repo.collaborators[login]))
        throw new Refusal(422, "Reviews may only be requested from collaborators.");
      pullOf(call).reviewers.push(...reviewers, ...teams.map((team: string) => `team:${team}`));
      return pullOf(call);
    },
  },
};
