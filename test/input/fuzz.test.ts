import fc from "fast-check";
import { test } from "vitest";
import { damaged, numRuns } from "./damage.ts";
import { readers } from "./readers.ts";

test.each(Object.entries(readers))(
  "%s: a damaged text is read soundly, or refused with a line",
  async (_, [sample, read]) => {
    const holds = fc.asyncProperty(damaged(sample), async (text) => void (await read(text)));
    await fc.assert(holds, { seed: 1, numRuns, examples: [[sample]] });
  },
);
