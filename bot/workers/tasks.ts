import { check } from "./check.ts";
import { index } from "./index.ts";
import { scan } from "./scan.ts";

/** What a worker can do in a repository's folder. Inputs and outputs cross between processes, so they are plain data. */
export const tasks = { check, index, scan };
