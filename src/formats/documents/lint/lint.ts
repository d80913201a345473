import type { SpecVersion } from "@redocly/openapi-core";
import type { ApiSource, FormatContext, LintOutcome } from "../../format.ts";
import type { DocumentSet } from "../document-set.ts";
import { findSpectralRuleset } from "../ruleset-files.ts";
import { toFindings, type Problem } from "./problem.ts";

interface LintRequest {
  api: ApiSource;
  documents: DocumentSet;
  context: FormatContext;
  version: SpecVersion;
  /** The Spectral ruleset that the configuration names. Without one, the nearest in the repository is run. */
  ruleset?: string;
  /** What the format has found by itself. */
  problems?: Problem[];
  /** Corrects one of Redocly's problems, or drops it, where the format knows better. */
  amend?: (problem: Problem) => Problem | undefined;
}

/** Validity is always checked. Style is the repository's Spectral ruleset's to judge, or else ours. */
export async function lintDocuments(request: LintRequest): Promise<LintOutcome> {
  const { api, documents, context, version, amend = (problem) => problem } = request;
  const { runRedocly } = await import("./redocly.ts");
  const { problems: found, skipped } = await runRedocly(documents, version);
  const ours = [...(request.problems ?? []), ...found.flatMap((problem) => amend(problem) ?? [])];
  const ruleset = request.ruleset ?? (await findSpectralRuleset(context.head, api.path));
  if (ruleset === undefined) return { findings: toFindings(ours), skipped };

  const { runSpectral } = await import("./spectral.ts");
  const theirs = await runSpectral(api, documents, context, ruleset);
  const where = ({ document, pointer }: Problem): string => `${document.file}#${pointer}`;
  const faulted = new Set(theirs.problems.filter(({ severity }) => severity === "error").map(where));
  const invalid = ours.filter((problem) => problem.severity === "error" && !faulted.has(where(problem)));
  return { findings: toFindings([...invalid, ...theirs.problems]), skipped: [...skipped, ...theirs.skipped] };
}
