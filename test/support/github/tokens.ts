import type { HostedRepo } from "./repository.ts";

export type Scope = "contents" | "pull-requests" | "issues" | "checks";
export type Access = "read" | "write";
export type Permissions = Partial<Record<Scope, Access>>;

export interface Token {
  /** A login that ends in [bot] is an app's. */
  login: string;
  permissions: Permissions;
  /** An app's own token, which reaches no repository. */
  isApp?: boolean;
  /** Each installation has its own rate limits. */
  installation?: number;
  /** The ids of the only repositories that it was made for. */
  repositories?: number[];
  requestsLeft: number;
}

/** Whether any one of the scopes gives the access. */
export function permits({ permissions }: Token, access: Access, scopes: Scope[]) {
  return scopes.some((scope) => permissions[scope] === "write" || permissions[scope] === access);
}

/** What a fork's run gets, whatever its workflow asks for. */
export function readOnly(permissions: Permissions): Permissions {
  return Object.fromEntries(Object.keys(permissions).map((scope) => [scope, "read"]));
}

/** Anybody reads a public repository. An app's token reaches the others only within its installation. */
export function reaches({ installation, repositories }: Token, repo: HostedRepo, access: Access) {
  if (access === "read" && !repo.traits.private) return true;
  return (
    (installation ?? repo.installation) === repo.installation && (repositories?.includes(repo.id) ?? true)
  );
}
