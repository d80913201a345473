// The fast path. Most operations of a big API are written as before, and this finds that out without
// reading them into the model. It may miss one that means the same, but never passes one that changed.
import { child, isObject, type JsonObject, type Located } from "../../../model/json.ts";
import { identicalSchemas } from "../../../schema/same/identical.ts";
import type { Endpoint } from "../contract.ts";
import type { Spec } from "../read/spec.ts";

type Role = "prose" | "schema" | "part" | "parts";

/** How each field of an operation and of its parts is compared. Any other is compared as a plain value. */
const roles = new Map<string, Role>([
  ...["summary", "description", "externalDocs", "tags", "example", "examples", "links"].map(
    (field) => [field, "prose"] as const,
  ),
  ...["parameters", "responses", "headers", "content", "encoding"].map((field) => [field, "parts"] as const),
  ["requestBody", "part"],
  ["schema", "schema"],
  ["itemSchema", "schema"],
]);
const pathItemFields = ["parameters", "servers", "x-sunset", "x-stability-level"];
const documentFields = [
  "servers",
  "security",
  "host",
  "basePath",
  "schemes",
  "consumes",
  "produces",
  "securityDefinitions",
];

/** References and YAML aliases can make cycles. What lies deeper takes the slow path. */
const maxDepth = 8;

export function untouchedEndpoints(before: Spec, after: Spec): (old: Endpoint, next: Endpoint) => boolean {
  if (before.dialect !== after.dialect || !samePlain(inherited(before), inherited(after))) return () => false;
  const sameSchema = identicalSchemas(before, after);
  const alike = new Map<unknown, unknown>();

  function sameField(
    field: string,
    old: Located | undefined,
    next: Located | undefined,
    depth: number,
  ): boolean {
    if (!old || !next) return old === next;
    const role = roles.get(field);
    if (role === "schema") return sameSchema(old, next);
    if (role === "part") return samePart(old, next, depth);
    if (role !== "parts") return samePlain(old.value, next.value);
    const keys = commonKeys(old.value, next.value);
    return keys?.every((key) => samePart(child(old, key), child(next, key), depth)) ?? false;
  }

  function samePart(oldUse: Located | undefined, nextUse: Located | undefined, depth: number): boolean {
    const [old, next] = [before.follow(oldUse), after.follow(nextUse)];
    if (!isObject(old?.value) || !isObject(next?.value) || depth > maxDepth) return false;
    if (alike.get(old.value) === next.value) return true;
    for (const field in next.value) if (!(field in old.value) && matters(field)) return false;
    for (const field in old.value) {
      if (!matters(field)) continue;
      const same = roles.has(field)
        ? sameField(field, child(old, field), child(next, field), depth + 1)
        : samePlain(old.value[field], next.value[field]);
      if (!same) return false;
    }
    if (old !== oldUse) alike.set(old.value, next.value);
    return true;
  }

  return (old, next) =>
    old.route === next.route &&
    pathItemFields.every((field) => sameField(field, old.shared.get(field), next.shared.get(field), 0)) &&
    samePart(old.at, next.at, 0);
}

function matters(field: string): boolean {
  return roles.get(field) !== "prose";
}

/** What every operation takes from its document. */
function inherited(spec: Spec): unknown[] {
  const schemes = spec.get(spec.get(spec.root, "components"), "securitySchemes");
  return [schemes, ...documentFields.map((field) => child(spec.root, field))].map((node) => node?.value);
}

/** The keys of two lists or two maps, where they are the same and none is a reference. */
function commonKeys(a: unknown, b: unknown): string[] | undefined {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) return undefined;
  const keys = Object.keys(a);
  const shared = (key: string): boolean => Object.hasOwn(b, key) && key !== "$ref" && !key.includes("#");
  const same =
    Array.isArray(a) === Array.isArray(b) && keys.length === Object.keys(b).length && keys.every(shared);
  return same ? keys : undefined;
}

function samePlain(a: unknown, b: unknown, depth = 0): boolean {
  if (typeof a !== "object" || a === null) return a === b;
  const keys = depth > maxDepth ? undefined : commonKeys(a, b);
  return keys?.every((key) => samePlain((a as JsonObject)[key], (b as JsonObject)[key], depth + 1)) ?? false;
}
