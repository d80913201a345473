import type { Endpoint, Server } from "../contract.ts";
import { anonymousPath } from "../read/endpoints.ts";
import { readServers } from "../read/servers.ts";
import type { Spec } from "../read/spec.ts";
import { report, type Scope } from "./scope.ts";

/** The paths that a client requests, each base path included. */
export function fullPaths(spec: Spec, endpoint: Endpoint): string[] {
  const bases = readServers(spec, endpoint).map(({ basePath }) => basePath);
  return [...new Set(bases.length > 0 ? bases : [""])].map((base) => base + anonymousPath(endpoint.route));
}

/** Hosts come and go with deployments, so losing one is dangerous. Losing the base path moves the API. */
export function diffServers(outer: Scope, before: Endpoint, after: Endpoint): void {
  const { comparison } = outer;
  const [olds, news] = [readServers(comparison.before, before), readServers(comparison.after, after)];
  const [oldPath, newPath] = [anonymousPath(before.route), anonymousPath(after.route)];
  const samePath = (old: Server, next: Server): boolean => old.basePath + oldPath === next.basePath + newPath;
  const same = (old: Server, next: Server): boolean =>
    samePath(old, next) && agree(old.protocol, next.protocol) && agree(old.host, next.host);
  const lost = olds.filter(
    (old, index) => !(news[index] && same(old, news[index])) && !news.some((next) => same(old, next)),
  );
  const gained = news.filter(
    (next, index) => !(olds[index] && same(olds[index], next)) && !olds.some((old) => same(old, next)),
  );
  const scopeOf = ({ at }: Server): Scope =>
    at.pointer.startsWith("/paths/") ? outer : { ...outer, place: "servers" };

  const [first] = news;
  const moved =
    olds.length > 0 &&
    lost.length === olds.length &&
    !olds.some((old) => news.some((next) => samePath(old, next)));
  if (first && moved && !news.some(({ adjustable }) => adjustable)) {
    const [was, is] = [basePaths(olds), basePaths(news)];
    const says = `the base path is now ${is}, not ${was}`;
    return report(scopeOf(first), {
      rule: "server-base-path-changed",
      impact: "breaking",
      says,
      at: first.at,
      before: was,
      after: is,
    });
  }
  for (const server of lost) {
    const url = urlOf(server);
    const says = `server \`${url}\` is no longer listed`;
    report(scopeOf(server), {
      rule: "server-removed",
      impact: "dangerous",
      says,
      at: server.at,
      side: "old",
      before: url,
    });
  }
  for (const server of gained) {
    const url = urlOf(server);
    const says = `server \`${url}\` was added`;
    report(scopeOf(server), {
      rule: "server-added",
      impact: "safe",
      addition: true,
      says,
      at: server.at,
      after: url,
    });
  }
}

function agree(a: string | undefined, b: string | undefined): boolean {
  return a === undefined || b === undefined || a === b;
}

function basePaths(servers: Server[]): string {
  return [...new Set(servers.map(({ basePath }) => `\`${basePath || "/"}\``))].sort().join(" or ");
}

function urlOf({ protocol, host, basePath }: Server): string {
  if (host === undefined) return basePath || "/";
  return `${protocol === undefined ? "" : `${protocol}:`}//${host}${basePath}`;
}
