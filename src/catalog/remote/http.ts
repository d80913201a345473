import { StewardError } from "../../model/errors.ts";
import type { Network } from "../../workspace/network.ts";
import { Access, withoutCredentials } from "./access.ts";

/** An outage may pass, and a cached copy may stand in for it. The others are answers. */
type Trouble = "outage" | "denied" | "not-allowed" | "unusable";

export class FetchError extends StewardError {
  readonly trouble: Trouble;

  constructor(trouble: Trouble, reason: string) {
    super(reason);
    this.trouble = trouble;
  }
}

export interface Call {
  method?: string;
  headers?: Record<string, string>;
  body?: Buffer;
  /** Goes to the first address's origin alone. Where a redirect leaves it, the next host gets its own, if any. */
  authorization?: string;
}

export interface Reply {
  /** After redirects. */
  url: URL;
  status: number;
  ok: boolean;
  headers: Headers;
  body: Buffer;
}

export const maxBytes = 50e6;
const maxRedirects = 5;
const longestWaitSeconds = 10;
/** A server that sends a byte now and then is given this many time-outs in all. */
const timeoutsInAll = 12;

/** Requests with time-outs, retries, a limit on size, and a check of every host. */
export class Http {
  readonly network: Network;
  readonly access: Access;
  readonly #attempts: number;

  constructor(network: Network, attempts = 3) {
    this.network = network;
    this.access = new Access(network.env);
    this.#attempts = attempts;
  }

  /** Any status but an outage's is the caller's to judge. */
  async send(first: URL, call: Call = {}): Promise<Reply> {
    let url = first;
    for (let redirects = 0; redirects <= maxRedirects; redirects++) {
      const isHome = url.origin === first.origin;
      const authorization =
        call.authorization && (isHome ? call.authorization : this.access.authorization(url));
      const reply = await this.#retrying(url, { ...call, authorization });
      const location = [301, 302, 303, 307, 308].includes(reply.status) && reply.headers.get("location");
      if (!location) return reply;
      const next = addressOf(location, url);
      if (url.protocol === "https:" && next.protocol !== "https:") {
        throw new FetchError("unusable", `It redirects from https to http://${next.host}.`);
      }
      url = next;
    }
    throw new FetchError("unusable", `It redirects more than ${maxRedirects} times.`);
  }

  admit(url: URL): void {
    if (!this.network.allows(url))
      throw new FetchError("not-allowed", `The host ${url.host} is not allowed.`);
  }

  /** For a reply that is not the one wanted. GitHub calls what is private "not found". */
  failure({ status }: Reply, asked: URL): FetchError {
    if (![401, 403, 404].includes(status))
      return new FetchError("unusable", `The answer was HTTP ${status}.`);
    const what = status === 404 ? "It was not found" : "Access was denied";
    return new FetchError("denied", `${what} (HTTP ${status}). ${this.access.tokenAdvice(asked)}`);
  }

  async #retrying(url: URL, call: Call): Promise<Reply> {
    this.admit(url);
    if (this.network.offline) throw new FetchError("outage", "No request is made offline.");
    for (let attempt = 1; ; attempt++) {
      const reply = await this.#once(url, call);
      if (typeof reply !== "string" && !isOutage(reply)) return reply;
      const asked = typeof reply === "string" ? 0 : this.#secondsAsked(reply);
      if (attempt >= this.#attempts || asked > longestWaitSeconds) {
        const why =
          typeof reply === "string" ? reply : `HTTP ${reply.status}${asked > 0 ? ", a rate limit" : ""}`;
        throw new FetchError("outage", `${url.host} is unavailable (${why}).`);
      }
      await this.network.wait(Math.max(asked * 1000, 250 * 3 ** (attempt - 1)));
    }
  }

  #secondsAsked({ headers }: Reply): number {
    const after = headers.get("retry-after");
    if (after === null) return headers.get("x-ratelimit-remaining") === "0" ? Infinity : 0;
    return Number(after) || (Date.parse(after) - this.network.now()) / 1000 || 0;
  }

  /** The reply, or why none came. */
  async #once(url: URL, { method, headers, body, authorization }: Call): Promise<Reply | string> {
    const { timeoutSeconds } = this.network;
    const controller = new AbortController();
    const giveUp = (seconds: number, why: string): NodeJS.Timeout =>
      setTimeout(() => controller.abort(`${why} ${seconds} s`), seconds * 1000);
    const whole = giveUp(timeoutSeconds * timeoutsInAll, "not done in");
    // While a body is being sent, silence is to be expected.
    const silence = body ? undefined : giveUp(timeoutSeconds, "no answer in");
    try {
      const response = await this.network.fetch(url, {
        method,
        headers: { "user-agent": "api-steward", ...headers, ...(authorization && { authorization }) },
        body,
        redirect: "manual",
        signal: controller.signal,
      });
      const chunks: Uint8Array[] = [];
      let size = 0;
      for await (const chunk of response.body ?? []) {
        silence?.refresh();
        chunks.push(chunk);
        if ((size += chunk.length) > maxBytes) throw tooLarge();
      }
      const { status, ok } = response;
      return { url, status, ok, headers: response.headers, body: Buffer.concat(chunks) };
    } catch (error) {
      if (error instanceof FetchError) throw error;
      if (controller.signal.aborted) return String(controller.signal.reason);
      const { message, cause } = error as Error & { cause?: NodeJS.ErrnoException };
      return withoutCredentials(cause?.code ?? cause?.message ?? message);
    } finally {
      clearTimeout(whole);
      clearTimeout(silence);
    }
  }
}

export function tooLarge(): FetchError {
  return new FetchError("unusable", `It is larger than ${maxBytes / 1e6} MB.`);
}

/** An address that a user or a server gave. */
export function addressOf(text: string, base?: URL): URL {
  const url = URL.canParse(text, base?.href) ? new URL(text, base) : undefined;
  if (url && /^https?:$/.test(url.protocol)) return url;
  throw new FetchError("unusable", `${withoutCredentials(text)} is not an http or https address.`);
}

function isOutage({ status, headers }: Reply): boolean {
  const isLimited = headers.has("retry-after") || headers.get("x-ratelimit-remaining") === "0";
  return status >= 500 || status === 408 || status === 429 || (status === 403 && isLimited);
}
