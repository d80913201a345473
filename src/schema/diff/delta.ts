// What differs between two schemas of one value, without going into its parts.
import { all, type Schema, schemaOf, select, type Side } from "../constraints.ts";
import { Kind, numberKinds } from "../values.ts";
import { areApart } from "./apart.ts";
import { compareArrays } from "./arrays.ts";
import { compareDiscriminators } from "./discriminators.ts";
import { both, type Both, type Delta, merge, opposite, type Shapes, sides, type Tools } from "./edit.ts";
import { compareEnums, doubtAboutListed, listedValues } from "./enums.ts";
import { compareFacets } from "./facets.ts";
import { loneVariant } from "./lone-variant.ts";
import { compareLogic } from "./logic.ts";
import { compareNotes } from "./notes.ts";
import { compareNullClaims } from "./nulls.ts";
import { compareObjects } from "./objects.ts";
import { pairVariants } from "./pairing.ts";
import { undecided } from "./settle.ts";
import { compareStrings } from "./strings.ts";
import { compareNumberTypes, compareTypes } from "./types.ts";
import { type Variant, variantsFor, variantsOf } from "./variants.ts";

const families = [Kind.object, Kind.array, Kind.string, numberKinds, Kind.boolean, Kind.null];

export function deltaOf(tools: Tools, schemas: Both<Schema>): Delta {
  const variants = both((side) => variantsOf(schemas[side]));
  const allowed = both((side) => variants[side].reduce((sum, variant) => sum | variant.kinds, 0));
  const { kinds, edits: nullClaims } = compareNullClaims(variants, allowed);
  const listed = both((side) => {
    const values = variants[side].map(({ constraints, kinds }) =>
      kinds === Kind.null ? [] : listedValues(tools, constraints, ~Kind.null),
    );
    return values.includes(undefined) ? [] : values.flat();
  });
  // An enum that gains a number beside its strings has a new value, not a new type.
  const asEnum =
    listed.old.length > 0 &&
    listed.new.length > 0 &&
    (kinds.old & kinds.new & ~Kind.null) !== 0 &&
    !tools.text;
  const typed = asEnum ? Kind.null : kinds.old | kinds.new;
  const groups = asEnum
    ? [(kinds.old | kinds.new) & ~Kind.null, kinds.old & kinds.new & Kind.null]
    : families.map((family) => family & kinds.old & kinds.new);
  const doubt = doubtAboutListed(
    tools,
    both((side) => variants[side].map(({ constraints }) => constraints)),
  );
  return merge([
    { edits: [...compareTypes(tools, schemas, variants, kinds, typed), ...nullClaims], steps: [] },
    { edits: doubt === undefined ? [] : [undecided(schemas, doubt)], steps: [] },
    compareDiscriminators(tools, schemas),
    ...groups.filter(Boolean).map((group) => compareUnions(tools, variants, group)),
    {
      edits: [],
      steps: [],
      entangled: tools.text && kinds.old !== kinds.new && (kinds.old & kinds.new) !== 0,
    },
  ]);
}

function compareUnions(tools: Tools, every: Both<Variant[]>, kinds: number): Delta {
  const variants = both((side) => variantsFor(tools, every[side], kinds));
  const pairing = pairVariants(tools, variants);
  const { pairs, unpaired, guessed } = pairing;
  const branching = sides.some((side) => every[side].filter((variant) => variant.kinds & kinds).length > 1);
  const regrouped = guessed || variants.old.length !== variants.new.length;
  const declared = both((side) => new Set(variants[side].flatMap(propertyNames)));
  const distinct = branching && kinds === Kind.object && areApart(tools, variants, pairing);
  const elsewhere = both((side) => (regrouped && !distinct ? declared[side] : new Set<string>()));
  return merge([
    ...pairs.map((pair) => within(pair, compareNumberTypes(pair, kinds))),
    ...pairs.map((pair) =>
      within(
        pair,
        compareShapes(
          tools,
          both((side) => pair[side].constraints),
          kinds,
          elsewhere,
        ),
      ),
    ),
    {
      edits: sides.flatMap((side) =>
        unpaired[side].map((variant) => loneVariant(variant, side, kinds, declared[opposite(side)])),
      ),
      steps: [],
      entangled: branching && !distinct,
    },
  ]);
}

const propertyNames = ({ constraints }: Variant): string[] =>
  select(constraints, "property").map(({ name }) => name);

function compareShapes(
  tools: Tools,
  shapes: Shapes,
  kinds: number,
  elsewhere: Both<ReadonlySet<string>>,
): Delta {
  const notes = kinds === Kind.null ? [] : compareNotes(shapes);
  const { old, new: next } = both((side) => listedValues(tools, shapes[side], kinds));
  if (old && next) return { edits: [...compareEnums(shapes, { old, new: next }), ...notes], steps: [] };
  const parts = [
    kinds === Kind.string
      ? compareStrings(tools, shapes)
      : { edits: compareFacets(tools, shapes, kinds), steps: [] },
    { edits: notes, steps: [] },
    compareLogic(tools, shapes, kinds),
  ];

  if (kinds === Kind.array) parts.push(compareArrays(tools, shapes));
  if (kinds === Kind.object) parts.push(compareObjects(tools, shapes, elsewhere));
  const listsContainers = (old ?? next) !== undefined && (kinds === Kind.array || kinds === Kind.object);
  return merge([...parts, { edits: [], steps: [], entangled: listsContainers }]);
}

/** Confines the goals to the values of the variants that they were found in. */
function within(pair: Both<Variant>, delta: Delta): Delta {
  const confine = (goal: Schema | undefined, side: Side): Schema | undefined =>
    goal && pair[side].route.length > 0
      ? schemaOf(all(...pair[side].route.map(({ branch }) => branch), goal))
      : goal;
  return {
    ...delta,
    edits: delta.edits.map(({ evidence, ...edit }) => ({
      ...edit,
      evidence:
        evidence &&
        both((side) => evidence[side] && { ...evidence[side], goal: confine(evidence[side].goal, side) }),
    })),
    steps: delta.steps.map((step) => ({
      ...step,
      lift: (goal, side) => confine(step.lift(goal, side), side),
    })),
  };
}
