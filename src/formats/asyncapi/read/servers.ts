import type { Located } from "../../../model/json.ts";
import type { Security, Server } from "../contract.ts";
import type { Spec } from "./spec.ts";

export function readServers(spec: Spec): Server[] {
  return spec.entries(spec.root, "servers").map(([name, at]) => {
    return {
      name,
      at,
      url: serverUrl(spec, at),
      protocol: protocolOf(spec, at),
      security: readSecurity(spec, at),
    };
  });
}

function protocolOf(spec: Spec, server: Located | undefined): string {
  return spec.text(server, "protocol")?.toLowerCase() ?? "";
}

export function serverUrl(spec: Spec, server: Located | undefined): string {
  const written =
    spec.text(server, "url") ?? `${spec.text(server, "host") ?? ""}${spec.text(server, "pathname") ?? ""}`;
  const location = written.replace(/\{([^{}]*)\}/g, (variable, name: string) => {
    return spec.text(spec.get(spec.get(server, "variables"), name), "default") ?? variable;
  });
  return `${protocolOf(spec, server)}://${location.replace(/^[\w+.-]+:\/\/|\/$/g, "")}`;
}

/** Version 2 names schemes, as OpenAPI does; version 3 lists the schemes themselves. */
export function readSecurity(spec: Spec, owner: Located | undefined): Security {
  const schemes = spec.get(spec.get(spec.root, "components"), "securitySchemes");
  const alternatives = spec.items(owner, "security").map((item) => {
    if (spec.major === 3) return demands(spec, item, spec.items(item, "scopes"));
    return Object.keys(item.value ?? {}).flatMap((name) =>
      demands(spec, spec.get(schemes, name), spec.items(item, name)),
    );
  });
  return alternatives.length > 0 ? alternatives : [[]];
}

/** A scheme is known by what a client sends for it, so that renaming it changes nothing. */
function demands(spec: Spec, scheme: Located | undefined, scopes: Located[]): string[] {
  const parts = [
    spec.text(scheme, "type"),
    spec.text(scheme, "scheme")?.toLowerCase(),
    spec.text(scheme, "in"),
    spec.text(scheme, "name"),
  ];
  const kind = parts.filter((part) => part !== undefined).join(" ");
  return [kind, ...scopes.map(({ value }) => `${kind} scope ${value}`)];
}
