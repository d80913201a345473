// Which pins move, and where to.
import { isLine, majorOf } from "../model/api-id.ts";
import { StewardError } from "../model/errors.ts";
import { isEnding } from "../model/lifecycle.ts";
import { didYouMean } from "../model/suggest.ts";
import type { Pin } from "./pins/pin.ts";
import type { PinStatus, Survey } from "./survey.ts";
import type { Listing } from "./upstream/listing.ts";
import type { LookUp } from "./upstream/look-up.ts";

export interface Upgrade {
  /** An update stays in its line. */
  kind: "upgrade" | "update";
  pin: Pin;
  /** What upstream says of the pinned line. Its version may not be the pin's. */
  from: Listing;
  to: Listing;
}

export interface Choice {
  upgrades: Upgrade[];
  /** The pins that were asked about and stay, each with the reason. */
  left: { status: PinStatus; reason: string }[];
}

/** Within a line, only what is not yet stable may break. */
export function mayBreak({ kind, from, pin }: Upgrade): boolean {
  const isUnstable = ["experimental", "beta"].includes(from.lifecycle) || pin.version?.includes("-") === true;
  return kind === "upgrade" || isUnstable;
}

/** An old copy or a part of a catalog is no ground for a change. */
export function requireWhole({ troubles }: LookUp): void {
  if (troubles.length > 0) throw new StewardError([...troubles, "Nothing was changed."].join("\n"));
}

export function chooseUpdates(survey: Survey, id?: string): Choice {
  return choose(
    survey,
    "update",
    id === undefined ? survey.pins : pinsNamed(survey, id),
    ({ listing, update }) => {
      if (listing?.lifecycle === "sunset" && !update) return "It is sunset. Run `api-steward upgrade --eol`.";
      return update;
    },
  );
}

/** Every deprecated or sunset pin, or with `id` that one, goes to its successor. */
export function chooseEnding(survey: Survey, id?: string): Choice {
  return choose(survey, "upgrade", id === undefined ? survey.pins : pinsNamed(survey, id), (status) => {
    const { pin, listing, successor, problem } = status;
    if (problem && !pin.isOverridden) throw new StewardError(`${pin.id}: ${problem} Nothing was changed.`);
    if (listing && isEnding(listing.lifecycle))
      return successor ?? `It is ${listing.lifecycle}, and has no successor.`;
    if (id === undefined || !listing) return undefined;
    throw new StewardError(
      `${pin.id} is ${listing.lifecycle}, and so has no successor. Name a line with --to.`,
    );
  });
}

export function chooseLine(survey: Survey, id: string, wanted: string): Choice {
  const line = wanted.replace(/^(?=\d+$)/, "v");
  if (!isLine(line)) throw new StewardError(`--to takes a line, such as v2, and "${wanted}" is none.`);
  const { directory } = survey;
  return choose(survey, "upgrade", pinsNamed(survey, id), ({ pin }, from) => {
    if (from.line === line)
      throw new StewardError(
        `${pin.id} is on ${line} already. Run \`api-steward update\` for its latest version.`,
      );
    if (majorOf(line) < majorOf(from.line))
      throw new StewardError(`${line} comes before ${from.line}, and an upgrade never goes down.`);
    const lines = directory.linesOf(from.family);
    if (!lines.includes(line))
      throw new StewardError(`${pin.id} has no line ${line}. Its lines are ${lines.join(", ")}.`);
    const target = directory.latest(from.family, line);
    if (target) return target;
    throw new StewardError(
      `The line ${line} of ${pin.id} is sunset, or has no release. See \`api-steward outdated\`.`,
    );
  });
}

/** `targetOf` gives where to go, or why to stay, or nothing where there is nothing to say. */
function choose(
  survey: Survey,
  kind: Upgrade["kind"],
  statuses: readonly PinStatus[],
  targetOf: (status: PinStatus, from: Listing) => Listing | string | undefined,
): Choice {
  requireWhole(survey);
  const { directory } = survey;
  const choice: Choice = { upgrades: [], left: [] };
  for (const status of statuses) {
    const { pin, listing } = status;
    // A version that has been dropped from a repository still has its siblings' packages.
    const from =
      listing ??
      directory.versionsLike(pin.id).map((each) => ({ ...each, id: pin.id, contract: undefined }))[0];
    const to = from && targetOf(status, from);
    if (!from || (!listing && !to))
      choice.left.push({ status, reason: "Nothing lists it, so it was not checked." });
    else if (to && pin.isOverridden)
      choice.left.push({ status, reason: `It is taken from ${pin.uses[0]?.override}.` });
    else if (typeof to === "string") choice.left.push({ status, reason: to });
    else if (to) choice.upgrades.push({ kind, pin, from, to });
  }
  return choice;
}

function pinsNamed({ pins, directory }: Survey, id: string): PinStatus[] {
  const named = pins.filter(({ pin }) => pin.id === id || pin.id.replace(/:[^:]*$/, "") === id);
  const [first] = named;
  if (!first) {
    const hint =
      didYouMean(
        id,
        pins.map(({ pin }) => pin.id),
      ) || " See `api-steward ls`.";
    throw new StewardError(`${id} is not pinned here.${hint}`);
  }
  if (named.some(({ listing, pin }) => listing || directory.versionsLike(pin.id).length > 0)) return named;
  throw new StewardError(`No catalog or API Repository lists ${first.pin.id}. Name another with --catalog.`);
}
