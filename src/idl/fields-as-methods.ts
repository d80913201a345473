import { capitalize } from "../model/words.ts";
import { argumentTypes, idOf, idsIn, partsOf, rootOperations } from "./lookup.ts";
import type { Declaration, Field, Method, ObjectType, Operation, Schema } from "./model.ts";
import { Names, pascalCase, snakeCase } from "./names.ts";

/**
 * For the targets in which a field has no arguments: each field that has some, and each of a root type, becomes a
 * method of `<Type>Service`. `requests` are the types that were made to hold the arguments.
 */
export function withFieldsAsMethods(schema: Schema): Schema & { requests: ReadonlySet<Declaration> } {
  const roots = rootOperations(schema);
  const ids = new Names(schema.declarations.map(idOf));
  const used = new Set(idsIn([...schema.declarations.flatMap(partsOf), ...argumentTypes(schema)]));
  const services = schema.services.map((service) => ({ ...service, methods: [...service.methods] }));
  const requests = new Set<Declaration>();
  const declarations = schema.declarations.flatMap((type): Declaration[] => {
    if (type.kind !== "type") return [type];
    const isMethod = (field: Field): boolean => roots.has(type) || Boolean(field.arguments?.length);
    const { namespace, at } = type;
    const [called, kept] = [type.fields.filter(isMethod), type.fields.filter((field) => !isMethod(field))];
    if (called.length === 0) return [type];
    let service = services.find((other) => idOf(other) === `${idOf(type)}Service`);
    if (!service) services.push((service = { name: `${type.name}Service`, namespace, at, methods: [] }));
    const own = called.map((field): ObjectType => {
      const id = ids.claim(`${idOf(type)}${pascalCase(field.name)}Request`);
      const { method, fields } = methodOf(type, field, roots.get(type));
      service.methods.push({ ...method, input: { kind: "named", id } });
      return { kind: "type", name: id.slice(id.lastIndexOf(".") + 1), namespace, at: field.at, fields };
    });
    for (const request of own) requests.add(request);
    return roots.has(type) && !used.has(idOf(type)) ? own : [{ ...type, fields: kept }, ...own];
  });
  return { ...schema, declarations, services, requests };
}

function methodOf(
  type: ObjectType,
  field: Field,
  root: Operation | undefined,
): { method: Method; fields: Field[] } {
  const { at, doc, since, deprecated, proto, openapi, arguments: given = [] } = field;
  const segment = (name: string): string => `/${snakeCase(name).replaceAll("_", "-")}`;
  const id = root
    ? undefined
    : type.fields.find(({ name, type: { kind } }) => /^id$/i.test(name) && kind === "scalar");
  const key = id && new Names(given.map(({ name }) => name)).claim(id.name, `parent${capitalize(id.name)}`);
  const path = `${root ? "" : segment(type.name)}${key ? `/{${key}}` : ""}${segment(field.name)}`;
  const method: Method = {
    ...{ name: capitalize(field.name), at, doc, since, deprecated, proto },
    openapi: { name: `${type.name}${capitalize(field.name)}`, ...openapi },
    output: field.type,
    streamsOutput: root === "subscription",
    http: [{ verb: root === "mutation" ? "POST" : "GET", path }],
  };
  return {
    method,
    fields: id && key ? [{ name: key, at, type: id.type, presence: "required" }, ...given] : given,
  };
}
