import { type Schema, schemaOf, select, sizeRange, withItem } from "../constraints.ts";
import { itemSchemas, tupleLength } from "../members.ts";
import { Kind } from "../values.ts";
import { both, type Delta, type Shapes, type Step, type Tools } from "./edit.ts";
import { compareFacet } from "./facets.ts";

export function compareArrays(tools: Tools, shapes: Shapes): Delta {
  const constraints = [...shapes.old, ...shapes.new];
  const tuple = tupleLength(constraints);
  const reachable = Math.min(tuple + 1, sizeRange(constraints, "items").max);
  const steps = Array.from({ length: reachable }, (_, index): Step => ({
    schemas: both((side) => tools.conjoin(itemSchemas(shapes[side], index))),
    segment: index < tuple ? `[${index}]` : "[]",
    lift: (goal: Schema) => schemaOf(...withItem(index, goal)),
  }));
  return {
    edits: compareFacet(
      tools,
      shapes,
      Kind.array,
      both((side) => select(shapes[side], "contains")),
    ),
    steps,
  };
}
