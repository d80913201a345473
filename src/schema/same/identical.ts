// The fast path. Most schemas of a big API are untouched, and this finds that out without normalising them.
import { child, escapePointer, isObject, type JsonObject, type Located } from "../../model/json.ts";
import {
  mappingTarget,
  referenceKeywords,
  schemaKeywords,
  schemaMapKeywords,
  valueKeywords,
} from "../read/dialects.ts";
import { entriesAt } from "../read/document.ts";
import { subtypesOf } from "../read/subtypes.ts";
import type { SchemaSource } from "../types.ts";
import { keyOf } from "../values.ts";
import { bisimulation } from "./bisimulation.ts";

type Role = "schema" | "map" | "value" | "reference";
type Depend = (left: Located, right: Located) => void;

const roles = new Map<string, Role>([
  ...[...schemaKeywords].map((keyword) => [keyword, "schema"] as const),
  ...[...schemaMapKeywords].map((keyword) => [keyword, "map"] as const),
  ...[...valueKeywords].map((keyword) => [keyword, "value"] as const),
  ...referenceKeywords.map((keyword) => [keyword, "reference"] as const),
]);

/** Nesting deeper than this is queued, which also ends the cycles that YAML aliases can make. */
const maxDepth = 40;

const inside = ({ value, file, pointer }: Located, key: string | number): Located => ({
  value: (value as JsonObject)[key],
  file,
  pointer: `${pointer}/${typeof key === "string" ? escapePointer(key) : key}`,
});

function equalValues(left: unknown, right: unknown): boolean {
  if (left === right) return true;
  if (!Array.isArray(left) || !Array.isArray(right))
    return right !== undefined && keyOf(left) === keyOf(right);
  return left.length === right.length && left.every((item, index) => equalValues(item, right[index]));
}

/** Whether an old and a new schema are written alike, through references and apart from documentation. */
export function identicalSchemas(
  before: SchemaSource,
  after: SchemaSource,
): (old: Located, next: Located) => boolean {
  if (before.dialect !== after.dialect) return () => false;

  function sameSchema(left: Located, right: Located, depend: Depend, depth: number): boolean {
    const [a, b] = [left.value, right.value];
    if (Array.isArray(a) && Array.isArray(b)) {
      return (
        a.length === b.length &&
        a.every((_, index) => sameSchema(inside(left, index), inside(right, index), depend, depth))
      );
    }
    if (!isObject(a) || !isObject(b)) return a === b;
    if (depth > maxDepth) return link(left, right, depend);
    for (const keyword in b) if (a[keyword] === undefined && roles.has(keyword)) return false;
    for (const keyword in a) {
      const role = roles.get(keyword);
      if (role && !sameKeyword(role, keyword, left, right, depend, depth + 1)) return false;
    }
    return (
      a.discriminator === undefined || (sameMapping(left, right, depend) && sameSubtypes(left, right, depend))
    );
  }

  function sameKeyword(
    role: Role,
    keyword: string,
    left: Located,
    right: Located,
    depend: Depend,
    depth: number,
  ): boolean {
    const [a, b] = [(left.value as JsonObject)[keyword], (right.value as JsonObject)[keyword]];
    if (role === "schema") return sameSchema(inside(left, keyword), inside(right, keyword), depend, depth);
    if (role === "reference" && typeof a === "string") {
      // A renamed component can change a discriminator's tags, so it takes the slow path.
      return a === b && link(before.resolve(a, left), after.resolve(a, right), depend);
    }
    if (role !== "map" || !isObject(a) || !isObject(b)) return equalValues(a, b);
    const names = Object.keys(a);
    const [leftMap, rightMap] = [inside(left, keyword), inside(right, keyword)];
    return (
      names.length === Object.keys(b).length &&
      names.every(
        (name) =>
          Object.hasOwn(b, name) && sameSchema(inside(leftMap, name), inside(rightMap, name), depend, depth),
      )
    );
  }

  function sameMapping(left: Located, right: Located, depend: Depend): boolean {
    return entriesAt(child(left, "discriminator") as Located, "mapping").every(([, { value }]) =>
      link(mappingTarget(before, value, left), mappingTarget(after, value, right), depend),
    );
  }

  function sameSubtypes(left: Located, right: Located, depend: Depend): boolean {
    const [olds, news] = [subtypesOf(before, left), new Map(subtypesOf(after, right))];
    return olds.length === news.size && olds.every(([tag, old]) => link(old, news.get(tag), depend));
  }

  return bisimulation<Located>(
    ({ value }) => value,
    (left, right, depend) => sameSchema(left, right, depend, 0),
  );
}

function link(left: Located | undefined, right: Located | undefined, depend: Depend): boolean {
  if (left && right) depend(left, right);
  return !left === !right;
}
