// What the stand-in does for each operation of GitHub's description. To serve another, add it here.
import { appOperations } from "./app-operations.ts";
import { type Call, commentOf, found, type Operation, pullOf, Refusal, threadOf } from "./operation.ts";
import { PullRequest } from "./pull-request.ts";
import type { HostedRepo } from "./repository.ts";
import { upgradeOperations } from "./upgrade-operations.ts";

const maxCommentLength = 65_536;
const maxReleaseLength = 125_000;

function commentBody({ body }: Call): string {
  if (body.body.length <= maxCommentLength) return body.body;
  throw new Refusal(422, `Body is too long (maximum is ${maxCommentLength} characters)`);
}

/** Git pushes pass the API by, so open pull requests catch up with their branches when they are read. */
function openPulls(repo: HostedRepo) {
  const open = repo.pulls.filter((pull) => pull.isOpen);
  const listing = open.length > 0 ? repo.git("branch", "--format=%(refname:lstrip=2) %(objectname)") : "";
  const tips = new Map(listing.split("\n").map((line) => line.split(" ") as [string, string]));
  for (const pull of open) if ((tips.get(pull.branch) ?? pull.head) !== pull.head) pull.push();
  return open;
}

export const operations: Record<string, Operation> = {
  ...appOperations,
  ...upgradeOperations,
  "users/get-authenticated": {
    answer({ token: { login } }) {
      if (login.endsWith("[bot]")) throw new Refusal(403, "Resource not accessible by integration");
      return { login };
    },
  },
  "pulls/get": { needs: ["read", "pull-requests", "contents"], answer: pullOf },
  "pulls/list": {
    needs: ["read", "pull-requests"],
    answer({ repo, params: { owner, head, base, state = "open" } }) {
      const open = openPulls(repo);
      return repo.pulls
        .filter((pull) => state === "all" || open.includes(pull) === (state === "open"))
        .filter((pull) => (head ?? `${owner}:${pull.branch}`) === `${owner}:${pull.branch}`)
        .filter((pull) => (base ?? pull.baseBranch) === pull.baseBranch)
        .reverse();
    },
  },
  "pulls/create": {
    needs: ["write", "pull-requests"],
    status: 201,
    answer(call) {
      const { repo, body } = call;
      const { head, base, title } = body;
      if ([head, base].some((branch) => !repo.git("branch", "--list", branch)))
        throw new Refusal(422, "Validation Failed: no such branch");
      if (openPulls(repo).some((pull) => pull.branch === head && pull.baseBranch === base))
        throw new Refusal(422, `A pull request already exists for ${head}`);
      if (!repo.git("rev-list", `${base}..${head}`))
        throw new Refusal(422, `No commits between ${base} and ${head}`);
      if (body.draft && !repo.hasDrafts) throw new Refusal(422, "Draft pull requests are not supported");
      const pull = new PullRequest(repo, repo.nextNumber, head);
      Object.assign(pull, { isDraft: body.draft === true, author: call.token.login });
      repo.pulls.push(Object.assign(pull, { title, body: commentBody(call), baseBranch: base }));
      return pull.push();
    },
  },
  "pulls/update": {
    needs: ["write", "pull-requests"],
    answer(call) {
      const { title, body, state } = call.body;
      const changes = [title && { title }, body && { body: commentBody(call) }];
      return Object.assign(pullOf(call), ...changes, state && { isDeclined: state === "closed" });
    },
  },
  "repos/list-releases": { needs: ["read", "contents"], answer: ({ repo }) => repo.releases.toReversed() },
  "repos/get-release-by-tag": {
    needs: ["read", "contents"],
    answer: ({ repo, params }) => found(repo.releases.find(({ tag_name }) => tag_name === params.tag)),
  },
  "repos/create-release": {
    needs: ["write", "contents"],
    status: 201,
    answer({ repo, body }) {
      // GitHub would make a lightweight tag on the default branch, which is never what we mean.
      if (!repo.git("tag", "--list", body.tag_name)) throw new Error("the release's tag was not pushed");
      if (repo.releases.some(({ tag_name }) => tag_name === body.tag_name))
        throw new Refusal(422, "Validation Failed: already_exists");
      if (body.body.length > maxReleaseLength) throw new Refusal(422, "body is too long");
      repo.releases.push({ ...body, html_url: `${repo.url}/releases/tag/${body.tag_name}` });
      return repo.releases.at(-1);
    },
  },
  "repos/list-pull-requests-associated-with-commit": {
    needs: ["read", "pull-requests"],
    answer({ repo, params: { commit_sha: commit } }) {
      if (repo.git("rev-list", "--no-walk", "--ignore-missing", commit) === "") {
        throw new Refusal(422, `No commit found for SHA: ${commit}`);
      }
      return repo.pulls.filter(({ commits }) => commits.includes(commit));
    },
  },
  "issues/list-events": { needs: ["read", "pull-requests", "issues"], answer: (call) => pullOf(call).events },
  "issues/list-comments": {
    needs: ["read", "pull-requests", "issues"],
    answer: (call) => threadOf(call).comments,
  },
  "issues/create-comment": {
    needs: ["write", "pull-requests", "issues"],
    status: 201,
    answer: (call) => threadOf(call).comment(call.token.login, commentBody(call)),
  },
  // As on GitHub, write access is enough to edit or delete anybody's comment.
  "issues/update-comment": {
    needs: ["write", "pull-requests"],
    answer: (call) => Object.assign(commentOf(call), { body: commentBody(call) }),
  },
  "issues/delete-comment": {
    needs: ["write", "pull-requests"],
    status: 204,
    answer(call) {
      const comment = commentOf(call);
      for (const pull of call.repo.pulls) pull.comments = pull.comments.filter((other) => other !== comment);
    },
  },
};
