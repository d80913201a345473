import type { Run } from "../../check/start.ts";
import type { Draft } from "../../consumer/draft/draft.ts";
import { readPackagePins } from "../../consumer/pins/packages.ts";
import type { ConsumersReport, HitRepository } from "../../model/ends.ts";
import { StewardError } from "../../model/errors.ts";
import type { EndsOptions } from "../ends.ts";
import { readLocalPins } from "../pins/read.ts";
import { type Case, Concern } from "./concern.ts";
import { isPublicRepository, withRepository } from "./listed.ts";
import { namedIn } from "./operations.ts";
import type { ConsumerIndex } from "./record.ts";

type Hits = Map<Concern, Omit<HitRepository, "name"> | undefined>;

/** What was learnt of one repository. */
interface Reading {
  name: string;
  /** Neither its name nor anything in it may be shown. */
  isHidden: boolean;
  hits?: Hits;
  /** Why it could not be read. */
  trouble?: string;
}

const fetchesAtOnce = 4;
const reaches: HitRepository["reach"][] = ["operations", "api", "unknown", "none"];

/** Who is hit, by each API's id. `listed` are the repositories that the settings name. */
export async function findConsumers(
  run: Run,
  cases: readonly Case[],
  listed: readonly string[],
  options: EndsOptions,
): Promise<Map<string, ConsumersReport>> {
  const names = [...new Map(listed.map((name) => [name.toLowerCase(), name])).values()];
  const all = await Concern.all(run, cases, options.home);
  if (typeof options.consumers !== "function") {
    const readings = await readListed(names, all, options);
    return new Map(
      all.map((concern) => [concern.id, { source: "settings", ...reportOf(concern, readings) }]),
    );
  }
  const concerns = all.filter(({ pinnedAs }) => pinnedAs !== undefined);
  if (concerns.length === 0) return new Map();
  const index = await options.consumers();
  const readings = await readIndex(index, names, concerns, options);
  const age = index.age ?? { indexedAt: null };
  return new Map(concerns.map((each) => [each.id, { source: "index", ...age, ...reportOf(each, readings) }]));
}

async function readListed(
  names: readonly string[],
  concerns: readonly Concern[],
  options: EndsOptions,
): Promise<Reading[]> {
  const network = await options.network("consumers");
  const isPublic = await options.isPublic();
  const readings: Reading[] = [];
  const waiting = names.values();
  const work = async (): Promise<void> => {
    for (const name of waiting) {
      const isHidden = isPublic && !(await isPublicRepository(name, network));
      try {
        const hits = await withRepository(name, network, (draft) => hitsIn(draft, concerns));
        readings.push({ name, isHidden, hits });
      } catch (error) {
        if (!(error instanceof StewardError)) throw error;
        readings.push({ name, isHidden, trouble: error.message });
      }
    }
  };
  await Promise.all(Array.from({ length: fetchesAtOnce }, work));
  return readings;
}

async function hitsIn(draft: Draft, concerns: readonly Concern[]): Promise<Hits> {
  const { stated, suspects, folders } = await readLocalPins(draft, "apx.yaml", () => true);
  const pinned = [...stated, ...suspects].map(({ id }) => id);
  const hits: Hits = new Map();
  for (const concern of concerns) {
    const uses = [...stated, ...(await readPackagePins(draft, concern.packages, folders))];
    const pins = uses.filter((use) => use.override === undefined && concern.isPinnedBy(use));
    // Another line has much the same names, and whoever pins only that one means it.
    const isElsewhere = pins.length === 0 && concern.isOfFamily(pinned);
    const named = isElsewhere ? [] : await namedIn(draft, await concern.operations(), concern.packages);
    hits.set(concern, await concern.hitOf(pins, named));
  }
  return hits;
}

async function readIndex(
  { records }: ConsumerIndex,
  listed: readonly string[],
  concerns: readonly Concern[],
  options: EndsOptions,
): Promise<Reading[]> {
  const readings: Reading[] = [];
  for (const { name, isPrivate, isUnread, pins: all, named } of records) {
    const hits: Hits = new Map();
    for (const concern of concerns) {
      const pins = all.filter((use) => concern.isPinnedBy(use));
      hits.set(
        concern,
        await concern.hitOf(
          pins,
          pins.flatMap(({ id }) => named[id] ?? []),
        ),
      );
    }
    const trouble = isUnread ? "The bot's scan could not read it, or has not come to it yet." : undefined;
    const isShown = isUnread === true || [...hits.values()].some(Boolean);
    // It may have been made private since the scan.
    const isHidden =
      !isShown ||
      ((await options.isPublic()) &&
        (isPrivate || !(await isPublicRepository(name, await options.network("consumers")))));
    readings.push({ name, isHidden, hits, trouble });
  }
  const indexed = new Set(records.map(({ name }) => name.toLowerCase()));
  const trouble = "It is not in the index: the app is not installed on it, or its scan passes it over.";
  const missing = listed.filter((name) => !indexed.has(name.toLowerCase()));
  for (const name of missing) readings.push({ name, isHidden: await options.isPublic(), trouble });
  return readings;
}

/** The one place where what was read becomes what is shown. */
function reportOf(concern: Concern, readings: readonly Reading[]): Omit<ConsumersReport, "source"> {
  // Even its place among the others would tell something of a hidden name.
  const sorted = readings.toSorted(
    (a, b) => Number(a.isHidden) - Number(b.isHidden) || (a.name < b.name ? -1 : 1),
  );
  const repositories = sorted.flatMap(({ name, isHidden, hits }): HitRepository[] => {
    const hit = hits?.get(concern);
    if (!hit) return [];
    return [isHidden ? { name: null, reach: hit.reach, pins: [], operations: [] } : { name, ...hit }];
  });
  const unread = sorted.flatMap(({ name, isHidden, trouble }) => {
    if (trouble === undefined) return [];
    const reason = "It may be private, so neither its name nor the cause is shown.";
    return [isHidden ? { name: null, reason } : { name, reason: trouble }];
  });
  return {
    searched: readings.length - unread.length,
    repositories: repositories.sort((a, b) => reaches.indexOf(a.reach) - reaches.indexOf(b.reach)),
    unread,
  };
}
