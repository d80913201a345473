import type { getOctokit } from "@actions/github";

/** The part of Octokit that an action's client and Probot's have in common. */
export type Octokit = Pick<ReturnType<typeof getOctokit>, "rest" | "paginate" | "graphql">;

/** A repository, with a client that may reach it. */
export interface Repository {
  octokit: Octokit;
  owner: string;
  repo: string;
}

/** Whether a call failed at GitHub or on the way there, and not through a fault of ours. */
export function isRequestError(error: unknown): error is Error & { status: number } {
  return error instanceof Error && "status" in error && typeof error.status === "number";
}
