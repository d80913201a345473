// Where a union's variants are plainly different types, an edit in one needs no check against the others.
import { memoised } from "../../model/memo.ts";
import { isUnconstrained, select } from "../constraints.ts";
import { isPlainlyDisjoint, mayOverlap } from "../disjoint.ts";
import { propertiesIn } from "../members.ts";
import { type Both, opposite, sides, type Tools } from "./edit.ts";
import type { Pairing } from "./pairing.ts";
import { constantsOf, type Variant } from "./variants.ts";

const propertiesOf = memoised(({ constraints }: Variant) => propertiesIn(constraints));

/** For variants that are objects. */
export function areApart(tools: Tools, variants: Both<Variant[]>, pairing: Pairing): boolean {
  return areDeclaredApart(tools, variants, pairing) || areShapedApart(variants, pairing);
}

/** A discriminator, like a loose `oneOf`, promises that one branch does not stand in for another. */
function areDeclaredApart(tools: Tools, variants: Both<Variant[]>, { guessed, unpaired }: Pairing): boolean {
  // A variant that comes or goes may have been split off another, or merged into one.
  const stable = unpaired.old.length + unpaired.new.length === 0;
  const isPromised = ({ route }: Variant, count: number): boolean =>
    route.length > 0 &&
    route.every(
      ({ union }) =>
        count === 1 ||
        union.tagged !== undefined ||
        (stable && isPlainlyDisjoint(union)) ||
        tools.isLoose(union),
    );
  return (
    !guessed &&
    sides.some((side) => unpaired[side].length === 0) &&
    sides.every((side) => variants[side].every((variant) => isPromised(variant, variants[side].length)))
  );
}

function areShapedApart(variants: Both<Variant[]>, { pairs, guessed, unpaired }: Pairing): boolean {
  if (guessed || sides.some((side) => unpaired[side].length > 0)) return false;
  if (sides.some((side) => variants[side].some(({ route }) => route.some(({ union }) => mayOverlap(union)))))
    return false;
  return sides.every((side) =>
    pairs.every((pair) =>
      pairs.every((other) => other === pair || escapes(pair[side], other[side], other[opposite(side)])),
    ),
  );
}

/** Whether a value of `variant` can be kept out of the other version of `rival`, whatever else it holds. */
function escapes(variant: Variant, rival: Variant, counterpart: Variant): boolean {
  const [own, theirs] = [propertiesOf(variant), propertiesOf(counterpart)];
  const constants = constantsOf(counterpart);
  const isFree = (name: string): boolean => !own.declared.has(name) && !own.required.has(name);
  const isOpen = own.others.length === 0 && select(variant.constraints, "names").length === 0;
  return (
    [...constantsOf(variant)].some(
      ([name, value]) => theirs.required.has(name) && (constants.get(name) ?? value) !== value,
    ) ||
    [...theirs.required.keys()].some(isFree) ||
    (isOpen &&
      [...theirs.declared].some(
        ([name, [first]]) =>
          isFree(name) && propertiesOf(rival).declared.has(name) && first && !isUnconstrained(first.schema),
      ))
  );
}
