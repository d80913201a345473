import { groupBy } from "../../model/memo.ts";
import { all, type Constraint, isLogic, not, type Only, Schema, schemaOf, select } from "../constraints.ts";
import { sketchOfSchema } from "../same/congruent.ts";
import { both, type Delta, type Shapes, type Step, type Tools } from "./edit.ts";
import { compareFacet, unshared } from "./facets.ts";

/** `not`, conditions, dependencies, and the unions that were too many to take apart. */
export function compareLogic(tools: Tools, shapes: Shapes, kinds: number): Delta {
  const logic = both((side) => shapes[side].filter(isLogic));
  const edited = unshared(tools, logic);
  const steps: Step[] = [];
  const paired = new Set<Constraint>();
  const byTest = groupBy(select(edited.new, "condition").filter(isWrittenOut), ({ when }) =>
    sketchOfSchema(when),
  );
  // Both get the same surroundings, so that only the branches' own edits are found here.
  const around = new Schema(shapes.new.filter((each) => !isLogic(each)));
  for (const before of select(edited.old, "condition").filter(isWrittenOut)) {
    const after = byTest
      .get(sketchOfSchema(before.when))
      ?.find((each) => !paired.has(each) && tools.congruence.schemas(before.when, each.when));
    if (!after) continue;
    paired.add(before).add(after);
    const conditions = { old: before, new: after };
    for (const [branch, when] of [
      ["then", after.when],
      ["otherwise", not(after.when)],
    ] as const) {
      const schemas = both((side) => tools.conjoin([conditions[side][branch], around]));
      steps.push({ schemas, segment: "", lift: (goal: Schema) => schemaOf(all(when, goal)) });
    }
  }
  const facets = both((side) =>
    groupBy(
      edited[side].filter((each) => !paired.has(each)),
      facetOf,
    ),
  );
  const edits = [...new Set([...facets.old.keys(), ...facets.new.keys()])].flatMap((facet) =>
    compareFacet(
      tools,
      shapes,
      kinds,
      both((side) => facets[side].get(facet) ?? []),
    ),
  );
  return { edits, steps, entangled: logic.old.length + logic.new.length > 0 };
}

const isWrittenOut = ({ then, otherwise }: Only<"condition">): boolean =>
  (then.written ?? otherwise.written) !== undefined;
const facetOf = ({ is, origin }: Constraint): string =>
  origin?.keyword.startsWith("dependen") ? "dependencies" : (origin?.keyword ?? is);
