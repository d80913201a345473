import { namedType, type Schema, type SchemaType } from "../read/schema.ts";

/**
 * New type names by old. A type is renamed where it is gone and every place that had it, and is still there,
 * has the same new type of the same kind.
 */
export function findRenames(before: Schema, after: Schema): Map<string, string> {
  const renames = new Map<string, string>();
  const [oldPlaces, newPlaces] = [placesOf(before), placesOf(after)];
  for (let size = -1; size !== renames.size;) {
    size = renames.size;
    const heirs = new Map<string, Set<string>>();
    for (const [owner, places] of oldPlaces) {
      const current = newPlaces.get(renames.get(owner) ?? owner);
      for (const [place, type] of places) {
        const heir = after.types.has(type) ? undefined : current?.get(place);
        if (heir !== undefined) heirs.set(type, (heirs.get(type) ?? new Set<string>()).add(heir));
      }
    }
    for (const [type, [heir = "", ...rivals]] of heirs) {
      const kind = before.types.get(type)?.kind;
      const isFree = !before.types.has(heir) && ![...renames.values()].includes(heir);
      const isAlike = kind !== undefined && kind === after.types.get(heir)?.kind;
      if (rivals.length === 0 && isFree && isAlike && !renames.has(type)) renames.set(type, heir);
    }
  }
  return renames;
}

/** For each type, and for the schema itself as "", the type at each of its places. */
function placesOf(schema: Schema): Map<string, Map<string, string>> {
  const roots = new Map([...schema.roots].map(([operation, { type }]) => [operation, type]));
  const visible = [...schema.types.values()].filter((type) => !schema.isHidden(type));
  return new Map([["", roots], ...visible.map((type) => [type.name, placesIn(type)] as const)]);
}

function placesIn({ fields, inputFields }: SchemaType): Map<string, string> {
  const places = new Map<string, string>();
  for (const field of [...fields, ...inputFields]) {
    places.set(field.name.value, namedType(field.type).name.value);
    for (const { name, type } of ("arguments" in field && field.arguments) || []) {
      places.set(`${field.name.value}(${name.value})`, namedType(type).name.value);
    }
  }
  return places;
}
