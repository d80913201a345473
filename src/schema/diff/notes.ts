// What is part of the contract although no validator enforces it.
import { noteOn } from "../constraints.ts";
import { keyOf } from "../values.ts";
import type { Edit, Shapes } from "./edit.ts";
import { literal } from "./words.ts";

export function compareNotes(shapes: Shapes): Edit[] {
  const edits: Edit[] = [];
  const [before, after] = [noteOn(shapes.old, "default"), noteOn(shapes.new, "default")];
  if ((before && keyOf(before.value)) !== (after && keyOf(after.value))) {
    const describe = (subject: string): string => {
      if (!before) return `${subject} now defaults to ${literal(after?.value)}`;
      if (!after) return `${subject} no longer defaults to ${literal(before.value)}`;
      return `the default of ${subject} changed from ${literal(before.value)} to ${literal(after.value)}`;
    };
    const place = { origin: (after ?? before)?.origin, side: after ? "new" : "old" } as const;
    edits.push({
      kind: before ? "default-changed" : "default-added",
      describe,
      before: before?.value,
      after: after?.value,
      ...place,
    });
  }
  const deprecated = noteOn(shapes.new, "deprecated");
  if (deprecated && !noteOn(shapes.old, "deprecated")) {
    edits.push({
      kind: "value-deprecated",
      describe: (subject) => `${subject} is now deprecated`,
      origin: deprecated.origin,
      side: "new",
    });
  }
  return edits;
}
