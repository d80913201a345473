import { SchemaError } from "../../model/errors.ts";
import { isObject, stringifyJson } from "../../model/json.ts";
import type { Place } from "../model.ts";
import type { Annotation } from "./annotation-syntax.ts";
import type { Scope } from "./annotations.ts";

const ofValues = ["required", "default", "validation", "exclude", "only", "json"];
const ownKeys: Partial<Record<Scope, string[]>> = {
  type: ["fields"],
  enum: ["values"],
  service: ["methods"],
  field: [...ofValues, "arguments"],
  argument: ofValues,
  method: ["http", "path", "success", "errors"],
};

/** The keys that an element's entry may have in a YAML annotation file. */
export function keysOf(scope: Scope): string[] {
  return [
    ...(ownKeys[scope] ?? []),
    "proto",
    "graphql",
    "openapi",
    "go",
    "deprecated",
    "since",
    "annotations",
  ];
}

/** The inline annotations that say the same as one key of an entry. */
export function annotationsOfKey(key: string, value: unknown, scope: Scope, at: Place): Annotation[] {
  const one = (name: string, ...values: unknown[]): Annotation => ({ name, at, values, named: new Map() });
  const named = (name: string): Annotation => ({
    name,
    at,
    values: [],
    named: new Map(Object.entries(value as object)),
  });
  if (key === "deprecated")
    return value === false
      ? []
      : [isObject(value) ? named(key) : value === true ? one(key) : one(key, value)];
  if (key === "validation") return [isObject(value) ? named("validate") : one("validate", value)];
  if (key === "graphql" && scope === "method" && typeof value === "string" && !value.startsWith("@"))
    return [one(key, value)];
  if (!["proto", "graphql", "openapi", "go", "json"].includes(key)) return [one(key, value)];

  const usual = { proto: "proto.option", graphql: "graphql.directive", openapi: "openapi.extension" }[key];
  if (!isObject(value)) {
    return [value].flat().map((item) => {
      if (usual) return one(usual, key === "proto" ? unwrapped(item) : item);
      const [, goKey, text] = /^(package|json)\s*=\s*"(.*)"$/.exec(String(item)) ?? [];
      if (goKey === "package") return one("go.package", text);
      if (text === "omitempty") return one("json.omitempty");
      throw new SchemaError(
        `Expected a map of keys under \`${key}\`${key === "go" ? ', `package = "name"` or `json = "omitempty"`' : ""}.`,
        at,
      );
    });
  }
  return Object.entries(value).flatMap(([inner, item]): Annotation[] => {
    if (item === null || item === false || (inner === "info" && scope === "namespace" && isObject(item)))
      return [];
    if (key === "proto" && inner === "options" && isObject(item)) {
      return Object.entries(item).map(([name, given]) =>
        one("proto.option", `${name} = ${optionValue(name, given)}`),
      );
    }
    if (key === "openapi" && inner.startsWith("x-")) return [one("openapi.extension", { [inner]: item })];
    const name = `${key}.${inner.replace(/^(option|directive|extension)s$/, "$1")}`;
    return item === true ? [one(name)] : [item].flat().map((each) => one(name, each));
  });
}

/** In a list, `option = "(a.b) = 1"` wraps an option's text. */
function unwrapped(item: unknown): unknown {
  return /^option\s*=\s*"(.*=.*)"$/.exec(String(item))?.[1] ?? item;
}

/** YAML has dropped the quotes, so only a boolean and `optimize_for`'s word go without them. */
function optionValue(name: string, value: unknown): string {
  return /^(true|false)$/.test(String(value)) || name === "optimize_for"
    ? String(value)
    : stringifyJson(value);
}
