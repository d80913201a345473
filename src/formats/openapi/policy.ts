import type { DocumentSet } from "../documents/document-set.ts";
import { toFindings } from "../documents/lint/problem.ts";
import { runSpectral } from "../documents/lint/spectral.ts";
import type { ApiSource, FormatContext, LintOutcome } from "../format.ts";

/** What the configured ruleset finds. Validity and the default rules are lint's. */
export async function rulesetViolations(
  api: ApiSource,
  documents: DocumentSet,
  context: FormatContext,
  ruleset: string,
): Promise<LintOutcome> {
  const { problems, skipped } = await runSpectral(api, documents, context, ruleset);
  const setting = `policy.openapi.spectral_ruleset: ${ruleset}`;
  return {
    findings: toFindings(problems).map((finding) => ({ ...finding, setting })),
    skipped: skipped.map(({ reason }) => ({ check: "policy", reason })),
  };
}
