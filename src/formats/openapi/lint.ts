import type { SpecVersion } from "@redocly/openapi-core";
import { child, pointerKeys, type Located } from "../../model/json.ts";
import type { DocumentSet } from "../documents/document-set.ts";
import { lintDocuments } from "../documents/lint/lint.ts";
import type { Problem } from "../documents/lint/problem.ts";
import type { ApiSource, FormatContext, LintOutcome } from "../format.ts";

/** Lints Swagger 2.0 and OpenAPI 3.0 to 3.2. */
export function lintOpenApi(
  api: ApiSource,
  documents: DocumentSet,
  context: FormatContext,
): Promise<LintOutcome> {
  const version = versionOf(documents);
  return lintDocuments({
    api,
    documents,
    context,
    version,
    ruleset: context.options.spectralRuleset,
    problems: checkVersionField(documents),
    amend: (problem) => (version === "oas3_2" && isNewIn32(problem) ? undefined : problem),
  });
}

/** Redocly checks only that it is a string. */
function checkVersionField(documents: DocumentSet): Problem[] {
  const field = child(documents.root, "openapi");
  if (typeof field?.value !== "string" || /^\d+\.\d+\.\d+/.test(field.value)) return [];
  const message = `\`openapi\` must be a full version, such as \`3.1.0\`, not \`${field.value}\`.`;
  const position = { document: documents.root, pointer: field.pointer, line: documents.lineOf(field) };
  return [{ rule: "struct", severity: "error", message, ...position }];
}

/** What 3.2 allows and Redocly does not know yet: the style `cookie`, and a media type's description. */
function isNewIn32({ document, pointer }: Problem): boolean {
  const value = pointerKeys(pointer).reduce<Located | undefined>(child, document)?.value;
  if (pointer.endsWith("/style")) return value === "cookie";
  return typeof value === "string" && /\/(content|mediaTypes)\/[^/]+\/description$/.test(pointer);
}

/** Lenient, so that `openapi: 3.1`, which YAML reads as a number, is reported by the rules of 3.1. */
function versionOf({ root }: DocumentSet): SpecVersion {
  if (child(root, "swagger") && !child(root, "openapi")) return "oas2";
  const minor = Number(`${child(root, "openapi")?.value}`.split(".")[1] ?? 0);
  return minor >= 2 ? "oas3_2" : minor === 1 ? "oas3_1" : "oas3_0";
}
