import type { ChangeFact } from "../../../model/change.ts";
import { isSuppliedType } from "../names.ts";
import { referencesOf, type Schema, type SchemaType, typesOf } from "../read/schema.ts";
import { Comparison } from "./comparison.ts";
import { clientDirectives, diffDirectives } from "./directives.ts";
import { findRenames } from "./renames.ts";
import { diffType, spotOfType } from "./types.ts";

export function diffSchemas(before: Schema, after: Schema): ChangeFact[] {
  const comparison = new Comparison(before, after, findRenames(before, after));
  const [removed, added] = [publicTypes(before), publicTypes(after)];
  for (const [name, old] of removed) {
    const current = added.get(comparison.newName(name));
    if (!current) continue;
    removed.delete(name);
    added.delete(current.name);
    if (current.name !== name) {
      const change = {
        says: `was renamed to \`${current.name}\``,
        at: current.node,
        before: name,
        after: current.name,
      };
      comparison.add(spotOfType(old), { ...change, rule: "graphql-type-renamed" });
    }
    diffType(comparison, old, current);
  }
  for (const type of causesAmong(removed, before)) {
    comparison.addRemoval(spotOfType(type), "graphql-type-removed", type.node, after.types.get(type.name));
  }
  for (const type of causesAmong(added, after)) {
    comparison.add(spotOfType(type), {
      rule: "graphql-type-added",
      says: "was added",
      at: type.node,
      addition: true,
    });
  }
  diffRoots(comparison, removed, added);
  diffDirectives(comparison);
  return comparison.facts();
}

/** Without what the server or the router supplies, and what only the schema's own markup uses. */
function publicTypes(schema: Schema): Map<string, SchemaType> {
  const types = [...schema.types.values()];
  const ofClients = clientDirectives(schema);
  const markup = [...schema.directives.values()].filter((directive) => !ofClients.includes(directive));
  const ofMarkup = closure(schema, argumentTypes(markup));
  const others = types.filter(({ name }) => !ofMarkup.has(name)).map(({ name }) => name);
  const used = closure(schema, [...others, ...argumentTypes(ofClients)]);
  const isPublic = (type: SchemaType): boolean =>
    used.has(type.name) && !schema.isHidden(type) && !isSuppliedType(type.name);
  return new Map(types.filter(isPublic).map((type) => [type.name, type]));
}

function argumentTypes(directives: ReturnType<typeof clientDirectives>): string[] {
  return directives.flatMap((node) => (node.arguments ?? []).flatMap(typesOf)).map(({ name }) => name.value);
}

/** The named types, and all that they lead clients to. */
function closure(schema: Schema, names: Iterable<string>): Set<string> {
  const found = new Set(names);
  for (const name of found) {
    const type = schema.types.get(name);
    if (!type || schema.isHidden(type)) continue;
    const visible = <Field extends SchemaType["fields" | "inputFields"][number]>(fields: Field[]): Field[] =>
      fields.filter((field) => !schema.isHidden(field));
    const shown = { ...type, fields: visible(type.fields), inputFields: visible(type.inputFields) };
    for (const reference of referencesOf(shown)) found.add(reference.name.value);
  }
  return found;
}

/**
 * Of the types that only one version has, those that are changes of their own. Where a field or a union
 * that both versions have leads to such a type, the edit to that is the change.
 */
function causesAmong(lone: ReadonlyMap<string, SchemaType>, schema: Schema): SchemaType[] {
  if (lone.size === 0) return [];
  const lasting = [...publicTypes(schema).keys()].filter((name) => !lone.has(name));
  const explained = closure(schema, lasting);
  const mentioned = new Set([...lone.values()].flatMap(referencesOf).map(({ name }) => name.value));
  const rank = ({ name }: SchemaType): number => (schema.isRoot(name) ? 0 : mentioned.has(name) ? 2 : 1);
  const causes: SchemaType[] = [];
  for (const type of [...lone.values()].sort((a, b) => rank(a) - rank(b))) {
    if (explained.has(type.name) && !schema.isRoot(type.name)) continue;
    causes.push(type);
    for (const name of closure(schema, [type.name])) explained.add(name);
  }
  return causes;
}

/** Roots that change while their types stay. A root that is added, removed or renamed with its type is told there. */
function diffRoots(
  comparison: Comparison,
  removed: ReadonlyMap<string, SchemaType>,
  added: typeof removed,
): void {
  const { before, after } = comparison;
  const rule = "graphql-root-changed";
  for (const operation of new Set([...before.roots.keys(), ...after.roots.keys()])) {
    const [old, current] = [before.roots.get(operation), after.roots.get(operation)];
    if (old && (removed.has(old.type) || comparison.newName(old.type) === current?.type)) continue;
    if (old) {
      const says = `is no longer the ${operation} root${current ? `: \`${current.type}\` is` : ""}`;
      const place = current ? { at: current.node } : { at: old.node, side: "old" as const };
      comparison.add(
        { noun: "type", type: old.type },
        { rule, says, ...place, before: operation, after: current?.type },
      );
    } else if (current && !added.has(current.type)) {
      const change = { says: `is now the ${operation} root`, at: current.node, after: operation };
      comparison.add(
        { noun: "type", type: current.type },
        { ...change, rule, impact: "safe", addition: true },
      );
    }
  }
}
