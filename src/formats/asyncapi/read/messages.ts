import { child, isObject, pointerKeys, type JsonObject, type Located } from "../../../model/json.ts";
import type { Body, Message } from "../contract.ts";
import type { Spec } from "./spec.ts";

/** The messages that one place stands for: version 2 lists several under `oneOf`. */
export function readMessages(spec: Spec, place: Located): Message[] {
  const places = new Map([[spec.follow(place)?.value, place]]);
  for (const choice of places.values()) {
    for (const item of spec.items(choice, "oneOf")) places.set(spec.follow(item)?.value, item);
  }
  return [...places.values()]
    .filter((item) => !spec.member(item, "oneOf"))
    .map((item) => readMessage(spec, item));
}

function readMessage(spec: Spec, at: Located): Message {
  const text = (key: string): string | undefined => spec.text(spec.layerWith(at, key), key);
  const field = (key: string): Located | undefined => spec.get(spec.layerWith(at, key), key);
  const keys = spec.chain(at).flatMap(({ pointer }) => {
    const [parent, key] = pointerKeys(pointer).slice(-2);
    return parent === "messages" ? [key] : [];
  });
  return {
    names: [text("name"), text("messageId"), ...keys.toReversed()].filter((name) => name !== undefined),
    at,
    headers: readHeaders(spec, at),
    payload: readBody(spec, spec.member(at, "payload"), spec.major === 2 ? text("schemaFormat") : undefined),
    contentType: text("contentType") ?? spec.text(spec.root, "defaultContentType"),
    correlation: spec.text(field("correlationId"), "location"),
    bindings: field("bindings"),
  };
}

export function readBody(spec: Spec, place: Located | undefined, messageFormat?: string): Body {
  const isWrapped = spec.major === 3 && (spec.member(place, "schemaFormat") ?? spec.member(place, "schema"));
  const written = isWrapped ? spec.text(place, "schemaFormat") : messageFormat;
  // The version, and whether it is written as JSON or YAML, do not change what a schema means.
  const format = (written ?? "application/vnd.aai.asyncapi")
    .toLowerCase()
    .replace(/(\+(json|yaml))?\s*(;.*)?$/, "");
  const isDraft7 = format === "application/vnd.aai.asyncapi" || format === "application/schema";
  const dialect = isDraft7
    ? "draft-07"
    : format === "application/vnd.oai.openapi"
      ? "openapi-3.0"
      : undefined;
  return { schema: isWrapped ? spec.member(place, "schema") : place, format, dialect };
}

function readHeaders(spec: Spec, message: Located): Body {
  const layers = spec.layers(message).map((layer) => readBody(spec, spec.member(layer, "headers")));
  const [first, ...others] = layers.filter(({ schema }) => schema);
  if (!first || others.length === 0) return first ?? readBody(spec, undefined);
  const { file, pointer } = spec.follow(message) ?? message;
  const schemas = [first, ...others].map(({ schema }) => schema as Located);
  return { ...first, schema: { value: merge(spec, schemas, 0), file, pointer: `${pointer}/headers` } };
}

/** Headers are flat in practice; this bound only stops recursive schemas. */
const maxMergeDepth = 4;

/** Traits apply as JSON Merge Patches: properties merge by name, and any other keyword is the first layer's. */
function merge(spec: Spec, schemas: Located[], depth: number): JsonObject {
  if (schemas.length === 1 || depth > maxMergeDepth) return spec.refer(schemas[0] as Located);
  const layers = schemas.map((schema) => spec.follow(schema)).filter((layer) => isObject(layer?.value));
  const merged = Object.fromEntries(
    layers.toReversed().flatMap((layer) => Object.entries(layer?.value as JsonObject)),
  );
  const names = new Set(layers.flatMap((layer) => spec.entries(layer, "properties").map(([name]) => name)));
  if (names.size === 0) return merged;
  const properties = [...names].map((name) => {
    const definitions = layers.flatMap((layer) => child(spec.get(layer, "properties"), name) ?? []);
    return [name, merge(spec, definitions, depth + 1)];
  });
  return { ...merged, properties: Object.fromEntries(properties) };
}
