import fs from "node:fs/promises";
import path from "node:path";
import { sha256 } from "../../model/hash.ts";
import type { Network } from "../../workspace/network.ts";
import { readCacheFile, writeCacheFile } from "../cache-file.ts";
import { FetchError, type Http } from "./http.ts";

export interface Download {
  text: string;
  /** An ETag or a digest, by which the server can say that nothing has changed. */
  revision?: string;
}

/** Something that can be downloaded. */
export interface Remote {
  /** For messages: it holds no credentials. */
  name: string;
  url: URL;
  /** May give back `known`. */
  download(known?: Download): Promise<Download>;
}

export interface Fetched<Value> {
  value: Value;
  /** When the server last vouched for it, in milliseconds since 1970. */
  fetchedAt: number;
  /** Why an old copy was used. */
  staleBecause?: string;
}

type Copy = Download & { fetchedAt: number };

/** Only what `parse` accepts is stored, so an error page never replaces a good copy. */
export async function fetchCached<Value>(
  http: Http,
  remote: Remote,
  parse: (text: string) => Promise<Value>,
): Promise<Fetched<Value>> {
  const { network } = http;
  http.admit(remote.url);
  const file = fileOf(network, remote);
  const copy = file === undefined ? undefined : await readCacheFile<Copy>(file);
  const age = copy ? (network.now() - copy.fetchedAt) / 1000 : Infinity;
  if (copy && age >= 0 && age < (network.cache?.maxAgeSeconds ?? 0)) {
    return { value: await parse(copy.text), fetchedAt: copy.fetchedAt };
  }
  try {
    network.progress(`Fetching ${remote.name}`);
    const { text, revision } = await remote.download(copy);
    const fetched = { value: await parse(text), fetchedAt: network.now() };
    if (file !== undefined) await writeCopy(file, { text, revision, fetchedAt: fetched.fetchedAt });
    return fetched;
  } catch (error) {
    if (!(error instanceof FetchError)) throw error;
    // What was withdrawn must not come back with the next outage.
    if (error.trouble === "denied") await forget(network, remote);
    if (!copy || error.trouble !== "outage") throw error;
    return { value: await parse(copy.text), fetchedAt: copy.fetchedAt, staleBecause: error.message };
  }
}

export async function forget(network: Network, remote: Pick<Remote, "url">): Promise<void> {
  const file = fileOf(network, remote);
  if (file !== undefined) await fs.rm(file, { force: true }).catch(() => undefined);
}

function fileOf({ cache }: Network, { url }: Pick<Remote, "url">): string | undefined {
  return cache && path.join(cache.folder, sha256(url.href));
}

/** A cache that cannot be written costs only time. */
async function writeCopy(file: string, copy: Copy): Promise<void> {
  await fs
    .mkdir(path.dirname(file), { recursive: true, mode: 0o700 })
    .then(() => writeCacheFile(file, copy))
    .catch(() => undefined);
}
