import { StewardError } from "../../model/errors.ts";
import type { Scanner, Tree } from "../../workspace/tree.ts";

/** Enough to keep the disk or git busy, and few enough to bound open files and texts in memory. */
const filesAtOnce = 32;

/** The facts of each file that has some. One that cannot be read has none: loading it reports why. */
export async function scanAll<Facts>(
  tree: Tree,
  paths: readonly string[],
  scanner: Scanner<Facts | undefined>,
): Promise<Map<string, Facts>> {
  const found = new Map<string, Facts>();
  for (let start = 0; start < paths.length; start += filesAtOnce) {
    const batch = paths.slice(start, start + filesAtOnce);
    const results = await Promise.all(batch.map((path) => tree.scan(path, scanner).catch(ignoreUnreadable)));
    results.forEach((facts, index) => facts !== undefined && found.set(batch[index] as string, facts));
  }
  return found;
}

function ignoreUnreadable(error: unknown): undefined {
  if (!(error instanceof StewardError)) throw error;
  return undefined;
}
