import { child, isObject } from "../../model/json.ts";
import {
  all,
  anything,
  type Constraint,
  type Discriminator,
  ofKinds,
  type Schema,
  schemaOf,
} from "../constraints.ts";
import { Kind, namesIn } from "../values.ts";
import { mappingTarget } from "./dialects.ts";
import { entriesAt, listAt } from "./document.ts";
import { nameOf } from "./places.ts";
import type { Site } from "./site.ts";

/** The keywords that apply further schemas to the same value. */
export function* readApplicators(site: Site): Generator<Constraint> {
  const { at, raw, origin, inPlace } = site;
  const parts = listAt(at, "allOf");
  if (parts.length > 0) yield all(...parts.map(inPlace));
  const tagged = readDiscriminator(site);
  if (tagged) yield { is: "discriminator", ...tagged, origin: origin("discriminator") };
  for (const keyword of ["anyOf", "oneOf"]) {
    const branches = listAt(at, keyword).map(inPlace);
    if (branches.length === 0) continue;
    yield { is: "union", branches, exclusive: keyword === "oneOf", tagged, origin: origin(keyword) };
  }
  if (raw.not !== undefined) yield { is: "not", schema: inPlace(child(at, "not")), origin: origin("not") };
  if (raw.if !== undefined) {
    const part = (keyword: string): Schema => inPlace(child(at, keyword));
    yield {
      is: "condition",
      when: part("if"),
      then: part("then"),
      otherwise: part("else"),
      origin: origin("if"),
    };
  }
  yield* readDependencies(site);
}

function* readDependencies({ at, hidden, origin, inPlace }: Site): Generator<Constraint> {
  for (const keyword of ["dependencies", "dependentRequired", "dependentSchemas"]) {
    for (const [trigger, dependent] of entriesAt(at, keyword)) {
      const names = Array.isArray(dependent.value) ? namesIn(dependent.value) : undefined;
      const required = names
        ?.filter((name) => !hidden.includes(name))
        .map((name): Constraint => ({ is: "required", name, origin: origin(keyword) }));
      const when = schemaOf(ofKinds(Kind.object), { is: "required", name: trigger });
      const then = required ? schemaOf(...required) : inPlace(dependent);
      yield { is: "condition", when, then, otherwise: anything, origin: origin(keyword) };
    }
  }
}

/** A branch that the mapping leaves out is tagged with its component's name. */
function readDiscriminator({ at, raw, source, inPlace }: Site): Discriminator | undefined {
  const property = isObject(raw.discriminator) ? raw.discriminator.propertyName : raw.discriminator;
  const discriminator = child(at, "discriminator");
  if (typeof property !== "string" || !discriminator) return undefined;
  const tags = new Map<string, Schema>();
  for (const [tag, { value }] of entriesAt(discriminator, "mapping")) {
    const target = mappingTarget(source, value, at);
    if (target) tags.set(tag, inPlace(target));
  }
  const mapped = new Set(tags.values());
  for (const branch of [...listAt(at, "oneOf"), ...listAt(at, "anyOf")].map(inPlace)) {
    const name = nameOf(branch.written?.at);
    if (name !== undefined && !mapped.has(branch) && !tags.has(name)) tags.set(name, branch);
  }
  return { property, tags };
}
