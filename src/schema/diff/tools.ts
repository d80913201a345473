import { memoised, remember } from "../../model/memo.ts";
import { type Reading, Validator } from "../accepts.ts";
import { type Budget, OutOfWork } from "../budget.ts";
import {
  all,
  anything,
  type Constraint,
  flatten,
  kindsIn,
  ofKinds,
  type Only,
  type Schema,
  schemaOf,
  select,
  Undecided,
} from "../constraints.ts";
import { mayOverlap } from "../disjoint.ts";
import type { Congruence } from "../same/congruent.ts";
import { none, type Outcome } from "../solve/outcome.ts";
import { Solver } from "../solve/solver.ts";
import { Kind } from "../values.ts";
import type { Tools } from "./edit.ts";

interface Probe {
  fullValue(branch: Schema): Outcome;
  validator: Validator;
}

export function createTools(congruence: Congruence, text: boolean, budget: Budget): Tools {
  const inclusive: Reading = { text: false, isExclusive: () => false };
  const solver = new Solver(inclusive, congruence, budget);
  const probe: Probe = {
    fullValue: memoised((branch: Schema) => fullValueOf(branch, solver)),
    validator: new Validator(inclusive, budget),
  };
  const isLoose = memoised(
    (union: Only<"union">) =>
      mayOverlap(union) && (union.tagged !== undefined || swallowsABranch(union, probe)),
  );
  const reading: Reading = { text, isExclusive: (union) => mayOverlap(union) && !isLoose(union) };
  return {
    solver: new Solver(reading, congruence, budget),
    validator: new Validator(reading, budget),
    congruence,
    text,
    isLoose,
    conjoin: createConjoiner(),
  };
}

/** Recursive schemas that merge their properties can make any subset of themselves. */
const maxMergedParts = 50_000;

function createConjoiner(): Tools["conjoin"] {
  const conjunctions = new Map<string, Schema>();
  let merged = 0;
  return (schemas) => {
    if (schemas.length < 2) return schemas[0] ?? anything;
    return remember(conjunctions, schemas.map(({ id }) => id).join(), () => {
      merged += schemas.length - 2;
      if (schemas.length > 2 && merged > maxMergedParts) throw new Undecided(new OutOfWork().message);
      return schemaOf(all(...schemas));
    });
  };
}

/**
 * Many authors write `oneOf` over open objects that nothing tells apart. Taken at its word, such a union
 * accepts next to nothing and no edit could break it, so it is read as they meant it.
 */
function swallowsABranch({ branches }: Only<"union">, probe: Probe): boolean {
  const objects = branches.filter((branch) => {
    const constraints = flatten(branch);
    const kinds = kindsIn(constraints);
    return kinds === Kind.object || (kinds & Kind.object && constraints.some(({ is }) => is === "property"));
  });
  return (
    objects.length > 1 &&
    objects.some((branch, index) => {
      const full = probe.fullValue(branch);
      try {
        return (
          full.is === "found" &&
          objects.some(
            (other, position) => position !== index && probe.validator.check(flatten(other), full.value),
          )
        );
      } catch (error) {
        if (error instanceof Undecided) return false;
        throw error;
      }
    })
  );
}

/** An object with every property that a branch declares. */
function fullValueOf(branch: Schema, solver: Solver): Outcome {
  const declared = select(flatten(branch), "property").map(({ name }): Constraint => ({
    is: "required",
    name,
  }));
  return declared.length === 0 ? none : solver.solve([branch, schemaOf(ofKinds(Kind.object), ...declared)]);
}
