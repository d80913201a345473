import { child, isObject, type Located } from "../../../model/json.ts";
import type { Endpoint } from "../contract.ts";
import type { Spec } from "./spec.ts";

const methods = new Set(["get", "put", "post", "delete", "options", "head", "patch", "trace", "query"]);

export function readPaths(spec: Spec): Endpoint[] {
  return endpointsIn(spec, child(spec.root, "paths"), "path");
}

/** Before 3.1, webhooks were written as the extension `x-webhooks`. */
export function readWebhooks(spec: Spec): Endpoint[] {
  return endpointsIn(spec, child(spec.root, "webhooks") ?? child(spec.root, "x-webhooks"), "webhook");
}

export function readCallbacks(spec: Spec, operation: Located): Endpoint[] {
  return [...spec.members(child(operation, "callbacks"))].flatMap(([callback, routes]) =>
    endpointsIn(spec, routes, "callback").map((endpoint) => ({ ...endpoint, callback })),
  );
}

function endpointsIn(spec: Spec, routes: Located | undefined, kind: Endpoint["kind"]): Endpoint[] {
  const endpoints: Endpoint[] = [];
  for (const [route, pathItem] of spec.members(routes)) {
    if (kind !== "webhook" && route.startsWith("x-")) continue;
    const shared = spec.members(pathItem);
    const standard = [...shared].filter(([key]) => methods.has(key));
    for (const [method, listed] of [...standard, ...spec.members(shared.get("additionalOperations"))]) {
      const at = spec.follow(listed);
      if (at && isObject(at.value)) endpoints.push({ kind, method: method.toUpperCase(), route, at, shared });
    }
  }
  return endpoints;
}

const variable = /\{[^{}]*\}/g;

/** A path without the names of its variables, which never travel. */
export function anonymousPath(path: string): string {
  return path.replace(variable, "{}");
}

export function pathVariables({ kind, route }: Endpoint): string[] {
  return kind === "path" ? (route.match(variable) ?? []).map((written) => written.slice(1, -1)) : [];
}
