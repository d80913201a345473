import type { FindingFact } from "../../../model/change.ts";
import type { Schema } from "../read/schema.ts";
import { elementsOf } from "./elements.ts";
import { finding } from "./finding.ts";
import { keyFindings } from "./keys.ts";
import { styleFindings } from "./style.ts";
import { validityFindings } from "./validity.ts";

export function lintSchema(schema: Schema): FindingFact[] {
  const [start] = schema.definitions;
  if (!start) return [];
  const elements = elementsOf(schema);
  const isSubgraph = [...schema.types.values()].some((type) => schema.uses(type, "key").length > 0);
  const noQuery = "The schema has no query type, so no server can serve it as it is. Define `Query`.";
  return [
    ...validityFindings(schema, elements, start),
    ...keyFindings(schema),
    ...(schema.roots.has("query") || isSubgraph ? [] : [finding("graphql-no-query-type", noQuery, start)]),
    ...styleFindings(schema, elements),
  ];
}
