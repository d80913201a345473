import { sha256 } from "../../../model/hash.ts";
import { child, isObject, stringifyJson, type Located } from "../../../model/json.ts";
import type { Spec } from "./spec.ts";

const prose = new Set(["description", "doc", "title", "example", "examples", "bindingVersion"]);

/** A digest of a value that layout, key order and prose do not change: for what we compare only as a whole. */
export function digest(spec: Spec, start: Located | undefined): string {
  const known = new Map<unknown, string>();

  function visit(written: Located | undefined, inNames: boolean): string {
    const place = spec.follow(written);
    const value = place?.value;
    if (typeof value !== "object" || value === null) return stringifyJson(value ?? null);
    const seen = known.get(value);
    if (seen !== undefined) return seen;
    known.set(value, "recursion");
    const keys = isObject(value) ? Object.keys(value).sort() : Object.keys(value);
    const members = keys
      .filter((key) => inNames || !(prose.has(key) || key.startsWith("x-")))
      .map((key) => [key, visit(child(place, key), !inNames && key === "properties")]);
    known.set(value, sha256(JSON.stringify(members)).slice(0, 16));
    return known.get(value) as string;
  }

  return visit(start, false);
}
