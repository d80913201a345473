import { groupBy } from "../../model/memo.ts";
import {
  type Constraint,
  flatten,
  isUnconstrained,
  kindsIn,
  not,
  nothing,
  noteOn,
  ofKinds,
  type Only,
  type Schema,
  schemaOf,
  select,
  type Side,
  withProperty,
} from "../constraints.ts";
import { type Properties, propertiesIn } from "../members.ts";
import { propertySegment } from "../read/places.ts";
import { Kind, keyOf } from "../values.ts";
import { both, type Both, type Delta, type Edit, merge, opposite, type Shapes, type Tools } from "./edit.ts";
import { compareFacet } from "./facets.ts";

const isClosed = (schema: Schema): boolean => kindsIn(flatten(schema)) === 0;
const having = (name: string): Schema => schemaOf(ofKinds(Kind.object), { is: "required", name });
const lacking = (name: string): Schema =>
  schemaOf(ofKinds(Kind.object), { is: "property", name, schema: nothing });

/** `elsewhere` has the properties that other branches declare: one that moves between branches is neither new nor gone. */
export function compareObjects(tools: Tools, shapes: Shapes, elsewhere: Both<ReadonlySet<string>>): Delta {
  const properties = both((side) => propertiesIn(shapes[side]));
  const names = new Set(
    [properties.new, properties.old].flatMap(({ declared, required }) => [
      ...declared.keys(),
      ...required.keys(),
    ]),
  );
  const declared = new Set(
    [...names].filter((name) => properties.old.declared.has(name) || properties.new.declared.has(name)),
  );
  return merge([
    ...[...names].map((name) => compareProperty(tools, shapes, properties, name, elsewhere)),
    compareOthers(tools, shapes, declared),
  ]);
}

function compareProperty(
  tools: Tools,
  shapes: Shapes,
  properties: Both<Properties>,
  name: string,
  elsewhere: Both<ReadonlySet<string>>,
): Delta {
  const schemas = both((side) => tools.conjoin(properties[side].schemasOf(name)));
  const declaration = both((side) => properties[side].declared.get(name)?.[0]);
  const requirement = both((side) => properties[side].required.get(name)?.[0]);
  const step = {
    schemas,
    segment: propertySegment(name),
    lift: (goal: Schema) => schemaOf(...withProperty(name, goal)),
  };
  const edits: Edit[] = [];
  const add = (
    kind: Edit["kind"],
    words: string,
    side: Side,
    evidence?: Edit["evidence"],
    otherwise?: Edit[],
  ): void => {
    const inList = kind.startsWith("property-became");
    const origin = ((inList ? requirement[side] : declaration[side]) ?? requirement[side])?.origin;
    edits.push({
      kind,
      describe: (subject) => `${subject} ${words}`,
      property: name,
      origin,
      key: inList ? undefined : name,
      side,
      evidence,
      otherwise,
    });
  };
  const isKnown = both((side) => declaration[side] !== undefined || requirement[side] !== undefined);
  const sole = isKnown.old === isKnown.new ? undefined : isKnown.old ? "old" : "new";
  const other = sole && opposite(sole);
  const rejected = other !== undefined && isClosed(schemas[other]) && !isClosed(schemas[opposite(other)]);
  const moved = other !== undefined && elsewhere[other].has(name);
  const hidden =
    other !== undefined && ((noteOn(shapes[other], "hidden")?.value ?? []) as string[]).includes(name);

  if (sole === "old" && declaration.old) {
    const gone = hidden ? "no longer travels in this direction (`readOnly` or `writeOnly`)" : "was removed";
    const absent = { new: { goal: lacking(name) } };
    if (requirement.old && !moved)
      add("required-property-removed", `${gone}, and was required`, "old", {
        ...absent,
        ...(rejected && { old: { goal: having(name) } }),
      });
    else if (requirement.old) add("property-became-optional", "is no longer required", "old", absent);
    if (rejected && (moved || !requirement.old))
      add("closed-object-property-removed", `${gone}, and is now rejected`, "old", {
        old: { goal: having(name) },
      });
    else if (!requirement.old && !moved) add("property-removed", gone, "old");
  } else if (requirement.old && !requirement.new) {
    add("property-became-optional", "is no longer required", "old", { new: { goal: lacking(name) } });
  }
  const isNew = sole === "new" && declaration.new !== undefined;
  if (requirement.new && !requirement.old) {
    add(
      "property-became-required",
      isNew && !moved ? "was added, and is required" : "is now required",
      "new",
      { old: { goal: lacking(name) } },
    );
  }
  if (isNew && rejected)
    add("closed-object-property-added", "was added to an object that allowed no other properties", "new", {
      new: { goal: having(name) },
    });
  else if (isNew && !moved) add("property-added", "was added", "new");

  // What only one version declares is presumed absent in the other, unless that one is a map.
  const comparable =
    other === undefined || moved || !(isUnconstrained(schemas[other]) || isClosed(schemas[other]));
  return { edits, steps: comparable && !rejected ? [step] : [] };
}

/** `additionalProperties` and its kin, for the names that neither version declares. */
function compareOthers(tools: Tools, shapes: Shapes, declared: ReadonlySet<string>): Delta {
  const isAboutOthers = ({ is }: Constraint): boolean => is !== "required";
  const groups = both((side) =>
    groupBy(
      select(shapes[side], "others").map((each) => ({
        ...each,
        names: new Set([...declared, ...each.names]),
      })),
      ({ matching }) => matching,
    ),
  );
  const deltas = [...new Set([...groups.old.keys(), ...groups.new.keys()])].map((matching): Delta => {
    const facet = both((side) =>
      (groups[side].get(matching) ?? []).filter(({ schema }) => !isUnconstrained(schema)),
    );
    const rules: Only<"others">[] = [...facet.old, ...facet.new];
    const [first] = rules;
    const alike = rules.every(
      ({ patterns, schema }) => keyOf(patterns) === keyOf(first?.patterns) && !isClosed(schema),
    );
    if (!first || !alike || facet.old.length === 0 || facet.new.length === 0) {
      return {
        edits: compareFacet(
          tools,
          both((side) => shapes[side].filter(isAboutOthers)),
          Kind.object,
          facet,
        ),
        steps: [],
      };
    }
    const schemas = both((side) => tools.conjoin(facet[side].map(({ schema }) => schema)));
    const lift = (goal: Schema): Schema =>
      schemaOf(ofKinds(Kind.object), { is: "fails", constraint: { ...first, schema: not(goal) } });
    return { edits: [], steps: [{ schemas, segment: ".*", lift }] };
  });
  return merge(deltas);
}
