import type { Endpoint, Server } from "../contract.ts";
import { anonymousPath } from "../read/endpoints.ts";
import { readServers } from "../read/servers.ts";
import type { Spec } from "../read/spec.ts";
import { type Observation, report, type Scope } from "./scope.ts";

/** The paths that a client requests, each base path included. */
export function fullPaths(spec: Spec, endpoint: Endpoint): string[] {
  const bases = readServers(spec, endpoint).map(({ basePath }) => basePath);
  return [...new Set(bases.length > 0 ? bases : [""])].map((base) => base + anonymousPath(endpoint.route));
}

/** Hosts come and go with deployments, so losing one is dangerous. Losing the base path moves the API. */
export function diffServers(scope: Scope, before: Endpoint, after: Endpoint): void {
  const { comparison } = scope;
  const [olds, news] = [readServers(comparison.before, before), readServers(comparison.after, after)];
  const [oldPath, newPath] = [anonymousPath(before.route), anonymousPath(after.route)];
  const samePath = (old: Server, next: Server): boolean => old.basePath + oldPath === next.basePath + newPath;
  const same = (old: Server, next: Server): boolean =>
    samePath(old, next) && agree(old.protocol, next.protocol) && agree(old.host, next.host);
  const lost = new Set(olds.filter((old) => !news.some((next) => same(old, next))));
  const gained = new Set(news.filter((next) => !olds.some((old) => same(old, next))));

  const noPathKept = !olds.some((old) => news.some((next) => samePath(old, next)));
  const heirs = news.some(({ adjustable }) => adjustable) ? [] : [...gained];
  for (const old of lost) {
    const heir =
      heirs.find((next) => next.host === old.host && !samePath(old, next)) ??
      (noPathKept ? heirs[0] : undefined);
    // A placeholder that is never filled in names no base path.
    if (heir && !old.basePath.includes("{")) {
      // Several hosts that move to one base path are one change.
      const alike = heirs.filter(({ basePath }) => basePath === heir.basePath);
      for (const next of alike) gained.delete(next);
      const { at } = alike[0] ?? heir;
      const [was, is] = [old.basePath || "/", heir.basePath || "/"];
      const says = `the base path is now \`${is}\`, not \`${was}\``;
      state(scope, {
        rule: "server-base-path-changed",
        impact: "breaking",
        says,
        at,
        before: was,
        after: is,
      });
    } else {
      const says = `server \`${urlOf(old)}\` is no longer listed`;
      state(scope, {
        rule: "server-removed",
        impact: "dangerous",
        says,
        at: old.at,
        side: "old",
        before: urlOf(old),
      });
    }
  }
  for (const next of gained) {
    const says = `server \`${urlOf(next)}\` was added`;
    state(scope, {
      rule: "server-added",
      impact: "safe",
      addition: true,
      says,
      at: next.at,
      after: urlOf(next),
    });
  }
}

/** The document's own servers belong to no one operation. */
function state(scope: Scope, change: Observation): void {
  const isShared = /^\/(servers|basePath|host)\b/.test(change.at.pointer);
  report(isShared ? { ...scope, place: "servers" } : scope, change);
}

function agree(a: string | undefined, b: string | undefined): boolean {
  return a === undefined || b === undefined || a === b;
}

function urlOf({ protocol, host, basePath }: Server): string {
  if (host === undefined) return basePath || "/";
  return `${protocol === undefined ? "" : `${protocol}:`}//${host}${basePath}`;
}
