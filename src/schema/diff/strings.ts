import { anything, type Constraint, select, type Side } from "../constraints.ts";
import { Kind } from "../values.ts";
import { both, type Delta, type Edit, opposite, placeOf, type Shapes, sides, type Tools } from "./edit.ts";
import { compareFacets } from "./facets.ts";
import { code, list } from "./words.ts";

/** How a string says what it holds. The format `byte` is the encoding base64. */
function contentOf(constraint: Constraint): string | undefined {
  if (constraint.is === "format") return constraint.name === "byte" ? "contentEncoding: base64" : undefined;
  const isContent = constraint.is === "note" && constraint.topic.startsWith("content");
  return isContent ? `${constraint.topic}: ${String(constraint.value).toLowerCase()}` : undefined;
}

export function compareStrings(tools: Tools, shapes: Shapes): Delta {
  const stated = both((side) => shapes[side].map(contentOf));
  const edited = both((side) =>
    shapes[side].filter((each) => contentOf(each) && !stated[opposite(side)].includes(contentOf(each))),
  );
  const schemas = both((side) => select(shapes[side], "content")[0]?.schema ?? anything);
  // The schemas of two different media types have nothing to do with each other.
  const replaced = sides.every((side) =>
    select(edited[side], "note").some(({ topic }) => topic === "contentMediaType"),
  );
  const steps = replaced ? [] : [{ schemas, segment: "(content)", lift: () => undefined }];
  if (sides.every((side) => select(edited[side], "note").length === 0))
    return { edits: compareFacets(tools, shapes, Kind.string), steps };
  const rest = both((side) => shapes[side].filter((each) => !edited[side].includes(each)));
  return { edits: [...compareFacets(tools, rest, Kind.string), contentEdit(edited)], steps };
}

/** No validator looks into a string, but whoever decodes it fails. */
function contentEdit(edited: Shapes): Edit {
  const stated = both((side) => [...new Set(edited[side].flatMap((each) => contentOf(each) ?? []))].sort());
  const words = (side: Side): string => list(stated[side].map(code));
  const describe = (subject: string): string => {
    if (stated.old.length === 0) return `${subject} now has ${words("new")}`;
    if (stated.new.length === 0) return `${subject} no longer has ${words("old")}`;
    return `${subject} has ${words("new")} instead of ${words("old")}`;
  };
  const evidence = both((side) => (stated[opposite(side)].length > 0 ? {} : undefined));
  return {
    kind: "constraint",
    describe,
    before: stated.old,
    after: stated.new,
    evidence,
    ...placeOf(edited),
  };
}
