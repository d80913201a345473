// What is part of the contract although no validator enforces it.
import { anything, noteOn, select } from "../constraints.ts";
import { keyOf } from "../values.ts";
import { both, type Delta, type Edit, placeOf, type Shapes } from "./edit.ts";
import { code, literal } from "./words.ts";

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

/** What a string holds, and how that is encoded. */
export function compareContent(shapes: Shapes): Delta {
  const edits = (["contentMediaType", "contentEncoding"] as const).flatMap((topic): Edit[] => {
    const notes = both((side) => select(shapes[side], "note").filter((note) => note.topic === topic));
    const { old: before, new: after } = both((side) => notes[side][0]?.value as string | undefined);
    if (before?.toLowerCase() === after?.toLowerCase()) return [];
    const describe = (subject: string): string => {
      if (before === undefined) return `${subject} now has ${code(`${topic}: ${after}`)}`;
      if (after === undefined) return `${subject} no longer has ${code(`${topic}: ${before}`)}`;
      return `${code(topic)} of ${subject} changed from ${code(before)} to ${code(after)}`;
    };
    const evidence = {
      old: after === undefined ? undefined : {},
      new: before === undefined ? undefined : {},
    };
    return [{ kind: "constraint", describe, before, after, evidence, ...placeOf(notes) }];
  });
  const schemas = both((side) => select(shapes[side], "content")[0]?.schema ?? anything);
  return { edits, steps: [{ schemas, segment: "(content)", lift: () => undefined }] };
}
