import type { Source } from "../source.ts";
import { typeMux } from "./typemux.ts";

/** Where two sources claim one path, the first has it. */
export const sources: readonly Source[] = [typeMux];
