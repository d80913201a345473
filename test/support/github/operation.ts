import type { HostedRepo } from "./repository.ts";
import type { GitHub } from "./server.ts";
import type { Access, Scope, Token } from "./tokens.ts";

export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }
}

export interface Call {
  github: GitHub;
  repo: HostedRepo;
  params: Record<string, any>;
  body: any;
  token: Token;
}

export interface Operation {
  /** The access that it takes, in any one of the scopes. */
  needs?: [Access, ...Scope[]];
  status?: number;
  /** An array is served in pages. */
  answer(call: Call): unknown;
}

export function found<Thing>(thing: Thing | undefined): Thing {
  if (thing === undefined) throw new Refusal(404, "Not Found");
  return thing;
}

export function pullOf({ repo, params }: Call) {
  return found(repo.pulls.find(({ number }) => number === (params.pull_number ?? params.issue_number)));
}

export function threadOf(call: Call) {
  return call.repo.issues.find(({ number }) => number === call.params.issue_number) ?? pullOf(call);
}

export function commentOf({ repo, params }: Call) {
  return found(repo.pulls.flatMap(({ comments }) => comments).find(({ id }) => id === params.comment_id));
}
