import fs from "node:fs/promises";
import path from "node:path";
import { StewardError } from "../model/errors.ts";
import { writeFileAtomically } from "../workspace/write.ts";
import type { Comparison } from "./drift.ts";
import type { ConversionPlan } from "./plan.ts";

/** Brings the output in line with a plan. A file that is already right is not touched. */
export async function applyPlan(
  root: string,
  { inputs }: ConversionPlan,
  comparisons: readonly Comparison[],
): Promise<void> {
  const pending = comparisons.filter(({ state }) => state !== "current");
  const real = (file: string): Promise<string> => fs.realpath(path.resolve(root, file)).catch(() => file);
  const sources = new Set(await Promise.all(inputs.map(real)));
  for (const { file } of pending) {
    if (sources.has(await real(file))) {
      throw new StewardError("This is a source, and would be overwritten. Choose another --output.", {
        file,
      });
    }
  }
  for (const { file, planned } of pending) {
    if (planned !== undefined) await writeFileAtomically(path.resolve(root, file), planned);
    else {
      await fs.rm(path.resolve(root, file), { force: true }).catch(({ code }: NodeJS.ErrnoException) => {
        throw new StewardError(`It is no longer generated, and cannot be deleted (${code}). Delete it.`, {
          file,
        });
      });
    }
  }
}
