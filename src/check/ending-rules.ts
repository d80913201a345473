import { lineOfId } from "../model/api-id.ts";
import { addDays, daysBetween } from "../model/days.ts";
import type { Position } from "../model/errors.ts";
import { isEnding } from "../model/lifecycle.ts";
import { type Api, entryOf } from "./api.ts";
import type { AgedFinding } from "./examine.ts";
import { everyApi } from "./inventory.ts";
import { type Standing, standingOf, type Standings } from "./standing.ts";
import type { Run, Side } from "./start.ts";
import type { Subject } from "./subjects.ts";

/** The rules on how an API ends: consumers need somewhere to go, and time to get there. */
export async function endingFindings(
  run: Run,
  subject: Subject,
  { before, after }: Standings,
  at: (key: "successor" | "sunset") => Required<Position>,
): Promise<AgedFinding[]> {
  if (!after) return [];
  const common = { check: "policy", acceptable: true } as const;
  const findings: AgedFinding[] = [];
  const fault = await successorFault(run, subject.api, after, run.head);
  if (fault) {
    const old =
      before &&
      subject.before &&
      subject.base &&
      (await successorFault(run, subject.before, before, subject.base));
    const age = old?.message === fault.message ? "old" : "new";
    const place = after.successor ?? "";
    const isInSettings = entryOf(subject.api, run.head.config).successor !== undefined;
    const setting = `${isInSettings ? "apis[]." : ""}successor: ${place}`;
    findings.push({ ...common, ...fault, ...at("successor"), setting, place, age });
  }
  const leastDays = subject.judge.settings.values.policy?.["sunset-notice-days"];
  const notice = leastDays === undefined ? undefined : noticeOf(before, after, run.host.today);
  if (notice && leastDays !== undefined && notice.days < leastDays) {
    const earliest = addDays(notice.from, leastDays);
    findings.push({
      ...common,
      ...at("sunset"),
      rule: "sunset-notice-too-short",
      severity: "error",
      setting: `policy.sunset-notice-days: ${leastDays}`,
      message: `Consumers get ${Math.max(notice.days, 0)} days between deprecation and sunset. Keep the API deprecated until ${earliest} or later.`,
      place: after.sunset ?? "",
      age: notice.isNew ? "new" : "old",
    });
  }
  return findings;
}

async function successorFault(
  run: Run,
  api: Api,
  { successor: id, line }: Standing,
  side: Side,
): Promise<Pick<AgedFinding, "rule" | "severity" | "message"> | undefined> {
  if (id === undefined) return undefined;
  const rule = "successor-unusable";
  const { apx, catalog } = side.config;
  const isListedAs = api.id === undefined && catalog.get(id)?.path === (api.path || ".");
  if (id === api.id || (isListedAs && lineOfId(id) === line))
    return {
      rule,
      severity: "error",
      message: "The API is its own successor. Name the API that replaces it.",
    };
  const found = (await everyApi(run, side)).find((other) => other.id === id);
  const standing = await standingOf(run, found ?? { ...api, id, line: lineOfId(id), sources: [] }, side);
  // A tag such as v2.0.0 names no API, and would vouch for any id. A catalog, where there is one, says whose it is.
  const family = id.slice(0, -lineOfId(id).length);
  const isTagged =
    standing.releases.some(({ tag }) => catalog.size === 0 || tag.includes(family)) ||
    (standing.releases.length > 0 &&
      [...catalog].some(([other, { path }]) => path && other.startsWith(family)));
  if (standing.lifecycle === "sunset" && (found || isTagged || standing.source !== "tag")) {
    return {
      rule,
      severity: "error",
      message: `The successor \`${id}\` is itself sunset. Name an API that is still served.`,
    };
  }
  const { external_apis = [], catalog_url, catalog_registries, api_sources } = apx.values;
  if (found || isTagged || catalog.has(id) || external_apis.some((entry) => entry.id === id)) {
    return undefined;
  }
  // A check never reaches for other repositories, so where some are configured it cannot be sure.
  const mayBeElsewhere = catalog_url ?? catalog_registries ?? api_sources;
  return {
    rule,
    severity: mayBeElsewhere ? "warning" : "error",
    message: `The successor \`${id}\` is not among this repository's schemas, tags or catalog. Correct the id, or add the API.`,
  };
}

/** Undefined where no end is set, or where an end that stood at the baseline has no known start. */
function noticeOf(
  before: Standing | undefined,
  after: Standing,
  today: string,
): { from: string; days: number; isNew: boolean } | undefined {
  const endsNow = after.lifecycle === "sunset" && before !== undefined && before.lifecycle !== "sunset";
  const wasDue = before?.sunset !== undefined && before.sunset <= today;
  const isBroughtForward =
    before !== undefined && after.sunset !== undefined && after.sunset < (before.sunset ?? "9");
  const end = endsNow && !wasDue ? today : after.sunset;
  const isNew = (endsNow && !wasDue) || isBroughtForward;
  // The baseline's date holds, so that a change cannot backdate the notice that it gives.
  const wasDeprecated = before === undefined || isEnding(before.lifecycle);
  const since = wasDeprecated ? (before?.deprecatedOn ?? after.deprecatedOn) : undefined;
  const from = since ?? (isNew ? today : undefined);
  if (end === undefined || from === undefined) return undefined;
  return { from, days: daysBetween(from, end), isNew };
}
