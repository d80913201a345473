import { child, type Located, pointerKeys } from "../../src/model/json.ts";
import { createComparer } from "../../src/schema/comparer.ts";
import type { Dialect, SchemaSource, Usage } from "../../src/schema/types.ts";

export const request: Usage = { direction: "request", client: "sends", encoding: "json" };
export const response: Usage = { direction: "response", client: "receives", encoding: "json" };
export const parameter: Usage = { ...request, encoding: "text" };

function version(value: unknown, dialect: Dialect) {
  const root: Located = { value, file: "api.json", pointer: "" };
  const resolve = (ref: string) => pointerKeys(ref.slice(1)).reduce<Located | undefined>(child, root);
  return { root, source: { dialect, resolve } satisfies SchemaSource };
}

/** Compares two schemas whose references point into themselves. */
export function compare(before: unknown, after: unknown, usage = request, ...dialects: Dialect[]) {
  const [first = "2020-12", second = first] = dialects;
  const [old, next] = [version(structuredClone(before), first), version(structuredClone(after), second)];
  return createComparer(old.source, next.source)
    .compare(old.root, next.root, usage)
    .map((difference) => ({ ...difference, message: difference.describe() }));
}

/** Each difference as its kind and its path. */
export function kinds(...args: Parameters<typeof compare>) {
  return compare(...args).map(({ rule, path }) => `${rule.replace(/^\w+-/, "")} ${path}`.trim());
}

export const string = { type: "string" };
export const integer = { type: "integer" };
export const ref = (name: string) => ({ $ref: `#/$defs/${name}` });
export const object = (properties: object, required: string[] = [], more = {}) => ({
  type: "object",
  properties,
  required,
  ...more,
});
export const closed = { additionalProperties: false };
