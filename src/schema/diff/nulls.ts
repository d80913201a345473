// `nullable` beside a `$ref`, or beside an `enum` without null, allows null to most generators and to no validator.
import { noteOn, select, type Side } from "../constraints.ts";
import { allKinds, Kind } from "../values.ts";
import { both, type Both, type Edit, opposite, sides } from "./edit.ts";
import type { Variant } from "./variants.ts";

const doubt =
  "validators ignore `nullable` beside a `$ref` or an `enum` without null, and most generators do not";

/** The kinds with null evened out where its coming or going is in doubt, and the edit that says so. */
export function compareNullClaims(
  variants: Both<Variant[]>,
  kinds: Both<number>,
): { kinds: Both<number>; edits: Edit[] } {
  const claims = both((side) =>
    variants[side].flatMap(({ constraints }) => noteOn(constraints, "nullable") ?? []),
  );
  const claimant = sides.find((side) => claims[side].length > 0 && !(kinds[side] & Kind.null));
  if (!claimant) return { kinds, edits: [] };
  const other = opposite(claimant);
  const namesNull = ({ constraints }: Variant): boolean =>
    select(constraints, "type").some((type) => type.kinds & Kind.null);
  const edit = (wider: Side, words: string): Edit => ({
    kind: "type",
    describe: (subject) => `${subject} ${words}`,
    [claimant === "new" ? "after" : "before"]: "nullable",
    origin: claims[claimant][0]?.origin,
    side: claimant,
    evidence: { [wider]: { doubt } },
  });
  if (kinds[other] & Kind.null) {
    // Without a type, null is one kind among the many that differ.
    if (kinds[other] === Kind.null || kinds[other] === allKinds) return { kinds, edits: [] };
    return {
      kinds: both((side) => kinds[side] & ~Kind.null),
      edits: [edit(other, "allows null in another way")],
    };
  }
  if (claims[other].length > 0 || variants[other].some(namesNull)) return { kinds, edits: [] };
  return {
    kinds,
    edits: [edit(claimant, `is ${claimant === "new" ? "now" : "no longer"} marked \`nullable\``)],
  };
}
