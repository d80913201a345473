import { isObject, stringifyJson } from "../../../model/json.ts";
import type { Element, TypeRef } from "../../model.ts";
import type { GraphqlTypes } from "./types.ts";

/** Undefined where GraphQL cannot write the value. */
export function literalOf(value: unknown, type: TypeRef, types: GraphqlTypes): string | undefined {
  const literal = (inner: unknown, of: TypeRef): string | undefined => literalOf(inner, of, types);
  const all = (parts: (string | undefined)[], open: string, close: string): string | undefined =>
    parts.includes(undefined) ? undefined : open + parts.join(", ") + close;
  const pair = (key: string | undefined, text: string | undefined): string | undefined =>
    key && text && `${key}: ${text}`;
  if (value === null) return "null";
  if (type.kind === "list")
    return all(
      [value].flat().map((item) => literal(item, type.item)),
      "[",
      "]",
    );
  if (type.kind === "scalar") {
    const isTooBig = /int/.test(type.name) && !type.native?.graphql && (Number(value) | 0) !== Number(value);
    return isTooBig || typeof value === "object" ? undefined : stringifyJson(value);
  }
  const entries = isObject(value) ? Object.entries(value) : [];
  if (type.kind === "map") {
    const keyOf = (key: string): string | undefined =>
      literal(type.key.name === "string" ? key : Number(key), type.key);
    return all(
      entries.map(([key, item]) =>
        all([pair("key", keyOf(key)), pair("value", literal(item, type.value))], "{", "}"),
      ),
      "[",
      "]",
    );
  }
  const declaration = types.declarations.get(type.id);
  if (declaration?.kind === "enum")
    return types.memberName(declaration.values.find(({ name }) => name === value) as Element);
  if (declaration?.kind !== "type") return undefined;
  const given = new Map(entries);
  const fields = declaration.fields.filter(
    ({ name, presence, default: usual }) =>
      given.has(name) || (presence === "required" && usual === undefined),
  );
  return all(
    fields.map((field) =>
      given.has(field.name)
        ? pair(types.memberName(field), literal(given.get(field.name), field.type))
        : undefined,
    ),
    "{",
    "}",
  );
}
