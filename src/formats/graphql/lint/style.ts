import { Kind, type NameNode } from "graphql";
import type { FindingFact } from "../../../model/change.ts";
import { isSuppliedType } from "../names.ts";
import { argumentOf } from "../read/federation.ts";
import type { Schema } from "../read/schema.ts";
import type { Element } from "./elements.ts";
import { finding } from "./finding.ts";

export function styleFindings(schema: Schema, elements: readonly Element[]): FindingFact[] {
  const types = [...schema.types.values()]
    .filter(({ kind }) => kind !== "scalar")
    .map(({ name, node }) => ({ coordinate: name, node }));
  // A deprecated name is on its way out already.
  const current = elements.filter(({ node }) => schema.uses(node, "deprecated").length === 0);
  const isValue = ({ node }: Element): boolean => node.kind === Kind.ENUM_VALUE_DEFINITION;
  return [
    ...oddNames(types, /^_*[A-Z][A-Za-z0-9]*$/, "types", "PascalCase"),
    ...oddNames(
      current.filter((each) => !isValue(each)),
      /^_*([a-z][A-Za-z0-9]*)?$/,
      "fields and arguments",
      "camelCase",
    ),
    ...oddNames(current.filter(isValue), /^[A-Z0-9_]+$/, "enum values", "UPPER_CASE"),
    ...elements.flatMap(({ coordinate, node }) =>
      schema
        .uses(node, "deprecated")
        .filter((use) => String(argumentOf(use, "reason") ?? "").trim() === "")
        .map((use) =>
          finding(
            "graphql-deprecation-reason",
            `\`${coordinate}\` is deprecated with no reason. Say what to use instead.`,
            use,
          ),
        ),
    ),
  ];
}

/** A schema that keeps to another convention is left alone: only the odd ones out are named. */
function oddNames(
  named: readonly { coordinate: string; node: { name: NameNode } }[],
  pattern: RegExp,
  what: string,
  convention: string,
): FindingFact[] {
  const odd = named.filter(({ node: { name } }) => !pattern.test(name.value) && !isSuppliedType(name.value));
  if (odd.length > Math.max(1, named.length / 10) || odd.length === named.length) return [];
  return odd.map(({ coordinate, node }) =>
    finding(
      "graphql-naming",
      `\`${coordinate}\` is not in ${convention}, as the other ${what} are.`,
      node.name,
    ),
  );
}
