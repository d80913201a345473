import { idOf, nameFor, rootOperations, seenBy } from "../../idl/lookup.ts";
import type { Schema } from "../../idl/model.ts";
import type { GeneratedFile } from "../../idl/target.ts";
import { usageOf } from "../../idl/targets/graphql/usage.ts";
import type { ChangeFact } from "../../model/change.ts";

/**
 * Tells the changes that no client can meet: the field that GraphQL needs in an empty type goes, or a type that
 * no operation used, and so was written as an output, becomes an input.
 */
export function graphqlArtefacts(
  before: Schema,
  after: readonly GeneratedFile[],
): (change: ChangeFact) => boolean {
  const schema = seenBy(before, "graphql");
  const { unused } = usageOf(schema, [...rootOperations(schema).keys()]);
  const names = new Set(
    schema.declarations.filter((type) => unused.has(idOf(type))).map((type) => nameFor(type, "graphql")),
  );
  return ({ rule, place }) =>
    place.endsWith("._empty") ||
    (rule === "graphql-type-kind-changed" &&
      names.has(place) &&
      after.some(({ content }) => content.includes(`\ninput ${place} `)));
}
