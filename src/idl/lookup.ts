import type {
  Audience,
  Declaration,
  Element,
  Field,
  ObjectType,
  Operation,
  Protocol,
  Schema,
  TypeRef,
} from "./model.ts";

export function idOf({ namespace, name }: { namespace: string; name: string }): string {
  return namespace === "" ? name : `${namespace}.${name}`;
}

export function declarationsById({ declarations }: Schema): Map<string, Declaration> {
  return new Map(declarations.map((declaration) => [idOf(declaration), declaration]));
}

export function docFor(element: Element, protocol: Protocol): string | undefined {
  return element[protocol]?.doc ?? element.doc;
}

export function nameFor(element: Element, protocol: Protocol): string {
  return element[protocol]?.name ?? element.name;
}

/** The field that a path's variable names, by any name that it has in JSON. */
export function fieldCalled(fields: readonly Field[], name: string): Field | undefined {
  return (
    fields.find((field) => field.name === name) ??
    fields.find((field) => jsonName(field) === name || field.json?.name === name)
  );
}

export function jsonName(field: Field): string {
  return field.openapi?.name ?? field.json?.name ?? field.name;
}

/** What is left once lists and maps are opened. */
export function innermost(type: TypeRef): Extract<TypeRef, { kind: "scalar" | "named" }> {
  if (type.kind === "list") return innermost(type.item);
  return type.kind === "map" ? innermost(type.value) : type;
}

export function idsIn(types: readonly (TypeRef | undefined)[]): string[] {
  return types.flatMap((type) => {
    const inner = type && innermost(type);
    return inner?.kind === "named" ? [inner.id] : [];
  });
}

/** The types of a declaration's fields or members, without those of arguments. */
export function partsOf(declaration: Declaration): TypeRef[] {
  if (declaration.kind === "enum") return [];
  return (declaration.kind === "type" ? declaration.fields : declaration.members).map(({ type }) => type);
}

export function argumentTypes({ declarations }: Schema): TypeRef[] {
  const fields = declarations.flatMap((type) => (type.kind === "type" ? type.fields : []));
  return fields.flatMap((field) => field.arguments ?? []).map(({ type }) => type);
}

/** `start`, and all that `next` leads to from it. */
export function closure<Item>(start: Iterable<Item>, next: (item: Item) => Iterable<Item>): Set<Item> {
  const found = new Set(start);
  for (const item of found) for (const other of next(item)) found.add(other);
  return found;
}

/** The schema without the fields, arguments and methods that are kept from an audience. */
export function seenBy(schema: Schema, audience: Audience): Schema {
  const kept = (fields: Field[]): Field[] =>
    fields
      .filter(({ excludedFrom }) => !excludedFrom?.includes(audience))
      .map((field) => (field.arguments ? { ...field, arguments: kept(field.arguments) } : field));
  const declarations = schema.declarations.map((declaration) =>
    declaration.kind === "type" ? { ...declaration, fields: kept(declaration.fields) } : declaration,
  );
  const services = schema.services.map((service) => ({
    ...service,
    methods: service.methods.filter(({ excludedFrom }) => !excludedFrom?.includes(audience)),
  }));
  return { ...schema, declarations, services };
}

/** The types whose fields are operations. A `Subscription` that is sent or returned as data is not one. */
export function rootOperations({ declarations, services }: Schema): Map<ObjectType, Operation> {
  const carried = new Set(
    idsIn(services.flatMap(({ methods }) => methods.flatMap((m) => [m.input, m.output]))),
  );
  const used = new Set(idsIn(declarations.flatMap(partsOf)));
  const roots = new Map<ObjectType, Operation>();
  for (const type of declarations) {
    if (type.kind !== "type" || !/^(Query|Mutation|Subscription)$/.test(type.name)) continue;
    const hasArguments = type.fields.some((field) => field.arguments?.length);
    const isData =
      carried.has(idOf(type)) || (used.has(idOf(type)) && (!hasArguments || type.name === "Subscription"));
    if (!isData) roots.set(type, type.name.toLowerCase() as Operation);
  }
  return roots;
}

/** A type as TypeMUX spells it. */
export function spell(type: TypeRef, nameOf: (id: string) => string = (id) => id): string {
  if (type.kind === "list") return `[]${spell(type.item, nameOf)}`;
  if (type.kind === "map") return `map<${type.key.name}, ${spell(type.value, nameOf)}>`;
  return type.kind === "named" ? nameOf(type.id) : type.name;
}
