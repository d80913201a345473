// What the stand-in does for each operation of GitHub's description. To serve another, add it here.
import type { HostedRepo } from "./repository.ts";
import type { Access, Scope, Token } from "./tokens.ts";

const maxCommentLength = 65_536;

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

interface Call {
  repo: HostedRepo;
  params: Record<string, any>;
  body: any;
  token: Token;
}

interface Operation {
  /** The access that it takes, in any one of the scopes. */
  needs?: [Access, ...Scope[]];
  status?: number;
  /** An array is served in pages. */
  answer(call: Call): unknown;
}

function found<Thing>(thing: Thing | undefined): Thing {
  if (thing === undefined) throw new Refusal(404, "Not Found");
  return thing;
}

function pullOf({ repo, params }: Call) {
  return found(repo.pulls.find(({ number }) => number === (params.pull_number ?? params.issue_number)));
}

function commentOf({ repo, params }: Call) {
  return found(repo.pulls.flatMap(({ comments }) => comments).find(({ id }) => id === params.comment_id));
}

function commentBody({ body }: Call): string {
  if (body.body.length <= maxCommentLength) return body.body;
  throw new Refusal(422, `Body is too long (maximum is ${maxCommentLength} characters)`);
}

export const operations: Record<string, Operation> = {
  "users/get-authenticated": {
    answer({ token: { login } }) {
      if (login.endsWith("[bot]")) throw new Refusal(403, "Resource not accessible by integration");
      return { login };
    },
  },
  "pulls/get": { needs: ["read", "pull-requests", "contents"], answer: pullOf },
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
    answer: (call) => pullOf(call).comments,
  },
  "issues/create-comment": {
    needs: ["write", "pull-requests"],
    status: 201,
    answer: (call) => pullOf(call).comment(call.token.login, commentBody(call)),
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
