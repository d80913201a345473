import type { EnumValueDefinitionNode, FieldDefinitionNode, InputValueDefinitionNode } from "graphql";
import type { Schema } from "../read/schema.ts";

export interface Element {
  coordinate: string;
  node: FieldDefinitionNode | InputValueDefinitionNode | EnumValueDefinitionNode;
}

/** Every field, argument and enum value. */
export function elementsOf(schema: Schema): Element[] {
  const argumentsOf = (owner: string, inputs: readonly InputValueDefinitionNode[] = []): Element[] =>
    inputs.map((node) => ({ coordinate: `${owner}(${node.name.value}:)`, node }));
  return [
    ...[...schema.types.values()].flatMap(({ name, fields, inputFields, values }) =>
      [...fields, ...inputFields, ...values].flatMap((node) => {
        const coordinate = `${name}.${node.name.value}`;
        return [{ coordinate, node }, ...argumentsOf(coordinate, "arguments" in node ? node.arguments : [])];
      }),
    ),
    ...[...schema.directives].flatMap(([name, node]) => argumentsOf(`@${name}`, node.arguments)),
  ];
}
