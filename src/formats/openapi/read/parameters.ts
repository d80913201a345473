import { child, type Located } from "../../../model/json.ts";
import type { Endpoint, Parameter, Parameters, Serialization } from "../contract.ts";
import { normalizeMediaType } from "../media-type.ts";
import { pathVariables } from "./endpoints.ts";
import { flag, scalarText, type Spec, text, valueOf } from "./spec.ts";
import { swaggerSchema, swaggerSerialization } from "./swagger-values.ts";

/** Media types say what these carry, and the specification has a definition of them ignored. */
const negotiationHeaders = ["header accept", "header content-type"];

export function parameterKey(location: string, name: string): string {
  if (location === "querystring" || location === "body") return location;
  return `${location} ${location === "header" ? name.toLowerCase() : name}`;
}

/** Those of the path item and of the operation. Swagger's body and form fields are among them. */
export function readParameters(spec: Spec, endpoint: Endpoint): Map<string, Parameter> {
  const variables = pathVariables(endpoint);
  const parameters = new Map<string, Parameter>();
  const listed = [endpoint.shared.get("parameters"), child(endpoint.at, "parameters")];
  for (const listedAt of listed.flatMap((list) => spec.items(list))) {
    const at = spec.follow(listedAt);
    const [name, location] = [scalarText(valueOf(at, "name")), text(at, "in")];
    if (!at || name === undefined || location === undefined) continue;
    const parameter = readParameter(spec, { name, location, at, listedAt });
    if (location === "path" && variables.includes(name)) {
      Object.assign(parameter, { key: `path {${variables.indexOf(name)}}`, required: true });
    }
    if (!negotiationHeaders.includes(parameter.key)) parameters.set(parameter.key, parameter);
  }
  for (const name of variables) {
    const key = `path {${variables.indexOf(name)}}`;
    if (!parameters.has(key)) parameters.set(key, undeclaredVariable(spec, endpoint, name, key));
  }
  return parameters;
}

/** A variable of the path is sent whether or not it is declared. */
function undeclaredVariable(spec: Spec, endpoint: Endpoint, name: string, key: string): Parameter {
  const at = { ...endpoint.at, pointer: `${endpoint.at.pointer}/parameters/${key}`, value: {} };
  const parameter = readParameter(spec, { name, location: "path", at, listedAt: at });
  return { ...parameter, key, required: true, schema: { ...at, value: { type: "string" } } };
}

export function readHeaders(spec: Spec, owner: Located): Parameters {
  const headers = new Map<string, Parameter>();
  for (const [name, listedAt] of spec.members(child(owner, "headers"))) {
    const at = spec.follow(listedAt);
    const header = at && readParameter(spec, { name, location: "header", at, listedAt });
    if (header && header.key !== "header content-type") headers.set(header.key, header);
  }
  return headers;
}

function readParameter(
  spec: Spec,
  identity: Pick<Parameter, "name" | "location" | "at" | "listedAt">,
): Parameter {
  const { name, location, at, listedAt } = identity;
  const [content] = spec.members(child(at, "content"));
  const { style, explode } = spec.isSwagger ? swaggerSerialization(at, location) : readStyle(at, location);
  const schema = child(content ? spec.follow(content[1]) : at, "schema");
  return {
    key: parameterKey(location, name),
    name,
    location,
    required: flag(at, "required"),
    deprecated: flag(at, "deprecated"),
    allowEmptyValue: flag(at, "allowEmptyValue"),
    allowReserved: flag(at, "allowReserved"),
    style,
    explode,
    mediaType: content && normalizeMediaType(content[0]),
    schema: schema ?? (spec.isSwagger && location !== "body" ? swaggerSchema(at) : undefined),
    at,
    listedAt,
  };
}

export function readStyle(at: Located | undefined, location: string): Serialization {
  const style = text(at, "style") ?? (location === "path" || location === "header" ? "simple" : "form");
  const explode = valueOf(at, "explode");
  return { style, explode: typeof explode === "boolean" ? explode : style === "form" || style === "cookie" };
}
