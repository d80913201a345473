import type { ASTNode } from "graphql";
import type { FindingFact } from "../../../model/change.ts";
import { positionOf } from "../read/documents.ts";
import { lintRules } from "../rules.ts";

/** Each message names what it is about and no line, so it serves as the finding's place. */
export function finding(rule: keyof typeof lintRules, message: string, at: ASTNode): FindingFact {
  return { rule, severity: lintRules[rule].level, message, place: message, ...positionOf(at) };
}
