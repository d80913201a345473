import { type DefinitionNode, type DocumentNode, isTypeDefinitionNode, Kind, parse, print } from "graphql";
import { isStandardScalar, isUsualRoot } from "../names.ts";
import { positionOf } from "../read/documents.ts";
import { undefinedTypes } from "../read/load.ts";
import type { Schema } from "../read/schema.ts";

/** The schema as its server puts it together, which is what has to be valid. */
export function wholeDocument(schema: Schema): DocumentNode {
  const supplied = undefinedTypes(schema)
    .map(({ name }) => name.value)
    .filter((name) => !isStandardScalar(name) && !name.startsWith("__"))
    .flatMap((name) => parse(`scalar ${name}`, { noLocation: true }).definitions);
  return {
    kind: Kind.DOCUMENT,
    definitions: [...schema.definitions.flatMap((node) => asMerged(node, schema)), ...supplied],
  };
}

function asMerged(node: DefinitionNode, schema: Schema): DefinitionNode[] {
  if (!("name" in node) || !node.name) return [node];
  const name = node.name.value;
  const type = schema.types.get(name);
  const first = node.kind === Kind.DIRECTIVE_DEFINITION ? schema.directives.get(name) : type?.node;
  if (!first) return [node];
  const as = (form: "Definition" | "Extension"): DefinitionNode[] => [
    { ...node, kind: node.kind.replace(/Definition|Extension/, form) } as DefinitionNode,
  ];
  if (first === node) {
    // A root type or a federated entity may be extended without being defined.
    const needsNoBase =
      type && (isUsualRoot(name) || schema.isRoot(name) || schema.uses(type, "key").length > 0);
    return needsNoBase ? as("Definition") : [node];
  }
  if (positionOf(first).file === positionOf(node).file) return [node];
  // Modules may each define the root types, and repeat a scalar or a directive.
  if (isTypeDefinitionNode(node) && schema.isRoot(name)) return as("Extension");
  const isRepeat =
    node.kind === Kind.SCALAR_TYPE_DEFINITION
      ? first.kind === node.kind
      : node.kind === Kind.DIRECTIVE_DEFINITION && print(first) === print(node);
  return isRepeat ? [] : [node];
}
