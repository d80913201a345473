// An exploded object's own name never travels: `?page=1&size=5` is two parameters, or one object.
import type { Parameter } from "../contract.ts";
import { parameterKey } from "../read/parameters.ts";
import { keywordOf, propertiesOf } from "../read/shape.ts";
import type { Spec } from "../read/spec.ts";
import { pair, type Pairing } from "../../pair.ts";
import type { Comparison } from "./scope.ts";

/** The parameters of one side that are spread objects, each with the parameters that it travels as. */
type Spreads = Map<Parameter, Parameter[]>;

/** For each name that travels, the key of the object that holds it; null where it stands alone. */
type Owners = Map<string, string | null>;

const keyOf = ({ key }: Parameter): string => key;

/** Pairs parameters by what travels. An object is taken apart only where its properties were regrouped. */
export function pairParameters(
  comparison: Comparison,
  oldList: Parameter[],
  newList: Parameter[],
): Pairing<Parameter> {
  const before = oldList.map((parameter) => asItTravels(comparison.before, parameter));
  const after = newList.map((parameter) => asItTravels(comparison.after, parameter));
  const byKey = pair(before, after, keyOf);
  const spreads = { before: spreadsOf(comparison.before, before), after: spreadsOf(comparison.after, after) };
  if (spreads.before.size === 0 && spreads.after.size === 0) return byKey;

  const renamed = pair(
    byKey.removed,
    byKey.added,
    (parameter, side) => spreads[side].get(parameter)?.map(keyOf).sort().join("&") ?? [],
  ).kept;
  const settled = new Set(renamed.flat());
  const [olds = [], news = []] = [before, after].map((side) => side.filter((one) => !settled.has(one)));
  const regrouped = regroupedObjects(ownersOf(olds, spreads.before), ownersOf(news, spreads.after));
  const flatten = (parameters: Parameter[], own: Spreads): Parameter[] =>
    parameters.flatMap((one) => (regrouped.has(one.key) ? (own.get(one) ?? one) : one));
  const rest = pair(flatten(olds, spreads.before), flatten(news, spreads.after), keyOf);
  return { ...rest, kept: [...renamed, ...rest.kept] };
}

/** An exploded object with no required property may be empty, and then nothing of it travels. */
function asItTravels(spec: Spec, parameter: Parameter): Parameter {
  if (!parameter.required || parameter.style !== "form") return parameter;
  const parts = spread(spec, parameter);
  const demands = ["minProperties", "anyOf", "oneOf"].some((keyword) =>
    keywordOf(spec, parameter.schema, keyword),
  );
  const mayBeEmpty = parts.length > 0 && !demands && !parts.some(({ required }) => required);
  return mayBeEmpty ? { ...parameter, required: false } : parameter;
}

function spreadsOf(spec: Spec, parameters: Parameter[]): Spreads {
  const spreads: Spreads = new Map();
  for (const parameter of parameters) {
    const parts = spread(spec, parameter);
    if (parts.length > 0) spreads.set(parameter, parts);
  }
  return spreads;
}

function spread(spec: Spec, parameter: Parameter): Parameter[] {
  const { style, explode, mediaType, schema } = parameter;
  const isForm =
    mediaType === undefined
      ? explode && (style === "form" || style === "cookie")
      : parameter.location === "querystring" && mediaType === "application/x-www-form-urlencoded";
  const properties = isForm || style === "deepObject" ? [...propertiesOf(spec, schema)] : [];
  const location = parameter.location === "querystring" ? "query" : parameter.location;
  return properties.map(([property, { schema, required }]) => {
    const name = isForm ? property : `${parameter.name}[${property}]`;
    return {
      ...parameter,
      key: parameterKey(location, name),
      name,
      location,
      required: required && parameter.required,
      requiredWithOthers: required && properties.length > 1,
      style: "form",
      explode: true,
      mediaType: undefined,
      schema,
      at: schema,
      listedAt: schema,
    };
  });
}

function ownersOf(parameters: Parameter[], spreads: Spreads): Owners {
  const owners: Owners = new Map();
  for (const parameter of parameters) {
    const parts = spreads.get(parameter);
    for (const { key } of parts ?? [parameter]) owners.set(key, parts ? parameter.key : null);
  }
  return owners;
}

/** The keys of the objects that gave a property away, or took one in. */
function regroupedObjects(before: Owners, after: Owners): Set<string | null | undefined> {
  const moved = [...after].filter(([key, owner]) => before.has(key) && before.get(key) !== owner);
  return new Set(moved.flatMap(([key, owner]) => [before.get(key), owner]));
}
