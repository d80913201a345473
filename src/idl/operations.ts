import { capitalize } from "../model/words.ts";
import type { HttpBinding, Method, Operation, Service } from "./model.ts";

export function operationOf({ operation, streamsOutput, name }: Method): Operation {
  if (operation) return operation;
  if (streamsOutput || /^(Subscribe|Watch)(?![a-z])/.test(capitalize(name))) return "subscription";
  return /^(Get|List|Find|Search)(?![a-z])/.test(capitalize(name)) ? "query" : "mutation";
}

export type Route = HttpBinding & { verb: string; path: string };

export function routesOf(service: Service, { http = [{}], name }: Method): Route[] {
  return http.map((binding) => ({
    ...binding,
    verb: binding.verb ?? (/^(Get|List)(?![a-z])/.test(capitalize(name)) ? "GET" : "POST"),
    path: binding.path ?? `/${service.name}/${name}`.toLowerCase(),
  }));
}

export function pathVariables(path: string): string[] {
  return [...new Set(Array.from(path.matchAll(/\{([^{}]*)\}/g), ([, name]) => name as string))];
}
