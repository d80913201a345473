// What a repository's word can make the bot fetch: catalogs, API Repositories and contracts.
import { Access } from "../../src/catalog/remote/access.ts";
import { isAllowedHost } from "../../src/formats/documents/remote.ts";
import { createNetwork } from "../../src/host/node-network.ts";
import { withGitConfig } from "../../src/workspace/git-config.ts";
import type { Network } from "../../src/workspace/network.ts";

export interface Upstream {
  /** What it cannot read does not reach the repository. GitHub sees to that, and not a check of ours. */
  token: string;
  /** Besides GitHub's own. */
  hosts: string[];
  /** Of the repository that asks. */
  isPrivate: boolean;
}

/** Where github.com's registry keeps the layers of images. */
const layerOrigin = "https://pkg-containers.githubusercontent.com";

export function upstreamNetwork(input: { serverUrl: string; apiUrl: string; upstream: Upstream }): Network {
  const { serverUrl, apiUrl, upstream } = input;
  const own = { GITHUB_SERVER_URL: serverUrl, GITHUB_API_URL: apiUrl, GITHUB_TOKEN: upstream.token };
  // The operator's own credentials are no repository's to use.
  const env = withGitConfig({ ...process.env, ...own }, { "credential.helper": "" });
  const access = new Access(env);
  const rawRoot = access.rawUrl(new URL("/o/r/blob/f", serverUrl)).href.slice(0, -"o/r/f".length);
  const direct = createNetwork(env);
  return {
    ...direct,
    // A cache would hold one installation's files for the next.
    cache: undefined,
    allows: (url) =>
      /^https?:$/.test(url.protocol) &&
      (access.isGitHub(url) ||
        (url.origin === layerOrigin && serverUrl === "https://github.com") ||
        isAllowedHost(url, upstream.hosts)),
    // Raw files may be served minutes late, and a scan follows a catalog's commit by seconds.
    async fetch(url, init) {
      const [, repo, ref, file] =
        /^([^/]+\/[^/]+)\/([^/]+)\/(.+)$/.exec(url.href.slice(rawRoot.length)) ?? [];
      if (!url.href.startsWith(rawRoot) || !repo || url.search) return direct.fetch(url, init);
      const contents = new URL(
        `${apiUrl}/repos/${repo}/contents/${file}${ref === "HEAD" ? "" : `?ref=${ref}`}`,
      );
      const headers = { ...init.headers, accept: "application/vnd.github.raw" };
      const response = await direct.fetch(contents, { ...init, headers });
      if (response.ok) return response;
      // Such as a branch with a slash in its name.
      await response.body?.cancel();
      return direct.fetch(url, init);
    },
  };
}
