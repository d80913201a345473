// A discriminator rejects no value, but code on both ends picks a type by it.
import { type Constraint, flatten, type Only, type Schema, select, type Side } from "../constraints.ts";
import { nameOf } from "../read/places.ts";
import { both, type Both, type Delta, type Edit, opposite, placeOf, sides, type Tools } from "./edit.ts";
import { code, list } from "./words.ts";

type Discriminator = Only<"discriminator">;

export function compareDiscriminators(tools: Tools, schemas: Both<Schema>): Delta {
  const found = both((side) => select(flatten(schemas[side]), "discriminator").slice(0, 1));
  const { old: before, new: after } = both((side) => found[side][0]);
  const place = placeOf(found);
  const only = before ?? after;
  if (!only) return { edits: [], steps: [] };
  if (!before || !after) {
    if (isRedundant(only) || isSubtype(schemas[before ? "old" : "new"], only))
      return { edits: [], steps: [] };
    const describe = (subject: string): string =>
      `${subject} ${after ? "now" : "no longer"} has the discriminator ${code(only.property)}`;
    const evidence = {
      [after ? "old" : "new"]: { doubt: "values without a discriminator may not carry the right tag" },
    };
    return {
      edits: [
        {
          kind: "constraint",
          describe,
          before: before?.property,
          after: after?.property,
          evidence,
          ...place,
        },
      ],
      steps: [],
    };
  }
  if (before.property !== after.property) {
    const describe = (subject: string): string =>
      `the discriminator of ${subject} changed from ${code(before.property)} to ${code(after.property)}`;
    return {
      edits: [
        {
          kind: "constraint",
          describe,
          before: before.property,
          after: after.property,
          evidence: { old: {}, new: {} },
          ...place,
        },
      ],
      steps: [],
    };
  }
  return isSubtype(schemas.new, after)
    ? { edits: [], steps: [] }
    : compareTags(tools, schemas, { old: before, new: after });
}

function compareTags(tools: Tools, schemas: Both<Schema>, discriminators: Both<Discriminator>): Delta {
  const tags = both((side) => discriminators[side].tags);
  const unions = both((side) => select(flatten(schemas[side]), "union").some(({ tagged }) => tagged));
  const hasUnion = unions.old || unions.new;
  const isAlike = (ours: Schema, theirs: Schema): boolean =>
    nameOf(ours.written?.at) === nameOf(theirs.written?.at) || tools.congruence.schemas(ours, theirs);
  // Where both have a union, a tag that comes or goes with its branch is told as a variant.
  const isTold = (side: Side, schema: Schema): boolean =>
    unions.old && unions.new && ![...tags[opposite(side)].values()].some((other) => isAlike(schema, other));
  const only = both((side) =>
    isRedundant(discriminators[side]) && hasUnion
      ? []
      : [...tags[side]]
          .filter(([tag, schema]) => !tags[opposite(side)].has(tag) && !isTold(side, schema))
          .map(([tag]) => tag)
          .sort(),
  );
  const edits = sides
    .filter((side) => only[side].length > 0)
    .map((side): Edit => ({
      kind: side === "old" ? "variant-removed" : "variant-added",
      describe: (subject) =>
        `the discriminator of ${subject} ${side === "old" ? "no longer" : "now"} maps ${list(only[side].map(code))}`,
      [side === "old" ? "before" : "after"]: only[side],
      origin: discriminators.new.origin,
      side: "new",
      evidence: { [side]: {} },
    }));
  // Without a union on both sides, only the mapping leads to the subtypes.
  const steps = [...(unions.old && unions.new ? [] : tags.old)].flatMap(([tag, old]) => {
    const next = tags.new.get(tag);
    return next ? [{ schemas: { old, new: next }, segment: "", lift: () => undefined }] : [];
  });
  return { edits, steps };
}

/** Whether each branch lists its own tags, so that the discriminator says nothing more. */
function isRedundant({ property, tags }: Discriminator): boolean {
  const listsTags = (each: Constraint): boolean =>
    each.is === "property" && each.name === property && flatten(each.schema).some(({ is }) => is === "enum");
  return tags.size > 0 && [...tags.values()].every((schema) => flatten(schema).some(listsTags));
}

function isSubtype(schema: Schema, { tags }: Discriminator): boolean {
  const parts = new Set([schema]);
  for (const part of parts)
    for (const { schemas } of select(part.constraints, "all")) schemas.forEach((each) => parts.add(each));
  const parent = [...parts].find((part) => part.constraints.some(({ is }) => is === "discriminator"));
  return [...tags.values()].some((subtype) => subtype !== parent && parts.has(subtype));
}
