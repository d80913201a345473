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
