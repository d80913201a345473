import { child, type Located } from "../../../model/json.ts";
import type { Endpoint, Server } from "../contract.ts";
import { scalarText, type Spec, text, valueOf } from "./spec.ts";

/** Several variables with enums multiply. Past this many URLs, the further ones take their defaults. */
const urlLimit = 64;
const defaultPorts = new Map([
  ["http", ":80"],
  ["https", ":443"],
]);
const known = new WeakMap<Spec, Map<unknown, Server[]>>();

/** Empty where the document does not say. Operations that share a list get the same array. */
export function readServers(spec: Spec, endpoint: Endpoint): Server[] {
  const lists = spec.isSwagger
    ? [child(endpoint.at, "schemes"), child(spec.root, "schemes")]
    : [child(endpoint.at, "servers"), endpoint.shared.get("servers"), child(spec.root, "servers")];
  const list = lists.find((candidate) => spec.items(candidate).length > 0);
  const byList = known.get(spec) ?? new Map<unknown, Server[]>();
  known.set(spec, byList);
  const servers =
    byList.get(list?.value) ??
    (spec.isSwagger ? swaggerServers(spec, list) : spec.items(list).flatMap((item) => expand(spec, item)));
  byList.set(list?.value, servers);
  return servers;
}

function swaggerServers(spec: Spec, schemes: Located | undefined): Server[] {
  const at = child(spec.root, "basePath") ?? child(spec.root, "host");
  if (!at) return [];
  const [host, basePath] = [text(spec.root, "host"), text(spec.root, "basePath") ?? ""];
  if (host === undefined) return [parseUrl(basePath, false, at)];
  const protocols = spec
    .items(schemes)
    .flatMap(({ value }) => (typeof value === "string" ? `${value}:` : []));
  return (protocols.length > 0 ? protocols : [""]).map((protocol) =>
    parseUrl(`${protocol}//${host}/${basePath}`, false, at),
  );
}

function expand(spec: Spec, listed: Located): Server[] {
  const server = spec.follow(listed);
  const template = text(server, "url");
  if (!server || template === undefined) return [];
  let urls = [template];
  let adjustable = false;
  for (const [name, variable] of spec.members(child(server, "variables"))) {
    const placeholder = `{${name}}`;
    if (!template.includes(placeholder)) continue;
    const choices = spec.items(child(variable, "enum")).flatMap(({ value }) => scalarText(value) ?? []);
    const listable = choices.length > 0 && choices.length * urls.length <= urlLimit;
    const values = listable ? choices : [scalarText(valueOf(variable, "default")) ?? placeholder];
    adjustable ||=
      !listable && (template.endsWith(placeholder) || split(template).path.includes(placeholder));
    urls = urls.flatMap((url) => values.map((value) => url.split(placeholder).join(value)));
  }
  return urls.map((url) => parseUrl(url, adjustable, child(server, "url") ?? server));
}

/** By the letter, `example.com/v1` is a relative path, but nobody means it so. */
const bareHost = /^(localhost|([\w-]+\.)+[a-z]{2,})(:\d+)?(\/|$)/i;

/** `URL` would refuse relative URLs and templates. */
function split(url: string): { protocol?: string; host?: string; path: string } {
  const reference = bareHost.test(url) ? `//${url}` : url.trim();
  const [, protocol, host, path = ""] = /^(?:(?:([^:/]+):)?\/\/([^/]*))?(.*)$/s.exec(reference) ?? [];
  return { protocol: protocol?.toLowerCase(), host: host?.toLowerCase(), path };
}

function parseUrl(url: string, adjustable: boolean, at: Located): Server {
  const { protocol, host, path } = split(url);
  const port = defaultPorts.get(protocol ?? "");
  const segments = path.split("/").filter((segment) => segment !== "" && segment !== ".");
  return {
    protocol,
    host: port !== undefined && host?.endsWith(port) ? host.slice(0, -port.length) : host,
    basePath: segments.map((segment) => `/${segment}`).join(""),
    adjustable: adjustable || path.includes("{"),
    at,
  };
}
