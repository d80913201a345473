import type { Place, TypeRef } from "../../model.ts";
import type { Warn } from "../../target.ts";

/** The nearest type that TypeMUX has. */
export function plainType(type: TypeRef, at: Place, warn: Warn): TypeRef {
  if (type.kind === "named") return type;
  if (type.kind === "list") {
    if (type.itemsRequired) warn(at, "TypeMUX cannot say that a list's items are never null.");
    return { kind: "list", item: plainType(type.item, at, warn) };
  }
  if (type.kind === "map") {
    const isKey = /^(string|u?int\d+)$/.test(type.key.name);
    if (isKey) plainType(type.key, at, warn);
    else warn(at, "A TypeMUX map's keys are strings or integers, so these become strings.");
    return {
      kind: "map",
      key: isKey ? type.key : { kind: "scalar", name: "string" },
      value: plainType(type.value, at, warn),
    };
  }
  const name = type.name === "any" ? "string" : type.name;
  const { proto, graphql, openapi } = type.native ?? {};
  const lost =
    proto ?? graphql ?? (openapi && JSON.stringify(openapi)) ?? (type.name === "any" ? "any" : undefined);
  if (lost !== undefined) warn(at, `TypeMUX has no type \`${lost}\`, so this becomes \`${name}\`.`);
  return { kind: "scalar", name };
}
