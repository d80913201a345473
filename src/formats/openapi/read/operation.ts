import { child, isObject, type Located } from "../../../model/json.ts";
import type { Body, Endpoint, FieldEncoding, Media, Operation, Response } from "../contract.ts";
import { isForm, normalizeMediaType } from "../media-type.ts";
import { readCallbacks } from "./endpoints.ts";
import { readHeaders, readParameters, readStyle } from "./parameters.ts";
import { flag, type Spec, text, valueOf } from "./spec.ts";
import { swaggerBody, swaggerResponseContent } from "./swagger-content.ts";

export function readOperation(spec: Spec, endpoint: Endpoint): Operation {
  const { at } = endpoint;
  const parameters = readParameters(spec, endpoint);
  const body = spec.isSwagger ? swaggerBody(spec, at, [...parameters.values()]) : readBody(spec, at);
  for (const { key, location } of spec.isSwagger ? parameters.values() : []) {
    if (location === "body" || location === "formData") parameters.delete(key);
  }
  return { parameters, body, responses: readResponses(spec, at), callbacks: readCallbacks(spec, at) };
}

function readBody(spec: Spec, operation: Located): Body | undefined {
  const listedAt = child(operation, "requestBody");
  const at = spec.follow(listedAt);
  if (!listedAt || !at || !isObject(at.value)) return undefined;
  return { required: flag(at, "required"), content: readContent(spec, at), at, listedAt };
}

function readResponses(spec: Spec, operation: Located): Map<string, Response> {
  const responses = new Map<string, Response>();
  for (const [key, listedAt] of spec.members(child(operation, "responses"))) {
    if (key.startsWith("x-")) continue;
    const status = key === "default" ? key : key.toUpperCase();
    const at = spec.follow(listedAt) ?? listedAt;
    const content = spec.isSwagger ? swaggerResponseContent(spec, operation, at) : readContent(spec, at);
    responses.set(status, { status, headers: readHeaders(spec, at), content, at, listedAt });
  }
  return responses;
}

const noEncodings: Media["encodings"] = new Map();

function readContent(spec: Spec, owner: Located): Media[] {
  return [...spec.members(child(owner, "content"))].map(([written, at]) => {
    const type = normalizeMediaType(written);
    const media = spec.follow(at);
    const encodings = isForm(type) ? readEncodings(spec, media) : noEncodings;
    return { type, schema: child(media, "schema"), itemSchema: child(media, "itemSchema"), encodings, at };
  });
}

function readEncodings(spec: Spec, media: Located | undefined): Media["encodings"] {
  const encodings = new Map<string, FieldEncoding>();
  for (const [name, at] of spec.members(child(media, "encoding"))) {
    const styled = valueOf(at, "style") !== undefined || valueOf(at, "explode") !== undefined;
    encodings.set(name, {
      serialization: styled ? readStyle(at, "query") : undefined,
      contentTypes: text(at, "contentType")?.split(",").map(normalizeMediaType),
      headers: readHeaders(spec, at),
      at,
    });
  }
  return encodings;
}
