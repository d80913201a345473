import type { Host } from "./host.ts";

/** All that the core knows of other machines. The CLI, the actions and the bot each supply one. */
export interface Network {
  /** Says where GitHub and the registry are, and holds the tokens. */
  env: Host["env"];
  /** Makes one request, and follows no redirect. */
  fetch(url: URL, init: RequestInit): Promise<Response>;
  /** Asked before every request, those that a redirect or a registry's login leads to included. */
  allows(url: URL): boolean;
  /** Holds what the tokens could read: never share a folder between parties that must not see the same. */
  cache?: { folder: string; maxAgeSeconds: number };
  /** Answers from the cache, however old it is, and makes no request. */
  offline?: boolean;
  /** How long a server may stay silent. */
  timeoutSeconds: number;
  /** In milliseconds since 1970. */
  now(): number;
  wait(milliseconds: number): Promise<void>;
  progress: Host["progress"];
}
