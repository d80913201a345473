import type { SpecVersion } from "@redocly/openapi-core";
import { child } from "../../model/json.ts";
import type { DocumentSet } from "../documents/document-set.ts";
import { lintDocuments } from "../documents/lint/lint.ts";
import type { ApiSource, FormatContext, LintOutcome } from "../format.ts";

/** Lints Swagger 2.0 and OpenAPI 3.0 to 3.2. */
export function lintOpenApi(
  api: ApiSource,
  documents: DocumentSet,
  context: FormatContext,
): Promise<LintOutcome> {
  const version = versionOf(documents);
  return lintDocuments({ api, documents, context, version, ruleset: context.options.spectralRuleset });
}

/** Lenient, so that `openapi: 3.1`, which YAML reads as a number, is reported by the rules of 3.1. */
function versionOf({ root }: DocumentSet): SpecVersion {
  if (child(root, "swagger") && !child(root, "openapi")) return "oas2";
  const minor = Number(`${child(root, "openapi")?.value}`.split(".")[1] ?? 0);
  return minor >= 2 ? "oas3_2" : minor === 1 ? "oas3_1" : "oas3_0";
}
