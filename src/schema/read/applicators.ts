import { child, isObject } from "../../model/json.ts";
import { all, anything, type Constraint, ofKinds, type Schema, schemaOf } from "../constraints.ts";
import { Kind, namesIn } from "../values.ts";
import { readDiscriminator } from "./discriminator.ts";
import { entriesAt, listAt } from "./document.ts";
import type { Site } from "./site.ts";

/** The keywords that apply further schemas to the same value. */
export function* readApplicators(site: Site): Generator<Constraint> {
  const { at, raw, origin, inPlace } = site;
  const parts = listAt(at, "allOf");
  if (parts.length > 0) yield all(...parts.map(inPlace));
  const tagged = readDiscriminator(site);
  if (tagged) yield tagged;
  for (const keyword of ["anyOf", "oneOf"]) {
    const branches = listAt(at, keyword).map(inPlace);
    if (branches.length === 0) continue;
    yield { is: "union", branches, exclusive: keyword === "oneOf", tagged, origin: origin(keyword) };
  }
  // TypeSpec and zod spell `false` so, since OpenAPI 3.0 has no boolean schemas.
  const isNever = raw.not === true || (isObject(raw.not) && Object.keys(raw.not).length === 0);
  if (isNever) yield { ...ofKinds(0), origin: origin("not") };
  else if (raw.not !== undefined)
    yield { is: "not", schema: inPlace(child(at, "not")), origin: origin("not") };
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
