import { isObject } from "../../../model/json.ts";
import { innermost } from "../../lookup.ts";
import type { Declaration, Element, Field, TypeRef } from "../../model.ts";
import type { Warn } from "../../target.ts";
import { valueOfType } from "../../typemux/values.ts";

interface Naming {
  declarations: ReadonlyMap<string, Declaration>;
  /** What each enum value and field is called in the file. */
  names: ReadonlyMap<Element, string>;
}

class Misfit extends Error {}

/** The field with its default and its allowed values as the file must write them, or without those that it cannot. */
export function withLiterals(field: Field, naming: Naming, warn: Warn): Field {
  const literal = (value: unknown, type: TypeRef): unknown => {
    try {
      return renamed(valueOfType(value, type, naming.declarations, misfit), type, naming);
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      warn(
        field.at,
        "A default or an allowed value is not of this field's type in TypeMUX, so it is left out.",
      );
      return undefined;
    }
  };
  const allowed = field.constraints?.enum?.map((value) => literal(value, innermost(field.type)));
  const isWhole = allowed !== undefined && allowed.length > 0 && !allowed.includes(undefined);
  return {
    ...field,
    default: field.default === undefined ? undefined : literal(field.default, field.type),
    constraints: { ...field.constraints, enum: isWhole ? allowed : undefined },
  };
}

function misfit(): never {
  throw new Misfit();
}

function renamed(value: unknown, type: TypeRef, naming: Naming): unknown {
  if (value === null) return null;
  // Any value becomes a string.
  if (type.kind === "scalar") return type.name === "any" && typeof value !== "string" ? misfit() : value;
  if (type.kind === "list") return (value as unknown[]).map((item) => renamed(item, type.item, naming));
  const entries = Object.entries(isObject(value) ? value : {});
  if (type.kind === "map")
    return Object.fromEntries(entries.map(([key, item]) => [key, renamed(item, type.value, naming)]));
  const declaration = naming.declarations.get(type.id);
  if (declaration?.kind === "enum")
    return naming.names.get(declaration.values.find(({ name }) => name === value) as Element);
  if (declaration?.kind !== "type") return value;
  return Object.fromEntries(
    entries.map(([key, item]) => {
      const field = declaration.fields.find(({ name }) => name === key) as Field;
      return [naming.names.get(field), renamed(item, field.type, naming)];
    }),
  );
}
