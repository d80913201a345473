import { stringifyJson } from "../../../model/json.ts";
import { type Element, type Field, type Method, type Namespace, protocols } from "../../model.ts";
import type { Warn } from "../../target.ts";
import { verbs } from "../../typemux/apply.ts";

const shortKeys: Record<string, string> = {
  minimum: "min",
  maximum: "max",
  exclusiveMinimum: "exclusiveMin",
  exclusiveMaximum: "exclusiveMax",
};

function call(name: string, value: unknown): string[] {
  return value === undefined ? [] : [`@${name}(${stringifyJson(value)})`];
}

function pairs(values: object): string[] {
  return Object.entries(values)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `${shortKeys[key] ?? key}=${stringifyJson(value)}`);
}

/** `written` is the element's name in the file. Where that is not its own, the protocols that can keep its own do. */
export function commonAnnotations(element: Element, written: string): string[] {
  const { deprecated, proto, graphql, openapi } = element;
  const { reason, ...versions } = deprecated ?? {};
  const why = [...(reason === undefined ? [] : [stringifyJson(reason)]), ...pairs(versions)].join(", ");
  const names = protocols.flatMap((protocol) => {
    const isAllowed = protocol === "openapi" || /^[A-Za-z_]\w*$/.test(element.name);
    const name = element[protocol]?.name ?? (isAllowed ? element.name : written);
    return name === written ? [] : call(`${protocol}.name`, name);
  });
  return [
    ...names,
    ...(deprecated ? [why ? `@deprecated(${why})` : "@deprecated"] : []),
    ...call("since", element.since),
    ...Object.entries(proto?.options ?? {}).map(([name, value]) => `@proto.option(${name} = ${value})`),
    ...(graphql?.directives ?? []).map((directive) => `@graphql.directive(${directive})`),
    ...call("openapi.extension", openapi?.extensions),
  ];
}

export function namespaceAnnotations(namespace: Namespace, warn: Warn): string[] {
  if (namespace.info)
    warn(namespace.at, "TypeMUX keeps OpenAPI's `info` only in YAML annotations, so it is left out.");
  return [...commonAnnotations({ ...namespace, name: "" }, ""), ...call("go.package", namespace.goPackage)];
}

export function fieldAnnotations(field: Field, written: string, warn: Warn): string[] {
  if (field.oneof !== undefined)
    warn(field.at, "TypeMUX has no `oneof` among a type's fields, so this is a field like any other.");
  if (field.access)
    warn(field.at, `TypeMUX has no ${field.access}-only fields, so this is a field like any other.`);
  const constraints = pairs(field.constraints ?? {});
  return [
    ...(field.presence === "required" ? ["@required"] : []),
    ...call("default", field.default),
    ...(constraints.length > 0 ? [`@validate(${constraints.join(", ")})`] : []),
    ...(field.excludedFrom?.length ? [`@exclude(${field.excludedFrom.join(", ")})`] : []),
    ...call("json.name", field.json?.name),
    ...(field.json?.nullable ? ["@json.nullable"] : []),
    ...(field.json?.omitEmpty ? ["@json.omitempty"] : []),
    ...commonAnnotations(field, written),
  ];
}

export function methodAnnotations(method: Method, written: string, warn: Warn): string[] {
  const { http, at, successCodes, errorCodes, operation } = method;
  const [main = {}, ...others] = http ?? [];
  const usualBodies = /^(POST|PUT|PATCH)$/.test(main.verb ?? "")
    ? main.path?.includes("{")
      ? []
      : ["*"]
    : [""];
  if (http?.length === 0)
    warn(at, "Every TypeMUX method is served over HTTP, so this one gets a default path.");
  if (others.length > 0)
    warn(at, "A TypeMUX method has one HTTP binding, so the additional ones are left out.");
  if (main.body !== undefined && !usualBodies.includes(main.body)) {
    warn(
      at,
      "In TypeMUX the whole input is the body of a POST, PUT or PATCH, and the query of any other request.",
    );
  }
  if (main.isBodyOptional) warn(at, "In TypeMUX a body is required, so this optional one becomes so.");
  if (method.excludedFrom) warn(at, "A TypeMUX method is served on every protocol, so this one is too.");
  if (main.responseBody) warn(at, "In TypeMUX the whole output is the response, and not one field of it.");
  if (main.parts) warn(at, "In TypeMUX a path's variable is a whole field, and not a part of one.");
  const path = main.path
    ?.replace(/[?#].*/, "")
    .replace(/^\/?/, "/")
    .replace(/\s/g, encodeURIComponent);
  if (path !== main.path)
    warn(at, "A TypeMUX path starts with `/` and has no query, fragment or space, so this one is changed.");
  const verb = verbs.find((known) => known === main.verb);
  if (verb !== main.verb) warn(at, `TypeMUX has no \`${main.verb}\`, so this method gets a default verb.`);
  return [
    ...(verb ? [`@http.method(${verb})`] : []),
    ...call("http.path", path),
    ...(operation ? [`@graphql(${operation})`] : []),
    ...(successCodes?.length ? [`@http.success(${successCodes.join(", ")})`] : []),
    ...(errorCodes?.length ? [`@http.errors(${errorCodes.join(", ")})`] : []),
    ...commonAnnotations(method, written),
  ];
}
