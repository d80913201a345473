// What the reporters say of pins and of consumers.
import { type ConsumersReport, type HitRepository, type PinReport, pinRules } from "../model/ends.ts";
import type { Finding, Report } from "../model/report.ts";
import { ageOf, firstOf, joinWords, numeral, plural } from "../model/words.ts";
import { count } from "./plain.ts";
import type { Verdict } from "./verdict.ts";
import type { Show } from "./wording.ts";

const findingPhrases: Record<string, (number: number) => string> = {
  [pinRules.sunset]: (number) => `${plural(number, "sunset API")} pinned`,
  [pinRules.deprecated]: (number) => `${plural(number, "deprecated API")} pinned`,
  [pinRules.unreadable]: (number) => `${plural(number, "invalid file")} of pins`,
};

export function isAboutPin({ rule }: Finding): boolean {
  return Object.hasOwn(findingPhrases, rule);
}

/** Such as `["1 sunset API pinned"]`. */
export function pinFindingPhrases(findings: readonly Finding[]): string[] {
  return Object.entries(findingPhrases).flatMap(([id, phrase]) => {
    const number = new Set(findings.flatMap((each) => (each.rule === id ? each.fingerprint : []))).size;
    return number > 0 ? [phrase(number)] : [];
  });
}

/** A passing verdict on the APIs, with what the pins add to it. */
export function withPins(verdict: Verdict, { apis, findings, pins = [] }: Report): Verdict {
  const unchecked = count(pins, ({ skipped }) => skipped.length > 0);
  const notable = joinWords(pinFindingPhrases(findings));
  const isAll = apis.length === 0 && verdict.tone === "passed";
  if (unchecked > 0) {
    const gap = `${plural(unchecked, "pin")} could not be checked${notable ? `; found ${notable}` : ""}`;
    const start = verdict.tone === "partial" ? `${verdict.text};` : "Partly checked: nothing blocks, but";
    const lost = verdict.tone === "noted" ? verdict.text.replace(/^Passed, with/, "; found") : "";
    return { tone: "partial", text: `${start} ${gap}${lost}` };
  }
  if (notable && verdict.tone === "passed") return { tone: "noted", text: `Passed, with ${notable}` };
  if (notable) return { ...verdict, text: `${verdict.text}; ${notable}` };
  if (isAll && pins.length > 0)
    return { tone: "passed", text: `Passed: ${plural(pins.length, "pin")} checked` };
  return verdict;
}

export function pinName({ id, version }: Pick<PinReport, "id" | "version">): string {
  return version === null || id.split(":").length > 2 ? id : `${id}@${version}`;
}

export function pinStateOf({ id, previous }: PinReport, show: Show): string {
  if (!previous) return "added";
  return `moved from ${show(previous.id === id ? (previous.version ?? "latest") : pinName(previous))}`;
}

export function pinOutcomeOf({ status, lifecycle, promise, version }: PinReport): Verdict {
  if (status === "failed") return { tone: "failed", text: "Must not be pinned" };
  if (status === "partial")
    return { tone: "partial", text: lifecycle ? "May be out of date" : "Not checked" };
  if (promise === "eol") return { tone: "noted", text: "Switched off, but not blocking" };
  if (promise === "maintenance") return { tone: "noted", text: "Plan to leave it" };
  if (promise === "full" && version?.includes("-")) return { tone: "noted", text: "A prerelease: may break" };
  return promise === "full"
    ? { tone: "passed", text: "Safe to rely on" }
    : { tone: "noted", text: "May break" };
}

/** Its date and its successor, as far as there are any. */
export function pinEndOf({ sunset, successor }: PinReport, show: Show): string[] {
  return [
    ...(sunset ? [`sunset date ${show(sunset)}`] : []),
    ...(successor ? [`successor ${show(successor)}`] : []),
  ];
}

function repositories(number: number, kind = ""): string {
  return `${numeral(number)} ${kind}${number === 1 ? "repository" : "repositories"}`;
}

/** One sentence in our own words: how many are hit, and how that is known. */
export function consumersSummary(consumers: ConsumersReport): string {
  const { source, indexedAt, indexAgeSeconds = 0, searched, unread } = consumers;
  if (indexedAt === null) return "not known, as the bot's first scan has not finished.";
  const hit = count(consumers.repositories, ({ reach }) => reach !== "none");
  const where =
    source === "index" ? `in the bot's index, which is ${ageOf(indexAgeSeconds)} old` : "from the settings";
  const gap = unread.length > 0 ? ` ${numeral(unread.length)} could not be read, and may be hit too.` : "";
  if (searched === 0 && hit === 0) return `not known, as no repository was read ${where}.${gap}`;
  return `${hit > 0 ? numeral(hit) : "none"} of the ${repositories(Math.max(searched, hit))} read ${where}.${gap}`;
}

const reachWording: Record<HitRepository["reach"], string> = {
  api: "",
  operations: "names an affected operation",
  unknown: "no affected operation was found by name",
  none: "its operationIds leave the affected operations out",
};

/** A line for each repository that may be named, at most `limit` of them, and one for all the others. */
export function consumerLines(
  consumers: ConsumersReport,
  { name: show, prose }: { name: Show; prose: Show },
  limit = Infinity,
): string[] {
  const named = consumers.repositories.flatMap(({ name, reach, pins, operations }) => {
    if (name === null) return [];
    const versions = [...new Set(pins.map(({ version }) => version ?? "latest"))];
    const places = firstOf(
      operations,
      3,
      (each) => `${show(each.operation)} (${show(`${each.file}:${each.line}`)})`,
    );
    const facts = [
      versions.length > 0 ? `pins ${firstOf(versions, 3, show)}` : "has no pin",
      places ? `names ${places}` : reachWording[reach],
    ];
    return [`${show(name)} ${facts.filter(Boolean).join("; ")}`];
  });
  const unread = consumers.unread.flatMap(({ name, reason }) =>
    name === null ? [] : [`${show(name)} is unread. ${prose(reason)}`],
  );
  const lines = [...named, ...unread];
  const hidden = consumers.repositories.filter(({ name, reach }) => name === null && reach !== "none");
  const naming = count(hidden, ({ reach }) => reach === "operations");
  const unnamed = count(consumers.unread, ({ name }) => name === null);
  return [
    ...lines.slice(0, limit),
    ...(lines.length > limit ? [`${numeral(lines.length - limit)} more, left out for lack of room`] : []),
    ...(hidden.length > 0
      ? [
          `${repositories(hidden.length, "private ")}, not named in public` +
            (naming > 0 ? `; affected operations are named in ${numeral(naming)}` : ""),
        ]
      : []),
    ...(unnamed > 0 ? [`${repositories(unnamed, "unread ")} that may be private, not named in public`] : []),
  ];
}
