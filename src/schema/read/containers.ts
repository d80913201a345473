import { child } from "../../model/json.ts";
import type { Constraint } from "../constraints.ts";
import { isNumeric, namesIn } from "../values.ts";
import { entriesAt, listAt } from "./document.ts";
import type { Site } from "./site.ts";

export function* readArray({ at, raw, origin, member }: Site): Generator<Constraint> {
  const [tupleKeyword, tailKeyword] = Array.isArray(raw.items)
    ? ["items", "additionalItems"]
    : ["prefixItems", "items"];
  const tuple = listAt(at, tupleKeyword);
  for (const [index, item] of tuple.entries()) {
    yield { is: "item", index, schema: member(item), origin: origin(tupleKeyword) };
  }
  const tail = child(at, tailKeyword);
  if (tail?.value === false) {
    yield { is: "bound", measure: "items", end: "max", limit: tuple.length, origin: origin(tailKeyword) };
  } else if (tail) {
    yield { is: "tail", from: tuple.length, schema: member(tail), origin: origin(tailKeyword) };
  }
  const contains = child(at, "contains");
  if (contains) {
    const min = isNumeric(raw.minContains) ? Number(raw.minContains) : 1;
    const max = isNumeric(raw.maxContains) ? Number(raw.maxContains) : Infinity;
    yield { is: "contains", from: 0, schema: member(contains), min, max, origin: origin("contains") };
  }
  if (raw.uniqueItems === true) yield { is: "unique", origin: origin("uniqueItems") };
}

export function* readObject({ at, raw, hidden, origin, member }: Site): Generator<Constraint> {
  const properties = entriesAt(at, "properties").filter(([name]) => !hidden.includes(name));
  for (const [name, property] of properties) {
    yield { is: "property", name, schema: member(property), origin: origin("properties") };
  }
  for (const name of Array.isArray(raw.required) ? namesIn(raw.required) : []) {
    if (!hidden.includes(name)) yield { is: "required", name, origin: origin("required") };
  }
  if (hidden.length > 0) yield { is: "note", topic: "hidden", value: hidden };
  const patterned = entriesAt(at, "patternProperties");
  for (const [matching, value] of patterned) {
    const schema = member(value);
    yield {
      is: "others",
      matching,
      names: new Set(),
      patterns: [],
      schema,
      origin: origin("patternProperties"),
    };
  }
  const additional = child(at, "additionalProperties");
  if (additional) {
    yield {
      is: "others",
      names: new Set(properties.map(([name]) => name)),
      patterns: patterned.map(([pattern]) => pattern),
      schema: member(additional),
      origin: origin("additionalProperties"),
    };
  }
  const names = child(at, "propertyNames");
  if (names) yield { is: "names", schema: member(names), origin: origin("propertyNames") };
}
