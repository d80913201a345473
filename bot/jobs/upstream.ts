import type { Upstream } from "../workers/upstream.ts";
import type { Bot } from "./kind.ts";
import type { Place } from "./place.ts";

/** What a repository may read: a public one, nothing that is private. */
export async function upstreamFor(
  { app, config }: Bot,
  place: Place,
  token: string,
  isPrivate: boolean,
): Promise<Upstream> {
  const { allowHosts = [], publicHosts } = config;
  return isPrivate
    ? { token, hosts: [...allowHosts, ...publicHosts], isPrivate }
    : { token: await app.publicToken(place), hosts: publicHosts, isPrivate };
}
