import { posix } from "node:path";
import { withoutCredentials } from "../../catalog/remote/access.ts";
import { fetchCached } from "../../catalog/remote/cache.ts";
import { remoteFile } from "../../catalog/remote/download.ts";
import { addressOf, Http } from "../../catalog/remote/http.ts";
import { StewardError } from "../../model/errors.ts";
import type { Network } from "../../workspace/network.ts";
import { leavesRoot } from "../../workspace/paths.ts";
import { Tree } from "../../workspace/tree.ts";

export function isAddress(place: string): boolean {
  return /^https?:\/\//i.test(place);
}

/** A reference that is written in the file at `base`. From an address it never leads to a path. */
export function resolvePlace(reference: string, base: string): string {
  if (isAddress(base)) return addressOf(reference, new URL(base)).href;
  return isAddress(reference) ? reference : posix.join(posix.dirname(base), reference);
}

/** Reads files by path or by address. A page of GitHub is read through its API. */
export class Places {
  /** Why old copies were used. */
  readonly stale: string[] = [];
  readonly #http: Http;
  readonly #files: Pick<Tree, "text">;

  constructor(network: Network, files: Pick<Tree, "text">) {
    this.#http = new Http(network);
    this.#files = files;
  }

  async read<Value>(place: string, parse: (text: string) => Promise<Value>): Promise<Value> {
    const name = withoutCredentials(place);
    try {
      if (isAddress(place)) {
        const remote = remoteFile(this.#http, this.contentsUrl(place) ?? place);
        const { value, staleBecause } = await fetchCached(this.#http, remote, parse);
        if (staleBecause) this.stale.push(`The copy of ${name} is stale. ${staleBecause}`);
        return value;
      }
      if (leavesRoot(place) && this.#files instanceof Tree)
        throw new StewardError("It lies outside the repository. Give its https:// address.");
      const text = await this.#files.text(place);
      if (text === undefined) throw new StewardError("There is no such file.");
      return await parse(text);
    } catch (error) {
      if (!(error instanceof StewardError) || error.position) throw error;
      throw new StewardError(`Could not read ${name}. ${error.reason}`);
    }
  }

  /** Where the API has the file or the folder that a page of GitHub shows. */
  contentsUrl(place: string): string | undefined {
    if (!isAddress(place)) return undefined;
    const { origin, pathname } = addressOf(place);
    const { server, api } = this.#http.access;
    const root =
      origin === server.origin ? api.href : origin === "https://github.com" ? "https://api.github.com" : "";
    const [, repo, ref, path = ""] =
      /^\/([^/]+\/[^/]+)\/(?:tree|blob)\/([^/]+)(\/.*?)?\/?$/.exec(pathname) ?? [];
    return root && repo ? `${root.replace(/\/$/, "")}/repos/${repo}/contents${path}?ref=${ref}` : undefined;
  }
}
