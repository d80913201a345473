import type { NamedTypeNode } from "graphql";
import { SchemaError } from "../../../model/errors.ts";
import { didYouMean } from "../../../model/suggest.ts";
import type { ApiSource } from "../../format.ts";
import { isSuppliedType } from "../names.ts";
import { positionOf, readDefinitions, throwAll } from "./documents.ts";
import { referencesOf, Schema, typesOf } from "./schema.ts";

export async function loadSchema(source: ApiSource): Promise<Schema> {
  const schema = new Schema(await readDefinitions(source));
  const known = [...schema.types.keys(), "String", "Boolean", "Float", "Int", "ID"];
  throwAll(
    undefinedTypes(schema)
      .filter(({ name }) => !isSuppliedType(name.value) && !schema.links.supplies(name.value))
      .map((node) => {
        const name = node.name.value;
        const cure =
          didYouMean(name, known) || ` Define it; if the server supplies it, write \`scalar ${name}\`.`;
        return new SchemaError(`The type \`${name}\` is not defined.${cure}`, positionOf(node));
      }),
  );
  return schema;
}

/** The first mention of each type that no file defines. */
export function undefinedTypes(schema: Schema): NamedTypeNode[] {
  const mentions = [
    ...[...schema.types.values()].flatMap((type) => [...referencesOf(type), ...type.interfaces]),
    ...[...schema.directives.values()].flatMap((directive) => (directive.arguments ?? []).flatMap(typesOf)),
    ...schema.definitions
      .flatMap((node) => ("operationTypes" in node && node.operationTypes) || [])
      .map(({ type }) => type),
  ].filter(({ name }) => !schema.types.has(name.value));
  return [...new Map(mentions.reverse().map((node) => [node.name.value, node])).values()].reverse();
}
