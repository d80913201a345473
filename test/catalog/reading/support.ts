import type { IncomingMessage, ServerResponse } from "node:http";
import { type CatalogQuery, findCatalog } from "../../../src/catalog/find.ts";
import { digestOf } from "../../../src/catalog/remote/pull.ts";
import { createNetwork } from "../../../src/host/node-network.ts";
import type { Network } from "../../../src/workspace/network.ts";
import { listen } from "../../support/github/listen.ts";
import { Folder } from "../../support/repo.ts";

export function catalogOf(repo: string, ...ids: string[]) {
  const [org, name] = repo.split("/");
  return `version: 1\norg: ${org}\nrepo: ${name}\nmodules:\n${ids.map((id) => `  - id: ${id}\n`).join("")}`;
}

type Route = string | Buffer | number | ((request: IncomingMessage, response: ServerResponse) => unknown);

/** Answers each path with a body, a status or a function. It stands for GitHub, its registry, or any other host. */
export class Server {
  url = "";
  routes: Record<string, Route> = {};
  readonly requests: { path: string; authorization?: string }[] = [];
  isDown = false;

  static async start(routes: Record<string, Route> = {}) {
    const server = Object.assign(new Server(), { routes });
    server.url = await listen((request, response) => {
      const path = new URL(request.url!, server.url).pathname;
      server.requests.push({ path, authorization: request.headers.authorization });
      const route = server.isDown ? 503 : (server.routes[path] ?? 404);
      if (typeof route === "function") route(request, response);
      else if (typeof route === "number") response.writeHead(route).end();
      else response.end(route);
    });
    return server;
  }

  get host() {
    return new URL(this.url).host;
  }

  addImage(name: string, content: string | Buffer, size = Buffer.byteLength(content)) {
    const digest = digestOf(Buffer.from(content));
    this.routes[`/v2/${name}/manifests/latest`] = JSON.stringify({ layers: [{ digest, size }] });
    this.routes[`/v2/${name}/blobs/${digest}`] = content;
    return `/v2/${name}/blobs/${digest}`;
  }
}

/** A machine whose GitHub is at `url`, with a cache of its own and a clock that only `pass` moves. */
export function machine(
  { url }: { url: string },
  env: Record<string, string> = {},
  overrides: Partial<Network> = {},
) {
  const cache = new Folder();
  const waits: number[] = [];
  let now = Date.parse("2027-01-15T00:00:00Z");
  const network = createNetwork(
    { GITHUB_SERVER_URL: url, API_STEWARD_CACHE: cache.dir, ...env },
    {
      now: () => now,
      wait: async (time) => void waits.push(time),
      allows: ({ hostname }) => hostname === "127.0.0.1",
      ...overrides,
    },
  );
  return {
    network,
    waits,
    pass: (minutes: number) => (now += minutes * 60_000),
    async find(query: Partial<CatalogQuery>, files: Record<string, string> = {}) {
      const found = await findCatalog(
        { apx: {}, apxFolder: "", files: { text: async (file) => files[file] }, ...query },
        network,
      );
      return { ...found, ids: found.apis.map(({ entry }) => entry.id) };
    },
  };
}
