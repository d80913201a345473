// What a repository should have open, going by its pins alone.
import picomatch from "picomatch";
import type { Upgrade } from "../../consumer/choose.ts";
import type { Pin } from "../../consumer/pins/pin.ts";
import type { PinStatus, Survey } from "../../consumer/survey.ts";
import { repoOf } from "../../consumer/upstream/directory.ts";
import type { Listing } from "../../consumer/upstream/listing.ts";
import { repositoryAddress } from "../../model/coordinates.ts";
import { isEnding } from "../../model/lifecycle.ts";
import { folderOf } from "../../workspace/paths.ts";
import type { Settings } from "../../workspace/config/settings-schema.ts";
import type { Subject } from "./state.ts";
import { urgencies, type Urgency, urgencyOf } from "./urgency.ts";

export type UpgradeSettings = NonNullable<Settings["upgrades"]>;

interface Reason {
  pin: Pin;
  from: Listing;
  urgency: Urgency;
}

export interface PullWish extends Reason, Upgrade {
  /** Also its identity: a newer version of the target's line has the same one. */
  branch: string;
}

/** An ending API with nowhere to go. */
export interface IssueWish extends Reason {
  kind: "issue";
}

export type Wish = PullWish | IssueWish;

export const branchPattern = /^api-steward\/(?:upgrade|update)\//;

/** The most urgent first. */
export function wishesOf({ pins }: Survey, settings: UpgradeSettings, today: string): Wish[] {
  const rank = ({ urgency }: Wish): number => urgencies.indexOf(urgency);
  const date = ({ from }: Wish): number => Date.parse(from.sunset ?? "9999-12-31");
  return pins
    .filter(({ pin, problem }) => !problem && isLookedAfter(pin, settings))
    .flatMap((status) => wishFor(status, settings, today) ?? [])
    .sort((a, b) => rank(b) - rank(a) || date(a) - date(b));
}

export function isLookedAfter({ id, isOverridden }: Pin, { ignore = [] }: UpgradeSettings): boolean {
  const names = [id, id.replace(/:[^:]*$/, "")];
  return !isOverridden && !names.some((name) => ignore.some((glob) => picomatch.isMatch(name, glob)));
}

function wishFor(status: PinStatus, settings: UpgradeSettings, today: string): Wish | undefined {
  const { pin, listing: from, successor, update } = status;
  if (!from) return undefined;
  const reason = { pin, from, urgency: urgencyOf(from, today) };
  const own = refName(pin.id);
  if (!isEnding(from.lifecycle)) {
    return update && settings.updates
      ? { ...reason, kind: "update", to: update, branch: `api-steward/update/${own}` }
      : undefined;
  }
  if (!successor) return { ...reason, kind: "issue" };
  const api = successor.id.includes(":") ? successor.family : folderOf(successor.id);
  const line = successor.family === from.family ? successor.line : `${api}/${successor.line}`;
  const branch = `api-steward/upgrade/${own}-to-${refName(line).replaceAll("/", "-")}`;
  return { ...reason, kind: "upgrade", to: successor, branch };
}

function refName(id: string): string {
  return id.replaceAll(":", "/").replace(/[^\w./-]|\.(?=\.|\/|$|lock(?:\/|$))|(?<=\/)\./g, "-");
}

export function subjectOf({ pin, urgency }: Wish): Subject {
  return { api: pin.id, isStated: pin.uses.some(({ source }) => source !== "package"), urgency };
}

/**
 * Whether the survey could have wished for something about this API, so that its silence means "not needed".
 * A pin in a package manifest is seen only while a catalog lists the API.
 */
export function isSettled(
  survey: Survey,
  settings: UpgradeSettings,
  subject: Subject,
  target?: string,
): boolean {
  const isListed = (id: string): boolean => survey.directory.find(id) !== undefined;
  const status = survey.pins.find(({ pin }) => pin.id === subject.api);
  if (!status) return subject.isStated || isListed(subject.api);
  if (!isLookedAfter(status.pin, settings)) return true;
  // A search for catalogs may have missed the one that has the target, or the pin's own.
  const lacksTarget = target !== undefined && !isListed(target);
  const mayHaveMissed = survey.warnings.length > 0 && (lacksTarget || isNamesake(status));
  return status.listing !== undefined && !status.problem && !mayHaveMissed;
}

/** Whether the listing is another repository's than the lock names. Hosts differ in spelling, and do not count. */
function isNamesake({ pin, listing }: PinStatus): boolean {
  const [locked, listed] = [pin.uses.find(({ repo }) => repo)?.repo, listing && repoOf(listing)].map(
    (repo) => repo && repositoryAddress(repo).toLowerCase().split("/").slice(-2).join("/"),
  );
  return Boolean(locked && listed && locked !== listed);
}
