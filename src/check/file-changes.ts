import type { ChangeFact } from "../model/change.ts";
import { hasPassed } from "../model/days.ts";
import { fileNameOf } from "../workspace/paths.ts";
import type { Facts } from "./examine.ts";
import type { Standing } from "./standing.ts";
import type { Subject } from "./subjects.ts";

/** The root files that came or went, which no format sees. A new API has no changes: it has no past. */
export function fileChanges(subject: Subject, standing: Standing, facts: Facts, today: string): ChangeFact[] {
  const { before: old } = subject;
  if (!old) return [];
  const removal: Omit<ChangeFact, "message" | "place" | "file"> = {
    rule: "api-removed",
    impact: "breaking",
    line: 1,
    side: "old",
    operations: [],
  };
  if (!subject.after) {
    const file = old.sources[0]?.files[0] ?? old.path;
    return [{ ...removal, ...deletionVerdict(standing, facts, today), place: "", file }];
  }
  return subject.sources.flatMap(({ before, after }): ChangeFact[] => {
    const source = before ?? after;
    if (!source || (before && after) || facts.regrouped?.includes(source)) return [];
    const place = fileNameOf(source.path);
    const change = { ...removal, place, file: source.files[0] ?? source.path };
    return before
      ? [{ ...change, message: `\`${place}\` is deleted from the API` }]
      : [
          {
            ...change,
            rule: "api-added",
            impact: "safe",
            addition: true,
            message: `\`${place}\` is new`,
            side: "new",
          },
        ];
  });
}

function deletionVerdict(
  { lifecycle, sunset }: Standing,
  facts: Facts,
  today: string,
): Pick<ChangeFact, "impact" | "message"> {
  if (lifecycle === "sunset" || hasPassed(sunset, today)) {
    return { impact: "safe", message: "The API is deleted after its sunset" };
  }
  if (facts.deletionExcuse) return { impact: "safe", message: `The API is deleted: ${facts.deletionExcuse}` };
  const early = sunset === undefined ? "" : `, though it is promised until ${sunset}`;
  return { impact: "breaking", message: `The API is deleted${early}` };
}
