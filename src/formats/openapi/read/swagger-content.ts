import { child, type Located } from "../../../model/json.ts";
import type { Body, FieldEncoding, Media, Parameter } from "../contract.ts";
import { isForm, normalizeMediaType } from "../media-type.ts";
import { type Spec, text } from "./spec.ts";

type MediaName = Pick<Media, "type" | "at" | "assumed">;

/** The request body that a `body` parameter, or the `formData` parameters, stand for. */
export function swaggerBody(spec: Spec, operation: Located, parameters: Parameter[]): Body | undefined {
  const consumes = mediaNames(spec, operation, "consumes");
  const body = parameters.find(({ location }) => location === "body");
  if (body) {
    const { required, schema, at, listedAt } = body;
    return { required, at, listedAt, content: contentOf(consumes, at, schema) };
  }
  const fields = parameters.filter(({ location }) => location === "formData");
  return fields.length > 0 ? formBody(spec, operation, fields, consumes) : undefined;
}

export function swaggerResponseContent(spec: Spec, operation: Located, response: Located): Media[] {
  const written = child(response, "schema");
  if (!written) return [];
  const isFile = text(written, "type") === "file";
  const schema = isFile ? { ...written, value: { type: "string", format: "binary" } } : written;
  return contentOf(mediaNames(spec, operation, "produces"), written, schema);
}

function mediaNames(spec: Spec, operation: Located, field: "consumes" | "produces"): MediaName[] {
  return spec
    .items(child(operation, field) ?? child(spec.root, field))
    .flatMap((at) => (typeof at.value === "string" ? { type: normalizeMediaType(at.value), at } : []));
}

function contentOf(names: MediaName[], at: Located, schema: Located | undefined): Media[] {
  const known = names.length > 0 ? names : [{ type: "application/json", assumed: true, at }];
  return known.map((name) => ({ ...name, schema, encodings: new Map() }));
}

function formBody(spec: Spec, operation: Located, fields: Parameter[], consumes: MediaName[]): Body {
  const required = fields.filter((field) => field.required).map(({ name }) => name);
  const properties = Object.fromEntries(
    fields.map(({ name, schema }) => [name, schema ? spec.adopt(schema) : {}]),
  );
  const at = {
    file: operation.file,
    pointer: `${operation.pointer}/parameters`,
    value: { type: "object", properties, ...(required.length > 0 && { required }) },
  };
  const encodings = new Map<string, FieldEncoding>();
  for (const field of fields.filter((field) => text(field.at, "type") === "array")) {
    encodings.set(field.name, { serialization: field, headers: new Map(), at: field.at });
  }
  const hasFile = fields.some((field) => text(field.at, "type") === "file");
  const guess = hasFile ? "multipart/form-data" : "application/x-www-form-urlencoded";
  const forms = consumes.filter(({ type }) => isForm(type));
  const names = forms.length > 0 ? forms : [{ type: guess, assumed: true, at }];
  const content = names.map((name) => ({ ...name, schema: at, encodings }));
  return { required: required.length > 0, isSwaggerForm: true, content, at, listedAt: at };
}
