import type { Api } from "../check/api.ts";
import type { Standing } from "../check/standing.ts";
import type { ApiReport } from "../model/report.ts";
import { plural } from "../model/words.ts";
import { excusesFor } from "./excuses.ts";
import type { ReleaseRun } from "./start.ts";

/** What the checks hold against a release. Whatever is excused is marked so in `row`. */
export async function whyBlocked(
  release: ReleaseRun,
  api: Api,
  { releases }: Standing,
  row: ApiReport,
): Promise<string | undefined> {
  const startsLine = releases.length === 0;
  const excuses = startsLine ? [] : await excusesFor(release, api, releases, row);
  for (const item of [...row.changes, ...row.findings].filter(({ blocked }) => blocked)) {
    const excuse = excuses.find(({ fingerprint }) => fingerprint === item.fingerprint);
    if (excuse) item.accepted = { reason: excuse.reason, by: excuse.by };
    // A sunset API gets this far only by force.
    item.blocked = !excuse && !(startsLine && "impact" in item) && item.rule !== "sunset-api-edited";
  }
  const breaks = row.changes.filter(({ blocked }) => blocked).length;
  const errors = row.findings.filter(({ blocked }) => blocked).length;
  if (breaks === 0) return errors === 0 ? undefined : `The checks found ${plural(errors, "error")}.`;
  const newLine =
    api.line === undefined ? `release it as version ${row.newLine}.0.0` : `start the line ${row.newLine}`;
  return (
    `It is ${row.lifecycle}, and has ${plural(breaks, "breaking change")} since ${row.currentVersion}. ` +
    `Undo or accept ${breaks === 1 ? "it" : "them"}, or ${newLine}.`
  );
}
