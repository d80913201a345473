import type { AgedFinding } from "../../check/examine.ts";
import type { FoundUse } from "../../consumer/pins/pin.ts";
import type { Directory } from "../../consumer/upstream/directory.ts";
import type { Listing } from "../../consumer/upstream/listing.ts";
import { type PinReport, pinRules } from "../../model/ends.ts";
import { StewardError } from "../../model/errors.ts";
import { isEnding, promiseOf } from "../../model/lifecycle.ts";
import type { Answer } from "./ask.ts";
import type { ChangedPin } from "./changed.ts";

type Place = Pick<FoundUse, "id" | "version" | "file" | "line">;

export function skippedRow({ use, previous }: { use: Place; previous?: Place }, reason?: string): PinReport {
  return {
    id: use.id,
    version: use.version ?? null,
    state: previous ? "moved" : "added",
    previous: previous && { id: previous.id, version: previous.version ?? null },
    file: use.file,
    line: use.line,
    lifecycle: null,
    promise: null,
    status: reason === undefined ? "passed" : "partial",
    skipped: reason === undefined ? [] : [{ check: "lifecycle", reason }],
  };
}

export function rowsOf({ use, previous }: ChangedPin, answer: Answer | undefined): PinReport[] {
  const { listings = [], directory, trouble } = answer ?? {};
  if (!directory || listings.length === 0) {
    // A package that a whole catalog does not have is some other library.
    if (use.source === "package" && directory && !trouble) return [];
    return [skippedRow({ use, previous }, trouble ?? "No catalog or API Repository lists it.")];
  }
  return listings.map((listing) => {
    const ids = directory.listings.flatMap(({ id, packages }) =>
      packages.some(({ name }) => name === previous?.id) ? [id] : [],
    );
    const was = previous && {
      ...previous,
      id: ids.includes(listing.id) ? listing.id : (ids[0] ?? previous.id),
    };
    const id = use.source === "package" ? listing.id : use.id;
    return {
      ...skippedRow({ use: { ...use, id }, previous: was }, trouble),
      lifecycle: listing.lifecycle,
      promise: promiseOf(listing.lifecycle, listing.line),
      successor: successorOf(listing, directory),
      sunset: listing.sunset,
    };
  });
}

function successorOf(listing: Listing, directory: Directory): string | undefined {
  try {
    return isEnding(listing.lifecycle) ? directory.successor(listing).target?.id : undefined;
  } catch (error) {
    // A broken chain is the producer's to mend, and leads nowhere that could be recommended.
    if (error instanceof StewardError) return undefined;
    throw error;
  }
}

export function factOf(pin: PinReport): Omit<AgedFinding, "age"> | undefined {
  const { id, lifecycle, sunset, successor, file, line } = pin;
  const way = successor ? `Pin \`${successor}\` instead` : "It has no successor to pin instead";
  const common = { check: "policy", place: "pin", file, line } as const;
  if (lifecycle === "sunset") {
    const message = `\`${id}\` is sunset${sunset ? ` (its date is ${sunset})` : ""}, and must not be pinned. ${way}`;
    return { ...common, rule: pinRules.sunset, severity: "error", message, acceptable: true };
  }
  if (lifecycle !== "deprecated") return undefined;
  const message = `\`${id}\` is deprecated${sunset ? `, and is served until ${sunset}` : ""}. ${way}`;
  return { ...common, rule: pinRules.deprecated, severity: "warning", message, acceptable: true };
}
