// A discriminator without a mapping or a union stands for the named schemas that extend its owner.
import { child, isObject, type JsonObject, type Located } from "../../model/json.ts";
import { memoised, remember } from "../../model/memo.ts";
import type { SchemaSource } from "../types.ts";
import { entriesAt, listAt } from "./document.ts";

type Family = Map<unknown, [name: string, subtype: Located][]>;

/** By file. */
const familiesOf = memoised<SchemaSource, Map<string, Family>>(() => new Map());

/** By tag, in order. */
export function subtypesOf(source: SchemaSource, parent: Located): [tag: string, subtype: Located][] {
  const { oneOf, anyOf, discriminator } = parent.value as JsonObject;
  const mapping = isObject(discriminator) ? discriminator.mapping : undefined;
  if (oneOf || anyOf || (isObject(mapping) && Object.keys(mapping).length > 0)) return [];
  const family = remember(familiesOf(source), parent.file, () => familyAround(source, parent));
  const found = new Map<unknown, [string, Located]>([[parent.value, ["", parent]]]);
  for (const ancestor of found.keys()) {
    for (const [name, subtype] of family.get(ancestor) ?? []) {
      remember(found, subtype.value, () => [statedTag(subtype) ?? name, subtype]);
    }
  }
  return [...found.values()].slice(1).sort(([a], [b]) => Number(a > b) - Number(a < b));
}

/** The tag that a subtype gives itself, as Swagger's generators let it. */
export function statedTag(subtype: Located | undefined): string | undefined {
  const tag = (child(subtype, "x-discriminator-value") ?? child(subtype, "x-ms-discriminator-value"))?.value;
  return typeof tag === "string" ? tag : undefined;
}

/** For each schema, the named ones that take it in through `allOf`: in its own file, and in the root file. */
function familyAround(source: SchemaSource, parent: Located): Family {
  const follow = (at: Located): Located => {
    const ref = child(at, "$ref")?.value;
    return (typeof ref === "string" && source.resolve(ref, at)) || at;
  };
  const family: Family = new Map();
  for (const root of [source.root, source.resolve("#", parent)].filter((each) => each !== undefined)) {
    const named = [
      ...entriesAt(child(root, "components") ?? root, "schemas"),
      ...entriesAt(root, "definitions"),
    ];
    for (const [name, listed] of named) {
      const subtype = follow(listed);
      for (const part of listAt(subtype, "allOf")) {
        const target = follow(part);
        // The reference may lead to the root file's list, and from there to a file.
        remember(family, follow(target).value, () => []).push([name, subtype]);
      }
    }
  }
  return family;
}
