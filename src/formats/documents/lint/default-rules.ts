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
export const defaultRules: ReadonlyMap<string, Severity> = new Map([
  ...errors.map((id) => [id, "error"] as const),
  ...warnings.map((id) => [id, "warning"] as const),
]);
