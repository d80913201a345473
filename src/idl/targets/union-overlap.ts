import type { Declaration, TypeRef, UnionType } from "../model.ts";
import { jsonName } from "../lookup.ts";

interface Shape {
  /** Its JSON type, or "any". */
  kind: string;
  /** The names of its properties or values. Absent where it takes any. */
  names?: string[];
  required?: string[];
}

/** Whether a value made for one member can be valid for another too, and so be rejected by `oneOf`. */
export function membersOverlap(
  { members }: UnionType,
  declarations: ReadonlyMap<string, Declaration>,
): boolean {
  const shapes = members.map(({ type }) => shapeOf(type, declarations));
  return shapes.some((value) => shapes.some((other) => other !== value && canFit(value, other)));
}

function canFit(value: Shape, other: Shape): boolean {
  if (value.kind === "any" || other.kind === "any") return true;
  if (value.kind !== other.kind) return false;
  const has = (name: string): boolean => value.names?.includes(name) ?? true;
  return other.kind === "object" ? (other.required ?? []).every(has) : (other.names?.some(has) ?? true);
}

function shapeOf(type: TypeRef, declarations: ReadonlyMap<string, Declaration>): Shape {
  if (type.kind === "scalar") {
    return {
      kind: /int|float/.test(type.name) ? "number" : /^(bool|any)$/.test(type.name) ? type.name : "string",
    };
  }
  if (type.kind !== "named") return { kind: type.kind === "map" ? "object" : "array" };
  const declaration = declarations.get(type.id);
  if (declaration?.kind === "enum")
    return { kind: "string", names: declaration.values.map(({ name }) => name) };
  if (declaration?.kind !== "type") return { kind: "any" };
  const { fields } = declaration;
  return {
    kind: "object",
    names: fields.map(jsonName),
    required: fields.filter(({ presence }) => presence === "required").map(jsonName),
  };
}
