// An exploded object's own name never travels: `?page=1&size=5` is two parameters, or one object.
import type { Parameter } from "../contract.ts";
import { parameterKey } from "../read/parameters.ts";
import { propertiesOf } from "../read/shape.ts";
import type { Spec } from "../read/spec.ts";
import { pair, type Pairing } from "./pair.ts";
import type { Comparison } from "./scope.ts";

/** Each parameter of one side, with the parameters that it travels as. */
type Spreads = Map<Parameter, Parameter[]>;

/** Pairs parameters by what travels. An object is taken apart only where its properties were regrouped. */
export function pairParameters(
  comparison: Comparison,
  before: Parameter[],
  after: Parameter[],
): Pairing<Parameter> {
  const byKey = pair(before, after, ({ key }) => key);
  if (byKey.removed.length === 0 && byKey.added.length === 0) return byKey;

  const spreads = { before: spreadsOf(comparison.before, before), after: spreadsOf(comparison.after, after) };
  const renamed = pair(byKey.removed, byKey.added, (parameter, side) =>
    JSON.stringify(
      spreads[side]
        .get(parameter)
        ?.map(({ key }) => key)
        .sort(),
    ),
  );
  const isObject = ([old, next]: [Parameter, Parameter]): boolean =>
    spreads.before.get(old)?.[0] !== old && spreads.after.get(next)?.[0] !== next;
  const wholes = renamed.kept.filter(isObject);
  for (const [old, next] of wholes) {
    spreads.before.delete(old);
    spreads.after.delete(next);
  }
  const regrouped = regroupedKeys(spreads.before, spreads.after);
  const rest = pair(flatten(spreads.before, regrouped), flatten(spreads.after, regrouped), ({ key }) => key);
  return { ...rest, kept: [...wholes, ...rest.kept] };
}

function spreadsOf(spec: Spec, parameters: Parameter[]): Spreads {
  return new Map(parameters.map((parameter) => [parameter, spread(spec, parameter)]));
}

function spread(spec: Spec, parameter: Parameter): Parameter[] {
  const { style, explode, mediaType, schema } = parameter;
  const isForm =
    mediaType === undefined
      ? explode && (style === "form" || style === "cookie")
      : parameter.location === "querystring" && mediaType === "application/x-www-form-urlencoded";
  const properties = isForm || style === "deepObject" ? [...propertiesOf(spec, schema)] : [];
  if (properties.length === 0) return [parameter];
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

/** The keys of the parameters that gave a property to another parameter, or took one from it. */
function regroupedKeys(before: Spreads, after: Spreads): Set<string> {
  const owners = new Map([...before].flatMap(([owner, parts]) => parts.map(({ key }) => [key, owner.key])));
  return new Set(
    [...after].flatMap(([owner, parts]) =>
      parts.flatMap(({ key }) => {
        const previous = owners.get(key);
        return previous === undefined || previous === owner.key ? [] : [previous, owner.key];
      }),
    ),
  );
}

function flatten(spreads: Spreads, regrouped: Set<string>): Parameter[] {
  return [...spreads].flatMap(([owner, parts]) => (regrouped.has(owner.key) ? parts : owner));
}
