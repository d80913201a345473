import * as z from "zod";
import { lifecycles } from "../../model/lifecycle.ts";
import type { Session } from "./session.ts";

/** Its name and the fields of its input and output are promises. */
export interface Tool<Input extends z.ZodObject = z.ZodObject, Output extends z.ZodObject = z.ZodObject> {
  name: string;
  title: string;
  description: string;
  input: Input;
  /** What it does not name is left out of the result. */
  output: Output;
  run(input: z.output<Input>, session: Session): Promise<z.input<Output>>;
}

export function defineTool<Input extends z.ZodObject, Output extends z.ZodObject>(
  tool: Tool<Input, Output>,
): Tool {
  return tool as unknown as Tool;
}

export const lifecycle = z.enum(lifecycles);
export const promise = z.enum(["none", "stabilizing", "full", "maintenance", "eol"]);
export const warnings = z.array(z.string()).describe("What could not be read or is out of date.");
export const words = z.string().trim().min(1).max(500);
export const offset = z.int().min(0).default(0).describe("Where to go on: the last result's nextOffset.");
export const nextOffset = z.int().optional().describe("There is more from this offset on.");

/** What a page may take of a result. */
const pageLength = 24_000;

/** As many items from `start` on as there is room for, and at least one. */
export function pageOf<Item>(
  all: readonly Item[],
  start: number,
  most = Infinity,
): { items: Item[]; nextOffset?: number } {
  const items: Item[] = [];
  let length = 0;
  for (const item of all.slice(start, start + most)) {
    length += JSON.stringify(item).length;
    if (length > pageLength && items.length > 0) break;
    items.push(item);
  }
  const end = start + items.length;
  return { items, nextOffset: end < all.length ? end : undefined };
}
