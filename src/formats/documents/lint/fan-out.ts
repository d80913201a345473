import { isStackOverflow, StewardError } from "../../../model/errors.ts";
import { child, type Located } from "../../../model/json.ts";
import type { DocumentSet } from "../document-set.ts";

/** GitHub's description comes to 1.4 million. */
const maxExpandedValues = 20_000_000;

/** Spectral visits a schema once for every way that leads to it, which a few references can make billions. */
export function refuseFanOut(documents: DocumentSet): void {
  const sizes = new Map<unknown, { values: number; isRecursive: boolean }>();

  function measure(place: Located): { values: number; isRecursive: boolean } {
    const { value } = place;
    if (typeof value !== "object" || value === null) return { values: 1, isRecursive: false };
    const known = sizes.get(value);
    if (known) return known;
    sizes.set(value, { values: 1, isRecursive: true });
    const ref = child(place, "$ref")?.value;
    const target = typeof ref === "string" ? documents.resolve(ref, place) : undefined;
    const parts = (target ? [target] : Object.keys(value).flatMap((key) => child(place, key) ?? [])).map(
      measure,
    );
    const isRecursive = parts.some((part) => part.isRecursive);
    // Spectral leaves a circle of references as it is.
    const values = target && isRecursive ? 1 : parts.reduce((sum, part) => sum + part.values, 1);
    sizes.set(value, { values, isRecursive });
    return { values, isRecursive };
  }

  try {
    if (measure(documents.root).values <= maxExpandedValues) return;
  } catch (error) {
    // Where all schemas refer to each other, one way leads through them all, and Spectral copes.
    if (isStackOverflow(error)) return;
    throw error;
  }
  throw new StewardError(
    `Its references expand to more than ${maxExpandedValues / 1e6} million values, too many for Spectral. Nest fewer of them, or remove the ruleset.`,
    { file: documents.root.file },
  );
}
