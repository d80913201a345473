import { decodePercent } from "../../formats/documents/address.ts";
import { StewardError } from "../../model/errors.ts";
import { escapePointer, isObject, type JsonObject, pointerKeys } from "../../model/json.ts";
import { didYouMean } from "../../model/suggest.ts";

const methods = "get put post delete options head patch trace query publish subscribe".split(" ");

const objectAt = (parent: unknown, key: string): JsonObject => {
  const value = isObject(parent) ? parent[key] : undefined;
  return isObject(value) ? value : {};
};

/** Keeps, in a bundled document, the operations with these ids and what they refer to. */
export function narrow(document: JsonObject, ids: readonly string[]): JsonObject {
  const valueAt = (pointer: string): unknown =>
    pointerKeys(pointer).reduce<unknown>((value, key) => (value as JsonObject | undefined)?.[key], document);
  const isAsync3 = String(document.asyncapi).startsWith("3");
  const operations = new Map<string, string>();
  for (const name of Object.keys(isAsync3 ? objectAt(document, "operations") : {}))
    operations.set(name, `/operations/${escapePointer(name)}`);
  for (const section of isAsync3 ? [] : ["paths", "webhooks", "channels"]) {
    const items = objectAt(document, section);
    for (const name of Object.keys(items)) {
      const ref = objectAt(items, name).$ref;
      const item =
        typeof ref === "string" ? (items[name] = structuredClone(valueAt(ref.slice(1)))) : items[name];
      for (const method of methods) {
        const id = objectAt(item, method).operationId;
        if (id !== undefined) operations.set(String(id), `/${section}/${escapePointer(name)}/${method}`);
      }
    }
  }

  // The set grows as it is read.
  const kept = new Set<string>();
  for (const id of ids) {
    const pointer = operations.get(id);
    if (pointer === undefined)
      throw new StewardError(
        `It has no operation \`${id}\`. Correct \`operationIds\`.${didYouMean(id, [...operations.keys()])}`,
      );
    kept.add(pointer);
  }
  const wanted = new Set(kept);
  const shared = (pointer: string): string[] =>
    wanted.has(pointer) && !isAsync3 ? [pointer.replace(/[^/]+$/, "parameters")] : [];
  const schemas = "swagger" in document ? "/definitions" : "/components/schemas";
  for (const pointer of kept) {
    let value = valueAt(pointer);
    // An operation that lists its messages does not use the channel's others.
    if (isAsync3 && /^\/channels\/[^/]+$/.test(pointer) && isNarrowed(pointer, [...wanted].map(valueAt)))
      value = { ...(value as JsonObject), messages: undefined };
    for (const next of [...shared(pointer), ...referencesIn(value, schemas)]) kept.add(next);
  }

  const isUsed = (pointer: string): boolean => [...kept].some((each) => `${each}/`.startsWith(`${pointer}/`));
  const prune = (pointer: string, keys = Object.keys(valueAt(pointer) ?? {})): void => {
    for (const key of keys)
      if (!isUsed(`${pointer}/${escapePointer(key)}`))
        Reflect.deleteProperty(valueAt(pointer) as object, key);
  };
  const components = Object.keys(objectAt(document, "components")).filter(
    (key) => !/^(securitySchemes|server)/.test(key),
  );
  const sections = ["paths", "webhooks", "channels", "operations", "definitions", "parameters", "responses"];
  for (const section of [...sections, ...components.map((key) => `components/${escapePointer(key)}`)])
    prune(`/${section}`);
  for (const section of ["paths", "webhooks", "channels"]) {
    for (const name of Object.keys(objectAt(document, section))) {
      const pointer = `/${section}/${escapePointer(name)}`;
      if (!isAsync3) prune(pointer, methods);
      else if (isNarrowed(pointer, [...wanted].map(valueAt))) prune(`${pointer}/messages`);
    }
  }
  return document;
}

function isNarrowed(channel: string, operations: readonly unknown[]): boolean {
  const users = [...operations, ...operations.map((each) => objectAt(each, "reply"))].filter(
    (each) => objectAt(each, "channel").$ref === `#${channel}`,
  );
  return users.length > 0 && users.every((each) => Array.isArray((each as JsonObject).messages));
}

/** A reference into a component keeps all of that component. */
function* referencesIn(value: unknown, schemas: string): Generator<string> {
  if (typeof value !== "object" || value === null) return;
  const { $ref, discriminator } = value as JsonObject;
  const mapped = Object.values(objectAt(discriminator, "mapping")).map((ref) =>
    String(ref).startsWith("#") ? ref : `#${schemas}/${ref}`,
  );
  for (const ref of [$ref, ...mapped]) {
    if (typeof ref !== "string" || !ref.startsWith("#/")) continue;
    const pointer = decodePercent(ref.slice(1));
    yield (
      /^\/(?:components\/[^/]+|definitions|(?:paths|webhooks)\/[^/]+)\/[^/]+/.exec(pointer)?.[0] ?? pointer
    );
  }
  for (const item of Object.values(value)) yield* referencesIn(item, schemas);
}
