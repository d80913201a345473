import { GraphQLError, Kind, parse, type SelectionSetNode } from "graphql";
import type { FindingFact } from "../../../model/change.ts";
import { argumentOf } from "../read/federation.ts";
import { namedType, type Schema, type SchemaType } from "../read/schema.ts";
import { finding } from "./finding.ts";

/** A `@key` must select fields that its type has. */
export function keyFindings(schema: Schema): FindingFact[] {
  // Other tools have a `@key` of their own, which their schemas define with other arguments.
  const own = schema.directives.get("key")?.arguments;
  if (own && !own.some(({ name }) => name.value === "fields")) return [];
  return [...schema.types.values()].flatMap((type) =>
    schema.uses(type, "key").flatMap((use) => {
      const fault = faultOf(argumentOf(use, "fields"), type, schema);
      return fault ? [finding("graphql-invalid-key", `A \`@key\` of \`${type.name}\` ${fault}.`, use)] : [];
    }),
  );
}

function faultOf(fields: unknown, type: SchemaType, schema: Schema): string | undefined {
  if (typeof fields !== "string" && !Array.isArray(fields))
    return 'needs its `fields`, as in `@key(fields: "id")`';
  try {
    const [operation] = parse(`{${[fields].flat().join(" ")}\n}`).definitions;
    const missing =
      operation?.kind === Kind.OPERATION_DEFINITION && missingField(operation.selectionSet, type, schema);
    return missing ? `names \`${missing}\`, which does not exist` : undefined;
  } catch (error) {
    if (!(error instanceof GraphQLError)) throw error;
    return `has \`fields\` that are no selection, such as "id" or "org { id } name"`;
  }
}

function missingField(
  { selections }: SelectionSetNode,
  type: SchemaType,
  schema: Schema,
): string | undefined {
  for (const selection of selections) {
    if (selection.kind !== Kind.FIELD || selection.name.value === "__typename") continue;
    const field = type.fields.find(({ name }) => name.value === selection.name.value);
    if (!field) return `${type.name}.${selection.name.value}`;
    const inner = schema.types.get(namedType(field.type).name.value);
    const missing = inner && selection.selectionSet && missingField(selection.selectionSet, inner, schema);
    if (missing) return missing;
  }
  return undefined;
}
