// A GitHub on loopback, laid out as Enterprise Server is: git at the root, REST under /api/v3.
import { randomBytes } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { text } from "node:stream/consumers";
import { expect, onTestFinished } from "vitest";
import type { Files } from "../repo.ts";
import { App } from "./app.ts";
import { describeRequest } from "./description.ts";
import { gitTokenOf, serveGit } from "./git-http.ts";
import { listen } from "./listen.ts";
import { Refusal } from "./operation.ts";
import { operations } from "./operations.ts";
import { HostedRepo } from "./repository.ts";
import { permits, type Permissions, reaches, type Token } from "./tokens.ts";
import { fileAt } from "./upgrade-operations.ts";

const limits = { requestsAnHour: 1000, writesAMinute: 80, perPage: 100, defaultPerPage: 30 };

/** An app is registered before it has credentials. */
const nobody: Token = { login: "", permissions: {}, requestsLeft: 1 };

export class GitHub {
  url = "";
  /** The operation id of each API request, in order. */
  readonly calls: string[] = [];
  /** Requests that GitHub's description does not allow, or that the stand-in cannot serve. They fail the test. */
  readonly violations: string[] = [];
  readonly app = new App();
  /** Sees each API request first, and may hold it up or throw a Refusal. With "lost", it is done but answered with 502. */
  interfere?: (operationId: string, params: Record<string, any>) => Promise<unknown> | unknown;
  readonly #repos = new Map<string, HostedRepo>();
  readonly #tokens = new Map<string, Token>();
  readonly #outages: { operationId: string; status: number }[] = [];
  readonly #writes: { time: number; installation?: number }[] = [];

  /** It stops when the test ends. */
  static async start() {
    const github = new GitHub();
    github.url = await listen((request, response) => github.#handle(request, response));
    onTestFinished(() => expect(github.violations).toEqual([]));
    return github;
  }

  get apiUrl() {
    return `${this.url}/api/v3`;
  }

  get repos() {
    return [...this.#repos.values()];
  }

  createRepo(files: Files, name = "acme/apis") {
    const repo = new HostedRepo(name, this.url, files);
    this.#repos.set(name, repo);
    return repo;
  }

  issueToken(
    permissions: Permissions,
    login = "github-actions[bot]",
    installation?: number,
    repositories?: number[],
  ) {
    const secret = `token-${randomBytes(12).toString("hex")}`;
    this.#tokens.set(secret, {
      login,
      permissions,
      installation,
      repositories,
      requestsLeft: limits.requestsAnHour,
    });
    return secret;
  }

  /** Answers an operation's next request with an error. */
  failOnce(operationId: string, status: number) {
    this.#outages.push({ operationId, status });
  }

  async #handle(request: IncomingMessage, response: ServerResponse) {
    const url = new URL(request.url!, this.url);
    try {
      if (url.pathname.startsWith("/raw/")) return void response.end(this.#raw(url, request));
      if (!url.pathname.startsWith("/api/")) return await this.#git(url, request, response);
      const { status = 200, data, headers } = await this.#api(url, request);
      response
        .writeHead(status, { "content-type": "application/json", ...headers })
        .end(Buffer.isBuffer(data) ? data : JSON.stringify(data));
    } catch (error) {
      if (!(error instanceof Refusal)) this.violations.push(`${request.method} ${request.url}: ${error}`);
      response.writeHead(error instanceof Refusal ? error.status : 400, {
        "content-type": "application/json",
        ...(error as Refusal).headers,
      });
      response.end(JSON.stringify({ message: (error as Error).message }));
    }
  }

  #raw({ pathname }: URL, { headers }: IncomingMessage) {
    const [, name = "", ref = "", file = ""] = /^\/raw\/([^/]+\/[^/]+)\/([^/]+)\/(.+)$/.exec(pathname) ?? [];
    const token = this.#tokens.get(headers.authorization?.replace(/^\w+ /, "") ?? "");
    const repo = this.#repos.get(name);
    if (!repo || !(token ? reaches(token, repo, "read") : !repo.traits.private))
      throw new Refusal(404, "Not Found");
    return fileAt(repo, ref, decodeURIComponent(file));
  }

  #git(url: URL, request: IncomingMessage, response: ServerResponse) {
    const [, name = "", path = ""] = /^\/([^/]+\/[^/]+?)(?:\.git)?\/(.+)$/.exec(url.pathname) ?? [];
    const token = this.#tokens.get(gitTokenOf(request) ?? "");
    if (!token) throw new Refusal(401, "Bad credentials");
    const repo = this.#repos.get(name);
    const access = url.href.endsWith("git-receive-pack") ? "write" : "read";
    if (!repo || !reaches(token, repo, access)) throw new Refusal(404, "Not Found");
    if (!permits(token, access, ["contents"])) throw new Refusal(403, "Access not granted");
    return serveGit(repo.dir, path, url, request, response);
  }

  async #api(
    url: URL,
    request: IncomingMessage,
  ): Promise<{ status?: number; data: unknown; headers?: object }> {
    const secret = request.headers.authorization?.replace(/^(token|bearer) /i, "") ?? "";
    const token = this.app.isSignedBy(secret)
      ? { login: this.app.login, isApp: true, permissions: {}, requestsLeft: Infinity }
      : (this.#tokens.get(secret) ?? (url.pathname.includes("/app-manifests/") && { ...nobody }));
    if (!token) throw new Refusal(401, "Bad credentials");
    const reset = String(Math.ceil(Date.now() / 1000) + 3600);
    const usedUp = { "x-ratelimit-remaining": "0", "x-ratelimit-reset": reset };
    if (token.requestsLeft-- <= 0) throw new Refusal(403, "API rate limit exceeded", usedUp);
    const sent = await text(request);
    const body = sent === "" ? undefined : JSON.parse(sent);
    if (url.pathname === "/api/graphql") return { data: this.#graphql(body, token) };

    const described = describeRequest(
      request.method!,
      url.pathname.replace(/^\/api\/v3/, ""),
      url.searchParams,
      body,
    );
    if (!described || !url.pathname.startsWith("/api/v3/")) throw new Error("GitHub has no such operation");
    const { operationId, params, problems } = described;
    if (problems.length > 0) throw new Error(problems.join("; "));
    const operation = operations[operationId];
    if (!operation) throw new Error(`the stand-in does not serve ${operationId}`);
    this.#admit(operationId, request.method !== "GET", token);
    const fate = await this.interfere?.(operationId, params);

    const repo = this.#repos.get(`${params.owner}/${params.repo}`)!;
    const [access, ...scopes] = operation.needs ?? [];
    if (params.repo !== undefined && !(repo && reaches(token, repo, access ?? "read")))
      throw new Refusal(404, "Not Found");
    if (access && !permits(token, access, scopes))
      throw new Refusal(403, "Resource not accessible by integration");
    const data = operation.answer({ github: this, repo, params, body, token });
    if (fate === "lost") throw new Refusal(502, "Bad Gateway");
    return Array.isArray(data) ? pageOf(data, url) : { status: operation.status, data };
  }

  #admit(operationId: string, isWrite: boolean, { installation }: Token) {
    this.calls.push(operationId);
    const outage = this.#outages.findIndex((candidate) => candidate.operationId === operationId);
    if (outage >= 0) throw new Refusal(this.#outages.splice(outage, 1)[0]!.status, "Server Error");
    if (!isWrite) return;
    const recent = this.#writes.filter(
      (write) => write.installation === installation && write.time > Date.now() - 60_000,
    );
    if (recent.length >= limits.writesAMinute)
      throw new Refusal(403, "You have exceeded a secondary rate limit");
    this.#writes.push({ time: Date.now(), installation });
  }

  #graphql({ query, variables }: { query: string; variables?: { id: string } }, token: Token) {
    const { login } = token;
    const mutation = /^mutation .* \{ (convertPullRequestToDraft|markPullRequestReadyForReview)\(/.exec(
      query,
    )?.[1];
    if (mutation) {
      this.#admit(`graphql/${mutation}`, true, token);
      const pull = this.repos
        .flatMap(({ pulls }) => pulls)
        .find((each) => each.toJSON().node_id === variables?.id);
      if (!pull || !permits(token, "write", ["pull-requests"]))
        return { errors: [{ message: "Not accessible" }] };
      pull.isDraft = mutation === "convertPullRequestToDraft";
      return { data: { [mutation]: { clientMutationId: null } } };
    }
    if (query !== "query { viewer { login } }") throw new Error("the stand-in does not serve this query");
    this.calls.push("graphql/viewer");
    return { data: { viewer: { login } } };
  }
}

function pageOf(items: unknown[], url: URL) {
  const size = Math.min(Number(url.searchParams.get("per_page") ?? limits.defaultPerPage), limits.perPage);
  const position = url.pathname.endsWith("/deliveries") ? "cursor" : "page";
  const page = Number(url.searchParams.get(position) ?? 1);
  const next = new URL(url);
  next.searchParams.set(position, String(page + 1));
  const headers = page * size < items.length ? { link: `<${next}>; rel="next"` } : {};
  return { data: items.slice((page - 1) * size, page * size), headers };
}
