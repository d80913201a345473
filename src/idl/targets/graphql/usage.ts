import { argumentTypes, closure, declarationsById, idOf, idsIn, partsOf } from "../../lookup.ts";
import type { Declaration, Field, ObjectType, Schema } from "../../model.ts";

export type Side = "input" | "output";

/** The ids of what is sent, and of what is returned. What is neither is an output. */
export function usageOf(schema: Schema, roots: readonly ObjectType[]): Record<Side | "unused", Set<string>> {
  const declarations = declarationsById(schema);
  const inner = (id: string): string[] => idsIn(partsOf(declarations.get(id) as Declaration));
  const methods = schema.services.flatMap((service) => service.methods);
  const input = closure(idsIn([...methods.map((method) => method.input), ...argumentTypes(schema)]), inner);
  const returned = closure([...idsIn(methods.map((method) => method.output)), ...roots.map(idOf)], inner);
  const unused = new Set([...declarations.keys()].filter((id) => !input.has(id) && !returned.has(id)));
  return { input, output: closure([...returned, ...unused], inner), unused };
}

/** Whether required fields lead from this one back to its own type, which no finite input could satisfy. */
export function requiresItself(
  owner: ObjectType,
  field: Field,
  declarations: ReadonlyMap<string, Declaration>,
): boolean {
  const required = ({ presence, type }: Field): string[] =>
    presence === "required" && type.kind === "named" ? [type.id] : [];
  return closure(required(field), (id) => {
    const type = declarations.get(id);
    return type?.kind === "type" ? type.fields.flatMap(required) : [];
  }).has(idOf(owner));
}
