import type { ChangeFact } from "../model/change.ts";
import type { Position } from "../model/errors.ts";
import { isBefore, isStableOnV0 } from "../model/lifecycle.ts";
import { treePath } from "../workspace/paths.ts";
import type { Config } from "../workspace/config/config.ts";
import { type Api, covers } from "./api.ts";
import { endingFindings } from "./ending-rules.ts";
import type { AgedFinding } from "./examine.ts";
import type { Standing, Standings } from "./standing.ts";
import type { Run } from "./start.ts";
import type { Subject } from "./subjects.ts";

export async function lifecycleFindings(
  run: Run,
  subject: Subject,
  standings: Standings,
  changes: readonly ChangeFact[],
): Promise<AgedFinding[]> {
  const { before, after, judging } = standings;
  if (!after) return [];
  const findings: Omit<AgedFinding, "check">[] = [];
  const declaration = declarationOf(subject.api, "lifecycle", after.source, run.head.config);
  if (before && before.source !== "assumed" && isBefore(after.lifecycle, before.lifecycle)) {
    findings.push({
      ...declaration,
      rule: "lifecycle-moved-backward",
      setting: lifecycleSetting(before),
      severity: "error",
      message: `The lifecycle moves back from ${before.lifecycle} to ${after.lifecycle}. Undo the move, or accept it if ${before.lifecycle} was a mistake.`,
      place: `${before.lifecycle} to ${after.lifecycle}`,
      age: "new",
      acceptable: true,
    });
  }
  if (isStableOnV0(after.lifecycle, after.line)) {
    findings.push({
      ...declaration,
      rule: "lifecycle-v0-stable",
      setting: lifecycleSetting(after),
      severity: "error",
      message:
        "A v0 line cannot be stable. Declare it experimental or beta, and publish the stable API as v1.",
      place: "",
      age: before && isStableOnV0(before.lifecycle, before.line) && after.source !== "flag" ? "old" : "new",
    });
  }
  const [edited] = subject.ownEdits;
  if (subject.before && judging.lifecycle === "sunset" && edited !== undefined) {
    findings.push({
      file: edited,
      line: 1,
      rule: "sunset-api-edited",
      setting: lifecycleSetting(judging),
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
      setting: lifecycleSetting(judging),
      severity: "warning",
      message: `This API is deprecated and takes fixes only (${message}${more}). Add features to ${instead}.`,
      place: "",
      age: "new",
    });
  }
  const ending = await endingFindings(run, subject, standings, (key) =>
    declarationOf(subject.api, key, after.source, run.head.config),
  );
  return [...findings.map((finding) => ({ ...finding, check: "policy" as const })), ...ending];
}

/** A tag, the catalog and `apx.yaml` each keep it in several places, all called `lifecycle`. */
function lifecycleSetting({ source, lifecycle }: Standing): string {
  return `${source === "settings" ? "apis[].lifecycle" : "lifecycle"}: ${lifecycle}`;
}

function declarationOf(
  api: Api,
  key: "lifecycle" | "successor" | "sunset",
  source: Standing["source"],
  { settings, apx, apxFolder }: Config,
): Required<Position> {
  const index = (settings.values.apis ?? []).findLastIndex(
    (entry) =>
      (entry[key] ?? entry.lifecycle) &&
      (entry.id === undefined ? covers(entry, api.sources) : entry.id === api.id),
  );
  if (index >= 0) return { file: settings.file, line: settings.lineOf(`/apis/${index}/${key}`) };
  if (source === "apx.yaml") return { file: apx.file, line: apx.lineOf("/api/lifecycle") };
  if (source === "catalog") return { file: treePath(apxFolder, "catalog/catalog.yaml"), line: 1 };
  return { file: api.sources[0]?.files[0] ?? api.path, line: 1 };
}
