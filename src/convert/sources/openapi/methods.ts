import { isDeepStrictEqual } from "node:util";
import type { Endpoint, Media, Operation, Parameter } from "../../../formats/openapi/contract.ts";
import { readOperation } from "../../../formats/openapi/read/operation.ts";
import { type Spec, text } from "../../../formats/openapi/read/spec.ts";
import type { Field, HttpBinding, Method, TypeRef } from "../../../idl/model.ts";
import { identifier, Names, pascalCase } from "../../../idl/names.ts";
import { child, type Located } from "../../../model/json.ts";
import type { Types } from "./types.ts";

interface Reading {
  spec: Spec;
  types: Types;
  lose(at: Located, message: string): void;
}

export function methodOf(reading: Reading, endpoint: Endpoint, scope: Names): Method {
  const { spec, types, lose } = reading;
  const { at, route: path, method: verb } = endpoint;
  const operation = readOperation(spec, endpoint);
  const id = text(at, "operationId");
  const name = scope.claim(
    identifier(pascalCase(id ?? `${verb.toLowerCase()} ${path.replaceAll("{", " by ")}`)),
  );
  for (const key of ["security", "servers", "callbacks", "externalDocs"]) {
    const node = child(at, key) ?? endpoint.shared.get(key);
    if (node) lose(node, `\`${key}\` is left out.`);
  }
  const notes = types.notesOn(at);
  const { input, body } = requestOf(reading, operation, name, endpoint);
  return {
    ...notes,
    name,
    openapi: id === undefined || id === name ? notes.openapi : { ...notes.openapi, name: id },
    input,
    ...responsesOf(reading, operation, name),
    http: [{ verb, path, body, isBodyOptional: operation.body && !operation.body.required }],
    operation: /^(GET|HEAD|OPTIONS|QUERY)$/.test(verb) ? "query" : "mutation",
  };
}

/** The parameters and the body as one type. A body that holds all of them is that type itself. */
function requestOf(
  reading: Reading,
  operation: Operation,
  name: string,
  endpoint: Endpoint,
): Pick<Method, "input"> & Pick<HttpBinding, "body"> {
  const { types, lose } = reading;
  const given = [...operation.parameters.values()].filter((parameter) => isKept(reading, parameter));
  const scope = new Names();
  const fields = given.map((parameter): Field => {
    const field = types.field(
      scope.claim(parameter.name),
      parameter.schema,
      name + pascalCase(parameter.name),
      parameter.at,
    );
    const { type } = field;
    const isObject = (it: TypeRef): boolean =>
      it.kind === "list"
        ? isObject(it.item)
        : it.kind === "named"
          ? types.declarations.find((each) => each.name === it.id)?.kind !== "enum"
          : it.kind === "map";
    const isUsual =
      parameter.location === "path"
        ? parameter.style === "simple"
        : parameter.style === "form" && parameter.explode;
    if (
      isObject(type) ||
      parameter.mediaType ||
      (!isUsual && type.kind === "list") ||
      /^(label|matrix)$/.test(parameter.style)
    )
      lose(parameter.at, "How this parameter is written is left out: it gets the usual style.");
    if (field.name !== parameter.name)
      lose(parameter.at, "Another parameter has this name, so this one is renamed.");
    return { ...field, presence: parameter.required ? "required" : undefined };
  });
  const media = operation.body && jsonOf(reading, operation.body.content);
  const carried =
    operation.body &&
    media &&
    types.field(scope.claim("body"), media.schema, `${name}Body`, operation.body.at);
  const mayCarry = /^(POST|PUT|PATCH)$/.test(endpoint.method);
  if (carried && mayCarry && carried.type.kind === "named") {
    const { id } = carried.type;
    const declared = types.declarations.find((it) => it.name === id);
    const holds = (field: Field): boolean =>
      declared?.kind === "type" &&
      declared.fields.some((own) => own.name === field.name && isAlike(own, field));
    if (!carried.json && fields.every((field, index) => given[index]?.location === "path" && holds(field)))
      return { input: carried.type };
  }
  if (carried) fields.push({ ...carried, presence: operation.body?.required ? "required" : undefined });
  if (fields.length === 0) return {};
  const id = types.scope.claim(`${name}Request`, `${name}Parameters`);
  types.declarations.push({ kind: "type", name: id, namespace: "", at: types.placeOf(endpoint.at), fields });
  return { input: { kind: "named", id }, body: carried?.name ?? "" };
}

function isAlike(first: Field, second: Field): boolean {
  return isDeepStrictEqual(
    [first.type, first.constraints, first.json],
    [second.type, second.constraints, second.json],
  );
}

function isKept(
  { lose }: Reading,
  { key, location, at, allowEmptyValue, allowReserved }: Parameter,
): boolean {
  if (location === "path" && !key.startsWith("path {")) {
    lose(at, "This path parameter is not in the path, so it is left out.");
    return false;
  }
  const isKnown = location === "path" || location === "query";
  if (!isKnown) lose(at, `A ${location} parameter is left out.`);
  else if (allowEmptyValue || allowReserved) lose(at, "`allowEmptyValue` and `allowReserved` are left out.");
  return isKnown;
}

/** The media type whose schema is kept: JSON, else the first. */
function jsonOf({ lose }: Reading, content: readonly Media[]): Media | undefined {
  const kept =
    content.find(({ type }) => type === "application/json") ??
    content.find(({ type }) => type.includes("json")) ??
    content[0];
  for (const media of content) {
    if (media.type !== "application/json")
      lose(media.at, `Bodies are JSON, so \`${media.type}\` is left out.`);
    const examples = child(media.at, "examples") ?? child(media.at, "example");
    if (examples) lose(examples, "A body's examples are left out.");
  }
  return kept;
}

function responsesOf(
  reading: Reading,
  { responses }: Operation,
  name: string,
): Pick<Method, "output" | "successCodes" | "errorCodes"> {
  const { types, lose } = reading;
  const [successCodes, errorCodes]: [number[], number[]] = [[], []];
  const outputs: (TypeRef | undefined)[] = [];
  for (const { status, headers, content, at, listedAt } of responses.values()) {
    const isSuccess = /^[123]/.test(status) || (status === "default" && responses.size === 1);
    if (/^\d{3}$/.test(status)) (isSuccess ? successCodes : errorCodes).push(Number(status));
    else lose(listedAt, "A response has one status code, so `default` and ranges are left out.");
    if (headers.size > 0 || child(at, "links")) lose(at, "A response's headers and links are left out.");
    if (!isSuccess) {
      if (content.length > 0)
        lose(listedAt, "Errors share one body, with `error` and `code`, so this one's is left out.");
      continue;
    }
    const media = jsonOf(reading, content);
    const usage = media && types.use(media.schema, `${name}Response`);
    if (usage?.constraints || usage?.nullable)
      lose(at, "A whole response has no constraints, so these are left out.");
    if (status === "204" || status === "304") continue;
    if (outputs.push(usage?.type) > 1 && !isDeepStrictEqual(outputs[0], usage?.type))
      lose(listedAt, "A method has one output, which every successful response gets.");
  }
  const isUsual = successCodes.join() === "200";
  return {
    output: outputs.find(Boolean),
    successCodes: isUsual || successCodes.length === 0 ? undefined : successCodes,
    errorCodes: errorCodes.length > 0 ? errorCodes : undefined,
  };
}
