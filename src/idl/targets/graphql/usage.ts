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

/**
 * Required fields that close a circle of required fields, which no finite input could satisfy. With these
 * optional, no circle is left.
 */
export function circleClosers(schema: Schema): Set<Field> {
  const declarations = declarationsById(schema);
  const closers = new Set<Field>();
  const states = new Map<ObjectType, "open" | "done">();
  for (const start of schema.declarations) {
    if (start.kind !== "type" || states.has(start)) continue;
    const path = [{ type: start, next: 0 }];
    for (let step = path.at(-1); step; step = path.at(-1)) {
      const field = step.type.fields[step.next++];
      states.set(step.type, field ? "open" : "done");
      if (!field) path.pop();
      if (field?.presence !== "required" || field.type.kind !== "named") continue;
      const type = declarations.get(field.type.id);
      if (type?.kind !== "type") continue;
      if (states.get(type) === "open") closers.add(field);
      else if (!states.has(type)) path.push({ type, next: 0 });
    }
  }
  return closers;
}
