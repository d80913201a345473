// What is part of the contract although no validator enforces it.
import { noteOn, select } from "../constraints.ts";
import { byKey, keyOf } from "../values.ts";
import { both, type Edit, opposite, type Shapes } from "./edit.ts";
import { list, literal } from "./words.ts";

export function compareNotes(shapes: Shapes): Edit[] {
  const edits: Edit[] = [];
  const [before, after] = [noteOn(shapes.old, "default"), noteOn(shapes.new, "default")];
  // Pydantic writes or omits `default: null` for the same field, by version and mode.
  const isNullDropped = before?.value === null && !after;
  if (!isNullDropped && (before && keyOf(before.value)) !== (after && keyOf(after.value))) {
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
  return [...edits, ...compareKnownValues(shapes)];
}

/** `x-extensible-enum` lists the values that are served today: it may grow, and may not shrink. */
function compareKnownValues(shapes: Shapes): Edit[] {
  const note = noteOn(shapes.new, "knownValues");
  const before = noteOn(shapes.old, "knownValues")?.value as unknown[] | undefined;
  const old = before ? byKey(before) : select(shapes.old, "enum")[0]?.values;
  // Beside an `enum`, that is what counts.
  if (!note || !old || select(shapes.new, "enum").length > 0) return [];
  const known = { old, new: byKey(note.value as unknown[]) };
  const only = both((side) =>
    [...known[side].keys()]
      .filter((key) => !known[opposite(side)].has(key))
      .sort()
      .map((key) => known[side].get(key)),
  );
  const words = both((side) => list(only[side].map(literal), "and"));
  const place = { origin: note.origin, side: "new" } as const;
  const edits: Edit[] = [];
  if (only.old.length > 0) {
    const describe = (subject: string): string => `\`x-extensible-enum\` of ${subject} lost ${words.old}`;
    edits.push({ kind: "enum-value-removed", describe, before: only.old, ...place });
  }
  if (only.new.length > 0) {
    const describe = (subject: string): string => `\`x-extensible-enum\` of ${subject} gained ${words.new}`;
    edits.push({ kind: "extensible-enum-value-added", describe, after: only.new, ...place });
  }
  return edits;
}
