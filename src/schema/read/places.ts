import { type Located, pointerKeys } from "../../model/json.ts";
import { schemaKeywords, schemaMapKeywords } from "./dialects.ts";

const definitionKeywords = new Set(["$defs", "definitions"]);
const documentSections = new Set([
  "paths",
  "webhooks",
  "components",
  "channels",
  "operations",
  "parameters",
  "responses",
]);
const isApplicator = (key: string): boolean => schemaKeywords.has(key) || schemaMapKeywords.has(key);

export function propertySegment(name: string): string {
  return /^[^\s.[\]`*]+$/.test(name) ? `.${name}` : `[${JSON.stringify(name)}]`;
}

/** The nearest named schema that holds a place, and the keys that lead from it to the place. */
function nearestNamed({ file, pointer }: Located): { name: string; keys: string[] } | undefined {
  const keys = pointerKeys(pointer);
  const [first, second] = keys;
  let name: string | undefined;
  let start = 0;
  if (first === "components" && second === "schemas") [name, start] = [keys[2], 3];
  else if (first === undefined || isApplicator(first)) name = file.replace(/^.*\/|\.[^./]*$/g, "");
  else if (!documentSections.has(first) && (second === undefined || isApplicator(second)))
    [name, start] = [first, 1];
  for (let index = start; index < keys.length - 1; index++) {
    const key = keys[index] as string;
    if (definitionKeywords.has(key)) [name, start] = [keys[index + 1], index + 2];
    if (definitionKeywords.has(key) || schemaMapKeywords.has(key)) index++;
  }
  return name === undefined ? undefined : { name, keys: keys.slice(start) };
}

/** A component's, a definition's or a file's name, where the schema is the whole of one. */
export function nameOf(at: Located | undefined): string | undefined {
  const named = at && nearestNamed(at);
  return named?.keys.length === 0 ? named.name : undefined;
}

/** Such as `Invoice.items[].sku`. Positions in `allOf` and unions are left out, since they move. */
export function namedPlaceOf(at: Located): string | undefined {
  const named = nearestNamed(at);
  if (!named) return undefined;
  let place = named.name;
  for (let index = 0; index < named.keys.length; index++) {
    const [key = "", next = ""] = named.keys.slice(index);
    if (key === "properties") place += propertySegment(next);
    else if (/^(patternP|additionalP|unevaluatedP)roperties$/.test(key)) place += ".*";
    else if (/items$/i.test(key)) place += /^\d+$/.test(next) ? `[${next}]` : "[]";
    if (schemaMapKeywords.has(key)) index++;
  }
  return place;
}

/** The `then`s and `else`s that a place lies under, as in `else.then`. */
export function conditionalBranchOf(at: Located): string | undefined {
  const keys = nearestNamed(at)?.keys ?? pointerKeys(at.pointer);
  const branches: string[] = [];
  for (let index = 0; index < keys.length; index++) {
    const key = keys[index] as string;
    if (key === "then" || key === "else") branches.push(key);
    if (schemaMapKeywords.has(key)) index++;
  }
  return branches.join(".") || undefined;
}
