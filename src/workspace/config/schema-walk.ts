import * as z from "zod";
import { isObject } from "../../model/json.ts";

export type Keys = readonly PropertyKey[];
type Schema = z.core.$ZodType;

function unwrap(schema: Schema): Schema {
  if (schema instanceof z.ZodOptional || schema instanceof z.ZodDefault) return unwrap(schema.unwrap());
  return schema instanceof z.ZodPipe ? unwrap(schema.out) : schema;
}

function child(schema: Schema, key: PropertyKey): Schema | undefined {
  const inner = unwrap(schema);
  if (inner instanceof z.ZodArray) return inner.element;
  if (inner instanceof z.ZodRecord) return inner.valueType;
  const fields = fieldsOf(inner);
  return fields && Object.hasOwn(fields, key) ? fields[String(key)] : undefined;
}

/** Undefined for a schema that has no fixed keys. */
export function fieldsOf(schema: Schema | undefined): Record<string, Schema> | undefined {
  const inner = schema && unwrap(schema);
  return inner instanceof z.ZodObject ? inner.shape : undefined;
}

export function schemaAt(schema: Schema, keys: Keys): Schema | undefined {
  return keys.reduce<Schema | undefined>((outer, key) => outer && child(outer, key), schema);
}

/** Each map in a value for which the schema lists the keys. */
export function* mapsIn(
  value: unknown,
  schema: Schema,
  keys: Keys = [],
): Generator<{ keys: Keys; map: Record<string, unknown>; fields: Record<string, Schema> }> {
  const fields = fieldsOf(schema);
  if (fields && isObject(value)) yield { keys, map: value, fields };
  const items = Array.isArray(value) ? value.entries() : Object.entries(isObject(value) ? value : {});
  for (const [key, item] of items) {
    const inner = child(schema, key);
    if (inner) yield* mapsIn(item, inner, [...keys, key]);
  }
}

/** The nearest sections in which a key would be known: it may only be indented wrongly. */
export function homesOf(key: string, schema: Schema): string[] {
  for (let level: [string[], Schema][] = [[[], schema]]; level.length > 0;) {
    const homes = level.filter(([, section]) => Object.hasOwn(fieldsOf(section) ?? {}, key));
    if (homes.length > 0) return homes.map(([keys]) => keys.join("."));
    level = level.flatMap(([keys, section]) =>
      Object.entries(fieldsOf(section) ?? {}).map(([name, field]): [string[], Schema] => [
        [...keys, name],
        field,
      ]),
    );
  }
  return [];
}
