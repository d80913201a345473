import { sha256 } from "./hash.ts";
import { isObject, stringifyJson } from "./json.ts";

export const fingerprintPattern = /^fp-[0-9a-f]{12}$/;

interface Fingerprinted {
  rule: string;
  place: string;
  before?: unknown;
  after?: unknown;
}

/** Users store these in `accept`, so what is hashed here, and how, must never change. */
export function fingerprintOf(apiId: string, { rule, place, before, after }: Fingerprinted): string {
  const text = stringifyJson([apiId, rule, place, sortKeys({ before, after })]);
  return `fp-${sha256(text).slice(0, 12)}`;
}

function sortKeys(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(sortKeys);
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.keys(value)
      .sort()
      .map((key) => [key, sortKeys(value[key])]),
  );
}
