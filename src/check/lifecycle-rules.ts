import type { ChangeFact, FindingFact } from "../model/change.ts";
import type { Position } from "../model/errors.ts";
import { isBefore } from "../model/lifecycle.ts";
import { treePath } from "../workspace/paths.ts";
import type { Config } from "../workspace/config/config.ts";
import { type Api, covers } from "./api.ts";
import type { Standing } from "./standing.ts";
import type { Subject } from "./subjects.ts";

/** An API's standing at the baseline and at the head, and the one of the two that judges the change. */
export interface Standings {
  before?: Standing;
  after?: Standing;
  judging: Standing;
}

export type PolicyFact = FindingFact & { age: "new" | "old"; acceptable?: true };

export function lifecycleFindings(
  subject: Subject,
  { before, after, judging }: Standings,
  changes: readonly ChangeFact[],
  head: Config,
): PolicyFact[] {
  if (!after) return [];
  const findings: PolicyFact[] = [];
  const declaration = declarationOf(subject.api, after, head);
  if (before && before.source !== "assumed" && isBefore(after.lifecycle, before.lifecycle)) {
    findings.push({
      ...declaration,
      rule: "lifecycle-moved-backward",
      severity: "error",
      message: `The lifecycle moves back from ${before.lifecycle} to ${after.lifecycle}. Undo the move, or accept it if ${before.lifecycle} was a mistake.`,
      place: `${before.lifecycle} to ${after.lifecycle}`,
      age: "new",
      acceptable: true,
    });
  }
  if (isStableV0(after)) {
    findings.push({
      ...declaration,
      rule: "lifecycle-v0-stable",
      severity: "error",
      message:
        "A v0 line cannot be stable. Declare it experimental or beta, and publish the stable API as v1.",
      place: "",
      age: before && isStableV0(before) && after.source !== "flag" ? "old" : "new",
    });
  }
  const [edited] = subject.ownEdits;
  if (subject.before && judging.lifecycle === "sunset" && edited !== undefined) {
    findings.push({
      file: edited,
      line: 1,
      rule: "sunset-api-edited",
      severity: "error",
      message: "This API is sunset, so its files may not be edited. Undo the edit, or delete the API.",
      place: "",
      age: "new",
    });
  }
  const additions = changes.filter((change) => change.addition);
  if (judging.lifecycle === "deprecated" && additions[0]) {
    const { file, line, message } = additions[0];
    const more = additions.length > 1 ? `, and ${additions.length - 1} more` : "";
    const instead = judging.successor ? `\`${judging.successor}\`` : "its successor";
    findings.push({
      file,
      line,
      rule: "deprecated-api-extended",
      severity: "warning",
      message: `This API is deprecated and takes fixes only (${message}${more}). Add features to ${instead}.`,
      place: "",
      age: "new",
    });
  }
  return findings;
}

function isStableV0({ line, lifecycle }: Standing): boolean {
  return line === "v0" && lifecycle === "stable";
}

function declarationOf(
  api: Api,
  { source }: Standing,
  { settings, apx, apxFolder }: Config,
): Required<Position> {
  if (source === "apx.yaml") return { file: apx.file, line: apx.lineOf("/api/lifecycle") };
  if (source === "catalog") return { file: treePath(apxFolder, "catalog/catalog.yaml"), line: 1 };
  if (source !== "settings") return { file: api.sources[0]?.files[0] ?? api.path, line: 1 };
  const index = settings.values.apis?.findLastIndex(
    (entry) => entry.lifecycle && (entry.id === undefined ? covers(entry, api.sources) : entry.id === api.id),
  );
  return { file: settings.file, line: settings.lineOf(`/apis/${index}/lifecycle`) };
}
