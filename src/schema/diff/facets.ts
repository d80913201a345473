// Compares constraints that speak of the same thing, and asks the solver what the difference comes to.
import { groupBy } from "../../model/memo.ts";
import { type Constraint, not, ofKinds, schemaOf } from "../constraints.ts";
import { sketchOf } from "../same/congruent.ts";
import {
  both,
  type Both,
  type Edit,
  type Evidence,
  opposite,
  placeOf,
  seek,
  type Shapes,
  type Tools,
} from "./edit.ts";
import { wording } from "./wording.ts";

/** Undefined for what is compared elsewhere. */
function facetOf(constraint: Constraint): string | undefined {
  switch (constraint.is) {
    case "bound":
      return `${constraint.end} ${constraint.measure}`;
    case "enum":
    case "multipleOf":
    case "pattern":
    case "format":
    case "unique":
    case "names":
    case "unknown":
      return constraint.is;
    default:
      return undefined;
  }
}

export function compareFacets(tools: Tools, shapes: Shapes, kinds: number): Edit[] {
  const facets = both((side) => groupBy(shapes[side], facetOf));
  return [...new Set([...facets.old.keys(), ...facets.new.keys()])].flatMap((facet) =>
    facet === undefined
      ? []
      : compareFacet(
          tools,
          shapes,
          kinds,
          both((side) => facets[side].get(facet) ?? []),
        ),
  );
}

/** Each version's constraints that the other does not have too. */
export function unshared<Each extends Constraint>(
  tools: Tools,
  constraints: Both<readonly Each[]>,
): Both<Each[]> {
  const bySketch = both((side) => groupBy(constraints[side], sketchOf));
  return both((side) =>
    constraints[side].filter((ours) => {
      const alike = bySketch[opposite(side)].get(sketchOf(ours)) ?? [];
      return !alike.some((theirs) => tools.congruence.constraints(ours, theirs));
    }),
  );
}

export function compareFacet(tools: Tools, shapes: Shapes, kinds: number, facet: Shapes): Edit[] {
  const edited = unshared(tools, facet);
  const evidence = both((side): Evidence | undefined => {
    const theirs = edited[opposite(side)];
    if (theirs.length === 0) return undefined;
    const found = seek(
      tools,
      not(schemaOf(ofKinds(kinds), ...theirs)),
      schemaOf(ofKinds(kinds), ...shapes[side]),
    );
    // A bound that moved matters even where the value beyond it is too large to build.
    const plain =
      theirs.every(({ is }) => is === "bound") &&
      !shapes[side].some(({ is }) => is === "pattern" || is === "format");
    return found && plain ? { goal: found.goal } : found;
  });
  return evidence.old || evidence.new
    ? [{ kind: "constraint", evidence, ...placeOf(edited), ...wording(edited) }]
    : [];
}
