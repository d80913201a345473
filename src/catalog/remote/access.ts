import { StewardError } from "../../model/errors.ts";
import { basicCredentials, outsideHook, withGitToken } from "../../workspace/git-config.ts";
import type { Host } from "../../workspace/host.ts";

type Env = Host["env"];

/** Where GitHub and the registry are, and which token belongs to which host. */
export class Access {
  readonly server: URL;
  readonly api: URL;
  readonly registry: URL;
  readonly #env: Env;
  readonly #githubOrigins: string[];

  constructor(env: Env) {
    this.#env = env;
    this.server = addressIn(env, "GITHUB_SERVER_URL", "https://github.com");
    const { origin, protocol, host, hostname } = this.server;
    const isDotCom = origin === "https://github.com";
    const subdomain = (name: string): string =>
      /[a-z]$/i.test(hostname) ? `${protocol}//${name}.${host}` : origin;
    const ownRegistry = isDotCom ? "https://ghcr.io" : subdomain("containers");
    this.api = addressIn(env, "GITHUB_API_URL", isDotCom ? "https://api.github.com" : `${origin}/api/v3`);
    this.registry = addressIn(env, "API_STEWARD_REGISTRY", ownRegistry);
    this.#githubOrigins = [
      origin,
      this.api.origin,
      ownRegistry,
      isDotCom ? "https://raw.githubusercontent.com" : subdomain("raw"),
    ];
  }

  isGitHub(url: URL): boolean {
    return this.#githubOrigins.includes(url.origin);
  }

  /** A token, or `user:password`. An address in a repository's files never decides where one goes. */
  secretFor(url: URL): string | undefined {
    const env = this.#env;
    const isSafe = url.protocol === "https:" || isLoopback(url.hostname);
    const prefix = `${url.host}=`;
    const named = env.API_STEWARD_HOST_TOKENS?.split(/[\s,]+/).find(
      (pair) => isSafe && pair.toLowerCase().startsWith(prefix),
    );
    const github = env.API_STEWARD_UPSTREAM_TOKEN || env.GITHUB_TOKEN || env.GH_TOKEN;
    const secret = (named?.slice(prefix.length) ?? (this.isGitHub(url) ? github : undefined))?.trim();
    if (secret && /[^!-~]/.test(secret))
      throw new StewardError(`The token for ${url.host} holds a space or a line break. Set it again.`);
    return secret || undefined;
  }

  /** The `Authorization` header for a plain download. */
  authorization(url: URL): string | undefined {
    const secret = this.secretFor(url);
    return secret && (secret.includes(":") ? basic(secret) : `Bearer ${secret}`);
  }

  tokenAdvice(address: URL | string): string {
    const url = URL.canParse(String(address)) ? new URL(address) : undefined;
    if (!url?.protocol.startsWith("http")) return "If it is private, git needs access to it.";
    if (this.secretFor(url)) return "A token was sent: check that it is valid and has access.";
    return this.isGitHub(url)
      ? "If it is private, give a token: API_STEWARD_UPSTREAM_TOKEN, or the input upstream-token."
      : `If it is private, give a token: API_STEWARD_HOST_TOKENS=${url.host}=<token>.`;
  }

  /** The file itself, for the address of its page on GitHub. Any other address only loses its login. */
  rawUrl(address: URL): URL {
    const [, repo, file] = /^\/([^/]+\/[^/]+)\/(?:blob|raw)\/(.+)$/.exec(address.pathname) ?? [];
    if (!repo || address.origin !== this.server.origin)
      return new URL(`${address.origin}${address.pathname}${address.search}`);
    const isDotCom = address.origin === "https://github.com";
    return new URL(
      `${isDotCom ? "https://raw.githubusercontent.com" : `${address.origin}/raw`}/${repo}/${file}`,
    );
  }

  /** What git can fetch, for `owner/name`, `host/owner/name` or a whole address. */
  gitUrl(repo: string): string {
    if (repo.includes("://") || /^\w[\w.-]*@[\w.-]+:/.test(repo)) return repo;
    const [first = "", ...rest] = repo.replace(/(\.git)?\/*$/, ".git").split("/");
    if (first === this.server.host) return [this.server.origin, ...rest].join("/");
    return [/[.:]/.test(first) ? "https:/" : this.server.origin, first, ...rest].join("/");
  }

  /** For a git that fetches from `address`. */
  gitEnv(address: string): Env {
    const url = /^https?:/.test(address) && URL.canParse(address) ? new URL(address) : undefined;
    const secret = url && !url.username ? this.secretFor(url) : undefined;
    if (!url || !secret) return fetchEnv(this.#env);
    return withGitToken(fetchEnv(this.#env), url.origin, secret);
  }
}

/** Makes git give up on a server that has gone silent, and never wait for a password. */
export function fetchEnv(env: Env): Env {
  return {
    GIT_HTTP_LOW_SPEED_LIMIT: "1",
    GIT_HTTP_LOW_SPEED_TIME: "60",
    ...outsideHook(env),
    GCM_INTERACTIVE: "Never",
  };
}

export function basic(secret: string): string {
  return `Basic ${basicCredentials(secret)}`;
}

/** Text whose URLs have lost their user, password and query, where tokens hide. */
export function withoutCredentials(text: string): string {
  return text.replace(/\b(https?:\/\/)(?:[^/\s]*@)?([^\s?']*)(?:\?[^\s']*)?/gi, "$1$2");
}

export function isLoopback(hostname: string): boolean {
  return /^(localhost|127(\.\d+){3}|\[::1\])$/.test(hostname);
}

function addressIn(env: Env, name: string, otherwise: string): URL {
  const text = env[name] || otherwise;
  const url = text.includes("://")
    ? text
    : `${isLoopback(text.replace(/:\d+$/, "")) ? "http" : "https"}://${text}`;
  if (/^https?:/.test(url) && URL.canParse(url)) return new URL(url);
  throw new StewardError(`${name} is not an address. Set it to one such as ${otherwise}.`);
}
