import { daysBetween } from "../model/days.ts";
import { StewardError } from "../model/errors.ts";
import { isEnding } from "../model/lifecycle.ts";
import { folderOf } from "../workspace/paths.ts";
import type { Consumer } from "./consumer.ts";
import { lostFiles } from "./pins/lost.ts";
import { hasLooseManifests, readPackagePins } from "./pins/packages.ts";
import { groupUses, type Pin } from "./pins/pin.ts";
import type { Directory } from "./upstream/directory.ts";
import type { Listing } from "./upstream/listing.ts";
import { type LookUp, lookUp } from "./upstream/look-up.ts";

/** A pin, with what upstream says of it. */
export interface PinStatus {
  pin: Pin;
  /** Absent where nothing lists it, so that its lifecycle is not known. */
  listing?: Listing;
  /** Until its sunset date: 0 on its last day, and negative after it. */
  daysLeft?: number;
  /** A higher version of its own line. */
  update?: Listing;
  /** Where a deprecated or sunset pin should go. */
  successor?: Listing;
  /** The successors that were passed over, as they are ending too. */
  via: string[];
  /** Why no successor could be worked out. That is not the same as having none. */
  problem?: string;
}

export interface Survey extends LookUp {
  pins: PinStatus[];
}

/** With `isLenient`, a repository for which no catalog is configured or found still has its pins listed. */
export async function surveyPins(consumer: Consumer, isLenient = false): Promise<Survey> {
  const { draft, host, pinFiles } = consumer;
  const urns = pinFiles.apiYamls.flatMap(({ uses }) => uses);
  const stated = [...pinFiles.apx, ...urns];
  const pinned = [...new Set(stated.map(({ file }) => folderOf(file)))];
  const isLoose = hasLooseManifests(draft, pinned);
  const isNeeded = pinFiles.apx.length > 0 || (isLoose && pinFiles.apiYamls.length === 0);
  const need = isNeeded ? (isLenient ? "possible" : "required") : isLoose ? "configured" : "none";
  const found = await lookUp(consumer, { catalog: need, urns: urns.length > 0 });

  const { directory } = found;
  const packages = directory.listings.flatMap(({ id, packages }) => (id.includes(":") ? [] : packages));
  const implied = isLoose ? await readPackagePins(draft, packages, pinned) : [];
  const pins = groupUses([...stated, ...implied]).map((pin) => statusOf(pin, directory, host.today));
  const lost = (await lostFiles(draft)).map(({ error }) => error.message);
  return { ...found, warnings: [...lost, ...found.warnings], pins };
}

function statusOf(pin: Pin, directory: Directory, today: string): PinStatus {
  const listing = directory.find(pin.id, pin.uses.find(({ repo }) => repo)?.repo);
  const daysLeft = listing?.sunset === undefined ? undefined : daysBetween(today, listing.sunset);
  const line =
    listing ?? directory.versionsLike(pin.id).map((each): Listing => ({ ...each, lifecycle: "stable" }))[0];
  // `latest` in a lock is worth pinning. Anywhere else, what floats is up to date.
  const canRise =
    pin.version !== undefined || pin.uses.some(({ source, override }) => source === "apx.lock" && !override);
  const update = line && canRise ? directory.update(line, pin.version) : undefined;
  const status = { pin, listing, daysLeft, update, via: [] };
  if (!listing || !isEnding(listing.lifecycle)) return status;
  try {
    const { target, via } = directory.successor(listing);
    return { ...status, successor: target, via };
  } catch (error) {
    if (!(error instanceof StewardError)) throw error;
    return { ...status, problem: error.message };
  }
}

/** Whether a pin blocks: its API is switched off, and no override stands in for it. */
export function isSunset({ pin, listing }: PinStatus): boolean {
  return listing?.lifecycle === "sunset" && !pin.isOverridden;
}
