import * as z from "zod";
import { isObject, stringifyJson } from "../../model/json.ts";

/** Of a result's JSON. Clients refuse or cut results of some 25,000 tokens. */
const maxLength = 40_000;

export const omittedSchema = z
  .array(z.object({ field: z.string(), count: z.int() }))
  .optional()
  .describe("The result was too large: each field lost this many items or characters from its end.");

interface Cuttable {
  field: string;
  length: number;
  /** Halves it, and says how much went. */
  cut(): number;
}

/** Halves the largest list or text until the result fits, and says so in `omitted`. It edits `result`. */
export function fit(result: Record<string, unknown>): Record<string, unknown> {
  const omitted = new Map<string, number>();
  for (let largest; stringifyJson(result).length > maxLength && (largest = largestIn(result, ""));) {
    omitted.set(largest.field, (omitted.get(largest.field) ?? 0) + largest.cut());
    result.omitted = [...omitted].map(([field, count]) => ({ field, count }));
  }
  return result;
}

/** Goes down into whatever holds most of its parent, so that one large item does not cost its neighbours. */
function largestIn(parent: Record<string, unknown>, path: string): Cuttable | undefined {
  const sized = Object.entries(parent)
    .filter(([key]) => path !== "" || key !== "omitted")
    .map(([key, value]) => ({ key, value, length: stringifyJson(value ?? null).length }))
    .sort((a, b) => b.length - a.length);
  for (const { key, value, length } of sized) {
    const field = Array.isArray(parent) ? `${path}[]` : [path, key].filter(Boolean).join(".");
    const halve = (whole: string | unknown[]): Cuttable => ({
      field,
      length,
      cut() {
        const half = whole.slice(0, Math.floor(whole.length / 2));
        parent[key] = typeof half === "string" ? half.replace(/[\ud800-\udbff]$/, "") : half;
        return whole.length - half.length;
      },
    });
    if (typeof value === "string" && value.length > 200) return halve(value);
    const inner =
      typeof value === "object" && value !== null
        ? largestIn(value as Record<string, unknown>, field)
        : undefined;
    if (Array.isArray(value) && value.length > 0)
      return inner && inner.length > length / 4 ? inner : halve(value);
    if (isObject(value) && inner) return inner;
  }
  return undefined;
}
