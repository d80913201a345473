import { repositoryAddress } from "../model/coordinates.ts";
import type { Git } from "./git.ts";

/** The repository that a clone is of. */
interface RemoteRepository {
  org: string;
  repo: string;
  /** As `host/org/repo`, where that can start an import path. */
  address?: string;
}

/** `origin`, else the first remote. Its URL is as it was written, with no `insteadOf` applied. */
export async function mainRemote(git: Git | undefined): Promise<{ name: string; url: string } | undefined> {
  const listing = await git?.attempt(["config", "--get-regexp", String.raw`^remote\..*\.url$`]);
  const remotes = [...(listing ?? "").matchAll(/^remote\.(\S+)\.url (.*)$/gm)].map(
    ([, name = "", url = ""]) => ({ name, url }),
  );
  return remotes.find(({ name }) => name === "origin") ?? remotes[0];
}

/** The main remote as `host/org/repo`. A path on disk has no such address. */
export async function remoteAddress(git: Git | undefined): Promise<string | undefined> {
  const url = (await mainRemote(git))?.url ?? "";
  if (/^file:/i.test(url) || !/^[^/\\]{2,}:/.test(url)) return undefined;
  // The short form of SSH may leave the user out, as an alias does.
  return repositoryAddress(url.includes("://") ? url : url.replace(/^(?:[^@]*@)?([^:]+):\/?/, "$1/"));
}

export async function remoteRepository(git: Git | undefined): Promise<RemoteRepository | undefined> {
  const address = (await remoteAddress(git)) ?? "";
  const [, host = "", org, repo] = /^([^/]+)\/(?:.+\/)?([\w.-]+)\/([\w.-]+)$/.exec(address) ?? [];
  if (!org || !repo) return undefined;
  // An SSH alias, a port or a bare IP address is no part of an import path.
  return { org, repo, address: /^[\w.-]+\.[a-z]+$/i.test(host) ? address : undefined };
}
