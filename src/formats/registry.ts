import type { Format } from "./format.ts";

/** Where two formats claim one file, the first has it. */
export const formats: readonly Format[] = [];
