import { capitalize } from "../model/words.ts";
import { argumentTypes, idOf, idsIn, partsOf, rootOperations } from "./lookup.ts";
import type {
  Declaration,
  Element,
  Field,
  HttpBinding,
  Method,
  ObjectType,
  Operation,
  Schema,
  Service,
} from "./model.ts";
import { Names, pascalCase, snakeCase } from "./names.ts";

export function operationOf({ operation, streamsOutput, name }: Method): Operation {
  if (operation) return operation;
  if (streamsOutput || /^(Subscribe|Watch)(?![a-z])/.test(capitalize(name))) return "subscription";
  return /^(Get|List|Find|Search)(?![a-z])/.test(capitalize(name)) ? "query" : "mutation";
}

export type Route = HttpBinding & { verb: string; path: string };

export function routesOf(service: Service, { http = [{}], name }: Method): Route[] {
  return http.map((binding) => ({
    ...binding,
    verb: binding.verb ?? (/^(Get|List)(?![a-z])/.test(capitalize(name)) ? "GET" : "POST"),
    path: binding.path ?? `/${service.name}/${name}`.toLowerCase(),
  }));
}

export function pathVariables(path: string): string[] {
  return [...new Set(Array.from(path.matchAll(/\{([^{}]*)\}/g), ([, name]) => name as string))];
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

/** What `docFor` cannot give: the notes on an element's life, for a target that has no other place for them. */
export function lifeOf({ since, deprecated }: Element): { since?: string; deprecated?: string } {
  const dates = [
    deprecated?.since && `since ${deprecated.since}`,
    deprecated?.removed && `to be removed in ${deprecated.removed}`,
  ]
    .filter(Boolean)
    .join(", ");
  const reason = [deprecated?.reason, dates && `(${dates})`].filter(Boolean).join(" ");
  return { since: since === undefined ? undefined : `Since ${since}.`, deprecated: deprecated && reason };
}

/** A description, then when the element came and why it is going. */
export function described(doc: string | undefined, element: Element): string | undefined {
  const { since, deprecated } = lifeOf(element);
  return [doc, since, deprecated && `Deprecated: ${deprecated}`].filter(Boolean).join("\n\n") || undefined;
}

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
