import type { NormalizedProblem, SpecVersion } from "@redocly/openapi-core";
import type { Severity } from "../../../model/change.ts";

/** What a specification says MUST hold. */
const errors = [
  "struct",
  "no-duplicated-tag-names",
  "no-example-value-and-externalValue",
  "no-identical-paths",
  "no-server-variables-empty-enum",
  "no-undefined-server-variable",
  "operation-operationId-unique",
  "operation-parameters-unique",
  "path-declaration-must-exist",
  "path-not-include-query",
  "path-parameters-defined",
  "security-defined",
  "spec-components-invalid-map-name",
  "spec-example-values",
  "spec-no-invalid-encoding-combinations",
  "spec-no-invalid-tag-parents",
  "spec-querystring-parameters",
];

/** What is legal but is nearly always a slip, or trips code generators. Matters of taste are left out. */
const warnings = [
  "no-channel-trailing-slash",
  "no-duplicated-enum-values",
  "no-enum-type-mismatch",
  "no-mixed-number-range-constraints",
  "no-path-trailing-slash",
  "no-schema-type-mismatch",
  "no-server-trailing-slash",
  "operation-operationId",
  "security-scopes-defined",
  "spec-discriminator-defaultMapping",
];

/** Redocly's rules that run by default. Each applies only to the versions that Redocly has it for. */
export const defaultRules = [...errors, ...warnings];

/** A key that starts with `x-`, other than the name of a property, a header or a component. */
const extension = /(?<!\/(?:properties|headers|definitions|components\/\w+))\/x-/;

/** A problem's severity. Where Redocly is stricter than the specifications, it is softened or dropped. */
export function judge(
  { ruleId, message }: NormalizedProblem,
  version: SpecVersion,
  pointer: string,
  inSchema: boolean,
): Severity | undefined {
  // An operation needs no security. Only naming a scheme that does not exist is a fault.
  if (ruleId === "security-defined" && !message.startsWith("There is no")) return undefined;
  if (ruleId === "spec-discriminator-defaultMapping" && version !== "oas3_2") return undefined;
  if (ruleId === "no-server-variables-empty-enum" && version === "oas3_0") return "warning";
  if (ruleId === "struct" && version !== "oas2" && version !== "oas3_0") {
    // Full JSON Schema allows `true` and `false` as schemas, and any keyword.
    if (message.startsWith("Expected type `Schema` (object) but got `boolean`")) return undefined;
    if (inSchema && message.endsWith("is not expected here.")) return "warning";
  }
  // Redocly knows some extensions, but none can make a document invalid.
  return warnings.includes(ruleId) || extension.test(pointer) ? "warning" : "error";
}
