import { child, isObject, type Located } from "../../../model/json.ts";
import type { Endpoint, Security, SecurityScheme } from "../contract.ts";
import { parameterKey } from "./parameters.ts";
import { scalarText, type Spec, text } from "./spec.ts";

const authorization = parameterKey("header", "Authorization");
const urlFields = ["authorizationUrl", "deviceAuthorizationUrl", "tokenUrl", "refreshUrl"];
const swaggerFlows = new Map([
  ["application", "clientCredentials"],
  ["accessCode", "authorizationCode"],
]);

/** The document's requirement is about calls to the API, so its webhooks and callbacks do not inherit it. */
export function readSecurity(spec: Spec, endpoint: Endpoint): Security {
  const owners = endpoint.kind === "path" ? [endpoint.at, spec.root] : [endpoint.at];
  const at = owners.map((owner) => spec.get(owner, "security")).find((list) => Array.isArray(list?.value));
  const alternatives = spec
    .items(at)
    .filter((requirement) => isObject(requirement.value))
    .map((requirement) =>
      [...spec.members(requirement)].map(([name, scopes]) => ({
        scheme: readScheme(spec, name),
        scopes: spec.items(scopes).flatMap(({ value }) => scalarText(value) ?? []),
      })),
    );
  return { alternatives: alternatives.length > 0 ? alternatives : [[]], at };
}

export function schemeDefinition(spec: Spec, name: string): Located | undefined {
  const definitions = spec.isSwagger
    ? spec.get(spec.root, "securityDefinitions")
    : spec.get(spec.get(spec.root, "components"), "securitySchemes");
  // Since 3.2, a requirement may name its scheme by a reference.
  return spec.follow(
    child(definitions, name) ?? (name.includes("#") ? spec.resolve(name, spec.root) : undefined),
  );
}

function readScheme(spec: Spec, name: string): SecurityScheme {
  const at = schemeDefinition(spec, name);
  const urls = new Map<string, string>();
  const flows = readFlows(spec, at);
  for (const [flow, node] of flows) {
    for (const field of urlFields) {
      const url = text(node, field);
      if (url !== undefined) urls.set(`${flow} ${field}`, url);
    }
  }
  for (const field of ["openIdConnectUrl", "oauth2MetadataUrl"]) {
    const url = text(at, field);
    if (url !== undefined) urls.set(field, url);
  }
  return { name, ...readMechanism(at), flows: [...flows.keys()], urls, at };
}

function readFlows(spec: Spec, scheme: Located | undefined): Map<string, Located> {
  const flow = text(scheme, "flow");
  if (scheme && flow !== undefined) return new Map([[swaggerFlows.get(flow) ?? flow, scheme]]);
  return new Map([...spec.members(child(scheme, "flows"))].filter(([name]) => !name.startsWith("x-")));
}

function readMechanism(
  at: Located | undefined,
): Pick<SecurityScheme, "mechanism" | "carrier" | "takesToken"> {
  const type = text(at, "type");
  switch (type) {
    case "apiKey": {
      const [location, name] = [text(at, "in") ?? "header", text(at, "name") ?? ""];
      const carrier = parameterKey(location, name);
      const mechanism = `an API key in ${location} \`${carrier.slice(location.length + 1)}\``;
      return { mechanism, carrier, takesToken: carrier === authorization };
    }
    case "basic":
    case "http": {
      const scheme = type === "basic" ? type : (text(at, "scheme")?.toLowerCase() ?? "");
      return { mechanism: `HTTP ${scheme}`.trim(), carrier: authorization, takesToken: scheme === "bearer" };
    }
    case "oauth2":
      return { mechanism: "OAuth 2", carrier: authorization, takesToken: true };
    case "openIdConnect":
      return { mechanism: "OpenID Connect", carrier: authorization, takesToken: true };
    default:
      return { mechanism: type === "mutualTLS" ? "mutual TLS" : (type ?? "undefined"), takesToken: false };
  }
}
