import { isObject, type JsonObject } from "../../model/json.ts";
import { type Access, basic, isLoopback, withoutCredentials } from "./access.ts";
import { addressOf, type Call, FetchError, type Http, type Reply } from "./http.ts";

export interface Image {
  registry: URL;
  repository: string;
  /** A tag or a digest. */
  reference: string;
}

const segment = "[a-z0-9]+(?:(?:\\.|__?|-+)[a-z0-9]+)*";
const imagePattern = new RegExp(
  `^(?:oci://)?([\\w.-]+(?::\\d+)?)/(${segment}(?:/${segment})*)(?::(\\w[\\w.-]{0,127}))?(?:@(sha256:[0-9a-f]{64}))?$`,
);

/** Reads `host/name`, with a tag, a digest, or both, of which the digest counts. */
export function parseImage(text: string, access: Access): Image {
  const [, host, repository, tag, digest] = imagePattern.exec(text) ?? [];
  if (!host || !repository || !/[.:]|^localhost$/.test(host)) {
    const example = "ghcr.io/acme/apis-catalog:latest";
    throw new FetchError(
      "unusable",
      `${withoutCredentials(text)} is no image. Write one in lower case, as in ${example}.`,
    );
  }
  const scheme = isLoopback(host.replace(/:\d+$/, "")) ? "http" : "https";
  const registry = host === access.registry.host ? access.registry : addressOf(`${scheme}://${host}`);
  return { registry, repository, reference: digest ?? tag ?? "latest" };
}

/** A package of an organisation, in its GitHub's registry. */
export function packageImage(access: Access, org: string, name: string): Image {
  return parseImage(`${access.registry.host}/${org}/${name}`.toLowerCase(), access);
}

export function imageName({ registry, repository, reference }: Image): string {
  return `${registry.host}/${repository}${reference.includes(":") ? "@" : ":"}${reference}`;
}

export function manifestUrl({ registry, repository, reference }: Image): URL {
  return new URL(`/v2/${repository}/manifests/${reference}`, registry);
}

/** One repository of an OCI registry, logged in to when it asks. */
export class Registry {
  readonly #http: Http;
  readonly #image: Image;
  readonly #actions: "pull" | "pull,push";
  #authorization?: string;

  constructor(http: Http, image: Image, actions: "pull" | "pull,push") {
    this.#http = http;
    this.#image = image;
    this.#actions = actions;
  }

  /** `place` is relative to the repository, or an address that the registry gave. */
  async send(place: string | URL, call: Call = {}): Promise<Reply> {
    const { registry, repository } = this.#image;
    const url = new URL(place, new URL(`/v2/${repository}/`, registry));
    if (url.origin !== registry.origin) return this.#http.send(url, call);
    const reply = await this.#http.send(url, { ...call, authorization: this.#authorization });
    if (reply.status !== 401 || reply.url.origin !== registry.origin) return reply;
    this.#authorization = await this.#logIn(reply.headers.get("www-authenticate") ?? "");
    return this.#authorization
      ? this.#http.send(url, { ...call, authorization: this.#authorization })
      : reply;
  }

  /** As `send`, where only success will do. */
  async demand(place: string | URL, call?: Call): Promise<Reply> {
    const reply = await this.send(place, call);
    if (reply.ok) return reply;
    const { trouble, message } = this.#http.failure(reply, this.#image.registry);
    const [error] = [jsonOf(reply).errors].flat();
    const said =
      trouble === "unusable" && isObject(error)
        ? ` ${String(error.message || error.code).slice(0, 200)}`
        : "";
    throw new FetchError(trouble, message + said);
  }

  async #logIn(challenge: string): Promise<string | undefined> {
    const { access } = this.#http;
    const { registry, repository } = this.#image;
    const parameter = (name: string): string | undefined =>
      new RegExp(`\\b${name}="([^"]*)"`, "i").exec(challenge)?.[1];
    const realm = /^bearer /i.test(challenge) && parameter("realm");
    const url = realm ? addressOf(realm, registry) : registry;
    // The registry gets what the login grants, so one with no token of its own must not borrow another host's.
    const secret = access.secretFor(registry) && access.secretFor(url);
    if (!realm) return secret && basic(secret);

    url.searchParams.set("service", parameter("service") ?? registry.host);
    url.searchParams.set("scope", `repository:${repository}:${this.#actions}`);
    let reply = await this.#http.send(url, { authorization: secret && basic(secret) });
    // An expired token is refused even what is public.
    if (!reply.ok && secret && this.#actions === "pull") reply = await this.#http.send(url);
    if (!reply.ok) throw this.#http.failure(reply, url);
    const { token, access_token } = jsonOf(reply);
    const granted = token || access_token;
    if (typeof granted === "string" && /^[!-~]+$/.test(granted)) return `Bearer ${granted}`;
    throw new FetchError("unusable", `The login at ${url.host} gave no token.`);
  }
}

export function jsonOf({ body }: Reply): JsonObject {
  const value = parsedJson(body.toString());
  return isObject(value) ? value : {};
}

export function parsedJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    return undefined;
  }
}
