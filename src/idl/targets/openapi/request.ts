import type { JsonObject } from "../../../model/json.ts";
import type { Declaration, Field, Method, TypeRef } from "../../model.ts";
import { Names } from "../../names.ts";
import { fieldCalled, jsonName } from "../../lookup.ts";
import { pathVariables, type Route } from "../../operations.ts";
import type { Warn } from "../../target.ts";
import type { JsonSchemas } from "../json-schemas.ts";

interface Request {
  method: Method;
  route: Route;
  /** The route's path, with the names that the first operation on it gave its variables. */
  path: string;
  schemas: JsonSchemas;
  unnamed: ReadonlySet<Declaration>;
  warn: Warn;
}

/** Past so many parameters, an object is no longer spread into more. Types that hold each other would never end. */
const maxParameters = 200;

/** Undefined where the type is no object. */
export function fieldsOf(type: TypeRef | undefined, { declarations }: JsonSchemas): Field[] | undefined {
  const declaration = type?.kind === "named" ? declarations.get(type.id) : undefined;
  return declaration?.kind === "type" ? declaration.fields : undefined;
}

/** Shares a method's input among the path, the body and the query. */
export function requestOf(request: Request): JsonObject {
  const { method, route, schemas, unnamed, warn } = request;
  const { input, at } = method;
  const own = fieldsOf(input, schemas);
  const fields = own ?? (input ? [{ name: "input", at, type: input, presence: "required" as const }] : []);
  // Each is the chain of names that leads to a field.
  const bound = new Set<string>();
  const names = pathVariables(request.path);
  const parts = new Map(Object.entries(route.parts ?? {}));
  for (const whole of parts.values()) bound.add(whole);
  const parameters = pathVariables(route.path).map((variable, index): JsonObject => {
    const whole = parts.get(variable);
    if (whole !== undefined) {
      const description = whole ? `Part of \`${whole}\`.` : undefined;
      return schemas.from(at, {
        name: names[index],
        in: "path",
        required: true,
        description,
        schema: { type: "string" },
      });
    }
    const chain = chainOf(fields, variable, schemas);
    const field = chain.at(-1);
    if (field) bound.add(chain.map(({ name }) => name).join("."));
    else
      warn(
        at,
        `The path's \`{${variable}}\` is no field of the input, so it is a string of its own.`,
        "typemux-path-variable-unbound",
      );
    const schema = field ? schemas.field(field) : { type: "string" };
    return schemas.from(field?.at ?? at, {
      name: names[index],
      in: "path",
      required: true,
      ...(field && schemas.notes(field)),
      schema,
    });
  });

  const body = route.body ?? (/^(POST|PUT|PATCH)$/.test(route.verb) ? "*" : "");
  const bodyField = body === "*" ? undefined : fieldCalled(fields, body);
  let schema = bodyField && schemas.field(bodyField);
  if (bodyField) bound.add(bodyField.name);
  if (body !== "*") addQuery(parameters, fields, bound, request);
  else if (input) {
    const left = route.body === "*" ? fields.filter(({ name }) => !bound.has(name)) : fields;
    const isNamed = input.kind !== "named" || !unnamed.has(schemas.declarations.get(input.id) as Declaration);
    schema = !own || (isNamed && left.length === fields.length) ? schemas.type(input) : schemas.object(left);
  }
  const isBodyRequired = !route.isBodyOptional && fields.length > 0;
  return {
    parameters: parameters.length > 0 ? parameters : undefined,
    requestBody: schema && { required: isBodyRequired, content: { "application/json": { schema } } },
  };
}

/** The fields that a variable such as `book.id` passes through. Empty where it leads nowhere. */
function chainOf(fields: readonly Field[], variable: string, schemas: JsonSchemas): Field[] {
  const whole = fieldCalled(fields, variable);
  if (whole) return [whole];
  const chain: Field[] = [];
  for (const name of variable.split(".")) {
    const field = fieldCalled(
      chain.length === 0 ? fields : (fieldsOf(chain.at(-1)?.type, schemas) ?? []),
      name,
    );
    if (!field) return [];
    chain.push(field);
  }
  return chain;
}

/** An object's fields are spread as `filter.name`. What cannot be is one parameter that holds JSON. */
function addQuery(
  parameters: JsonObject[],
  fields: readonly Field[],
  bound: ReadonlySet<string>,
  { schemas, route, warn }: Request,
): void {
  const scope = new Names();
  const isPlain = (type: TypeRef): boolean =>
    type.kind === "scalar" || (type.kind === "named" && schemas.declarations.get(type.id)?.kind === "enum");
  const add = (field: Field, outer: readonly Field[]): void => {
    const chain = [...outer, field];
    if (bound.has(chain.map(({ name }) => name).join(".")) || field.access === "read") return;
    const inner = fieldsOf(field.type, schemas);
    if (
      inner &&
      parameters.length < maxParameters &&
      !outer.some(({ type }) => fieldsOf(type, schemas) === inner)
    ) {
      for (const each of inner) add(each, chain);
      return;
    }
    const { type } = field;
    const schema = schemas.field(field);
    const isDeep = type.kind === "map" && isPlain(type.value);
    const form = isDeep
      ? { style: "deepObject", explode: true, schema }
      : isPlain(type.kind === "list" ? type.item : type)
        ? { schema }
        : { content: { "application/json": { schema } } };
    if (route.isTranscoded && "content" in form)
      return warn(field.at, "By `google.api.http` this field cannot be in a query, so it is left out there.");
    const required = chain.every(({ presence }) => presence === "required") || undefined;
    parameters.push(
      schemas.from(field.at, {
        name: scope.claim(chain.map(jsonName).join(".")),
        in: "query",
        required,
        ...schemas.notes(field),
        ...form,
      }),
    );
  };
  for (const field of fields) add(field, []);
}
