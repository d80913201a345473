// A constraint that can be met in several ways, as the list of those ways.
import { groupBy, memoised } from "../../model/memo.ts";
import type { Reading } from "../accepts.ts";
import {
  all,
  anyOf,
  type Constraint,
  flatten,
  isLogic,
  kindsIn,
  measuredKinds,
  not,
  nothing,
  ofKinds,
  type Only,
  type Schema,
  schemaOf,
  select,
  withItem,
  withProperty,
} from "../constraints.ts";
import { type Congruence, signatureOf, sketchOf, sketchOfSchema } from "../same/congruent.ts";
import { formatKinds } from "../strings/formats.ts";
import { allKinds, byKey, Kind, numberKinds } from "../values.ts";

export type Way = readonly Constraint[];

export function isChoice(constraint: Constraint): boolean {
  return (
    isLogic(constraint) ||
    (constraint.is === "fails" && ["others", "names"].includes(constraint.constraint.is))
  );
}

/** The kinds that some branch of every union allows. */
export function kindsInUnions(constraints: readonly Constraint[]): number {
  const kindsOf = ({ branches }: Only<"union">): number =>
    branches.reduce((kinds, branch) => kinds | kindsIn(flatten(branch)), 0);
  return select(constraints, "union").reduce((kinds, union) => kinds & kindsOf(union), allKinds);
}

/** What the value must be comes before what it must not be. */
export function mostTelling(choices: Constraint[]): Constraint {
  return (
    choices.find(({ is }) => is === "union") ??
    choices.findLast(({ is }) => is === "fails") ??
    (choices[0] as Constraint)
  );
}

export function* waysToMatch(union: Only<"union">, reading: Reading): Generator<Way> {
  const exclusive = reading.isExclusive(union);
  const { branches, tagged } = union;
  const wayTo = (index: number): Way => [
    all(...branches.slice(index, index + 1), ...(exclusive ? branches.toSpliced(index, 1).map(not) : [])),
  ];
  // A discriminator rejects nothing, but a payload should carry the tag of its branch.
  for (const [tag, branch] of tagged?.tags ?? []) {
    const index = branches.indexOf(branch);
    const tagSchema = schemaOf({ is: "enum", values: byKey([tag]) });
    if (tagged && index >= 0) yield [...wayTo(index), ...withProperty(tagged.property, tagSchema)];
  }
  for (const index of branches.keys()) yield wayTo(index);
}

export function waysToMeet({ when, then, otherwise }: Only<"condition">): Way[] {
  return [[all(not(when), otherwise)], [all(when, then)]];
}

/** `overlapping` names the branches of a `oneOf` that the value could match along with another. */
function waysToBreak(
  constraint: Constraint,
  overlapping: (union: Only<"union">) => readonly Schema[],
): Way[] {
  const fails = (kinds: number): Way[] => [[ofKinds(kinds), { is: "fails", constraint }]];
  switch (constraint.is) {
    case "type":
      return [[ofKinds(allKinds & ~constraint.kinds)]];
    case "bound":
      return [[ofKinds(measuredKinds[constraint.measure]), beyond(constraint)]];
    case "enum":
    case "unknown":
      return fails(allKinds);
    case "multipleOf":
      return fails(numberKinds);
    case "pattern":
      return fails(Kind.string);
    case "format":
      return fails(formatKinds(constraint.name));
    case "unique":
      return fails(Kind.array);
    case "others":
    case "names":
      return fails(Kind.object);
    case "item":
      return [withItem(constraint.index, not(constraint.schema))];
    case "tail":
      return [
        [
          ofKinds(Kind.array),
          { is: "contains", from: constraint.from, schema: not(constraint.schema), min: 1, max: Infinity },
        ],
      ];
    case "contains":
      return [
        { ...constraint, min: 0, max: constraint.min - 1 },
        { ...constraint, min: constraint.max + 1, max: Infinity },
      ].flatMap((count) => (count.max >= 0 && count.min < Infinity ? [[ofKinds(Kind.array), count]] : []));
    case "property":
      return [withProperty(constraint.name, not(constraint.schema))];
    case "required":
      return [[ofKinds(Kind.object), { is: "property", name: constraint.name, schema: nothing }]];
    case "union": {
      const { branches } = constraint;
      const rest = [...branches];
      const overlaps = overlapping(constraint).map((branch) => {
        rest.splice(rest.indexOf(branch), 1);
        return [all(branch), anyOf([...rest])];
      });
      return [[all(...branches.map(not))], ...overlaps];
    }
    case "not":
      return [[all(constraint.schema)]];
    case "condition":
      return [
        [all(constraint.when, not(constraint.then))],
        [all(not(constraint.when), not(constraint.otherwise))],
      ];
    case "fails":
      return [[constraint.constraint]];
    default:
      return [];
  }
}

function beyond({ measure, end, limit, exclusive }: Only<"bound">): Constraint {
  const opposite = end === "min" ? "max" : "min";
  if (measure === "number") return { is: "bound", measure, end: opposite, limit, exclusive: !exclusive };
  return { is: "bound", measure, end: opposite, limit: Number(limit) + (end === "min" ? -1 : 1) };
}

/** The ways for a value that already meets `held` to be rejected by a schema. */
export function waysToFail(
  schema: Schema,
  held: readonly Constraint[],
  reading: Reading,
  congruence: Congruence,
): Way[] {
  const bySignature = groupBy(held, signatureOf);
  const bySketch = memoised((alike: Constraint[]) => groupBy(alike, sketchOf));
  const isHeld = (constraint: Constraint): boolean => {
    const alike = bySignature.get(signatureOf(constraint)) ?? [];
    const rivals = alike.length > 8 ? bySketch(alike).get(sketchOf(constraint)) : alike;
    return rivals?.some((other) => congruence.constraints(other, constraint)) ?? false;
  };
  const overlapping = (union: Only<"union">): readonly Schema[] => {
    if (!reading.isExclusive(union)) return [];
    // The value matches only one branch of a `oneOf` that it meets, so two that are taken from there never overlap.
    const met = select(held, "union").find((other) => reading.isExclusive(other));
    const apart = groupBy(met?.branches ?? [], sketchOfSchema);
    return union.branches.filter((branch) => {
      const rivals = (met && apart.get(sketchOfSchema(branch))) ?? [];
      const twin = rivals.findIndex((other) => congruence.schemas(other, branch));
      if (twin >= 0) rivals.splice(twin, 1);
      return twin < 0;
    });
  };
  const breakable = flatten(schema).filter((each) => !isHeld(each));
  // Leaving a property out makes for a more natural value than giving it a wrong type.
  const ordered = [...select(breakable, "required"), ...breakable.filter(({ is }) => is !== "required")];
  return ordered.flatMap((each) => waysToBreak(each, overlapping));
}
