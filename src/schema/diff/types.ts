import { flatten, not, ofKinds, type Schema, schemaOf, select } from "../constraints.ts";
import { Kind, numberKinds } from "../values.ts";
import {
  both,
  type Both,
  type Delta,
  type Edit,
  opposite,
  placeOf,
  seek,
  sides,
  type Tools,
} from "./edit.ts";
import type { Variant } from "./variants.ts";
import { typeNames, typeWords } from "./words.ts";

/** The kinds of value, `among` those given, that only one version has. */
export function compareTypes(
  tools: Tools,
  schemas: Both<Schema>,
  variants: Both<Variant[]>,
  kinds: Both<number>,
  among: number,
): Edit[] {
  const evidence = both((side) => {
    const only = kinds[side] & ~kinds[opposite(side)] & among;
    const found =
      only === 0
        ? undefined
        : seek(tools, schemaOf(ofKinds(only)), schemas[side], not(schemas[opposite(side)]));
    // Only text leaves room for doubt here. Elsewhere it is just that no example could be built.
    return found && !(tools.text && only & ~(Kind.object | Kind.array)) ? { goal: found.goal } : found;
  });
  if (!evidence.old && !evidence.new) return [];
  const describe = (subject: string): string => {
    if (((kinds.old ^ kinds.new) & among) === Kind.null)
      return `${subject} can ${evidence.old ? "no longer" : "now"} be null`;
    if (kinds.new === 0) return `${subject} is no longer allowed`;
    if (kinds.old === 0) return `${subject} allowed no value, and can now be ${typeWords(kinds.new)}`;
    return `the type of ${subject} changed from ${typeWords(kinds.old)} to ${typeWords(kinds.new)}`;
  };
  const stated = both((side) => {
    const own = flatten(schemas[side]);
    return [
      ...select(own, "type"),
      ...select(own, "union"),
      ...select(own, "enum"),
      ...(variants[side][0]?.constraints ?? []),
    ];
  });
  return [
    {
      kind: "type",
      describe,
      before: typeNames(kinds.old),
      after: typeNames(kinds.new),
      evidence,
      ...placeOf(stated),
    },
  ];
}

/** Both versions have fractions, but one variant's may now depend on another variant. */
export function compareNumberTypes(pair: Both<Variant>, kinds: number): Delta {
  const side = sides.find(
    (each) => kinds === numberKinds && pair[each].kinds & ~pair[opposite(each)].kinds & Kind.fraction,
  );
  const types = both((each) => select(pair[each].constraints, "type"));
  if (!side || sides.every((each) => pair[each].constraints.some(({ is }) => is === "enum")))
    return { edits: [], steps: [] };
  const describe = (subject: string): string =>
    `an alternative of ${subject} ${side === "old" ? "no longer" : "now"} allows fractions`;
  const evidence = { [side]: { goal: schemaOf(ofKinds(Kind.fraction)) } };
  return { edits: [{ kind: "type", describe, evidence, ...placeOf(types) }], steps: [], entangled: true };
}
