import { bodyRules } from "./rules/bodies.ts";
import { operationRules } from "./rules/operations.ts";
import { parameterRules } from "./rules/parameters.ts";

/** The changes outside schemas. A rule's level is its impact in an ordinary operation. */
export const openApiRules = [...operationRules, ...parameterRules, ...bodyRules];

export type RuleId = (typeof openApiRules)[number]["id"];
