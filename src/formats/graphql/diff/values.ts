import { type ConstValueNode, Kind, print, type TypeNode } from "graphql";
import type { Schema } from "../read/schema.ts";

/** Whether every value of the type `narrow` is one of `wide`. `isSame` compares the names in them. */
export function fitsIn(
  narrow: TypeNode,
  wide: TypeNode,
  isSame: (narrow: string, wide: string) => boolean,
): boolean {
  if (narrow.kind === Kind.NON_NULL_TYPE) {
    return fitsIn(narrow.type, wide.kind === Kind.NON_NULL_TYPE ? wide.type : wide, isSame);
  }
  if (narrow.kind === Kind.LIST_TYPE)
    return wide.kind === Kind.LIST_TYPE && fitsIn(narrow.type, wide.type, isSame);
  return wide.kind === Kind.NAMED_TYPE && isSame(narrow.name.value, wide.name.value);
}

/** One spelling for each value: `1.0` is `1`, an object's keys have no order, and `1` for a list is `[1]`. */
export function spellValue(value: ConstValueNode, schema: Schema, type?: TypeNode): string {
  if (type?.kind === Kind.NON_NULL_TYPE) return spellValue(value, schema, type.type);
  if (value.kind === Kind.LIST || (type?.kind === Kind.LIST_TYPE && value.kind !== Kind.NULL)) {
    const itemType = type?.kind === Kind.LIST_TYPE ? type.type : undefined;
    const items = value.kind === Kind.LIST ? value.values : [value];
    return `[${items.map((item) => spellValue(item, schema, itemType)).join(", ")}]`;
  }
  const typeName = type?.kind === Kind.NAMED_TYPE ? type.name.value : "";
  if (value.kind === Kind.OBJECT) {
    const declared = schema.types.get(typeName)?.inputFields ?? [];
    const fields = value.fields.map(({ name, value: item }) => {
      const fieldType = declared.find((field) => field.name.value === name.value)?.type;
      return `${name.value}: ${spellValue(item, schema, fieldType)}`;
    });
    return `{${fields.sort().join(", ")}}`;
  }
  if (value.kind === Kind.STRING || (value.kind === Kind.INT && typeName === "ID"))
    return JSON.stringify(value.value);
  return value.kind === Kind.FLOAT ? String(Number(value.value)) : print(value);
}
