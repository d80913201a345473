import type { Consumer } from "../../consumer/consumer.ts";
import { fetchContract, sourcesIn } from "../../consumer/impact/contracts.ts";
import { type FoundUse, groupUses } from "../../consumer/pins/pin.ts";
import { type PinStatus, surveyPins } from "../../consumer/survey.ts";
import { formats } from "../../formats/registry.ts";
import type { NamedOperation } from "../../model/ends.ts";
import { StewardError } from "../../model/errors.ts";
import { nearnessIn, readLocalPins } from "../pins/read.ts";
import { namedIn, operationsIn } from "./operations.ts";

export type RecordedUse = Pick<FoundUse, "id" | "version" | "repo" | "file" | "line" | "operationIds">;

/** What a repository uses. */
interface Uses {
  pins: RecordedUse[];
  /** The operations that its code names, by the id of their pin. A pin whose contract was not read is absent. */
  named: Record<string, NamedOperation[]>;
}

/** One repository in the index. It is stored: add only optional fields. */
export interface ConsumerRecord extends Uses {
  /** `owner/name`. */
  name: string;
  isPrivate: boolean;
  /** The commit that was read. */
  commit?: string;
  /** The scan could not read it, or has not yet, so that its pins are older, or missing. */
  isUnread?: boolean;
}

export interface ConsumerIndex {
  /** When its oldest entry was read, in ISO 8601, and how long ago. Absent where there has been no scan. */
  age?: { indexedAt: string; indexAgeSeconds: number };
  records: ConsumerRecord[];
}

/**
 * A repository's pins. A package that no catalog places stands under its own name, which its producer knows.
 * Throws a StewardError where they cannot be told.
 */
export async function pinsOf(consumer: Consumer): Promise<PinStatus[]> {
  const { config, draft, owner } = consumer;
  const isNear = nearnessIn({ config }, owner ? [owner] : []);
  const { stated, suspects } = await readLocalPins(draft, config.apx.file, isNear);
  if (stated.length + suspects.length === 0) return [];
  const unlisted = (uses: FoundUse[]): PinStatus[] => groupUses(uses).map((pin) => ({ pin, via: [] }));
  const { pins } = await surveyPins(consumer, true).catch((error: unknown) => {
    if (error instanceof StewardError) return { pins: unlisted(stated) };
    throw error;
  });
  const placed = new Set(pins.flatMap(({ pin }) => pin.uses.map(({ file, line }) => `${line} ${file}`)));
  return [...pins, ...unlisted(suspects.filter(({ file, line }) => !placed.has(`${line} ${file}`)))];
}

/** What the index keeps of a repository. `known` is from the same commit, and spares the contracts their fetching. */
export async function usesOf(
  consumer: Consumer,
  statuses: readonly PinStatus[],
  known: Uses["named"] = {},
): Promise<Uses> {
  const uses: Uses = { pins: [], named: {} };
  for (const status of statuses.filter(({ pin }) => !pin.isOverridden)) {
    const { id, version: pinned, uses: places } = status.pin;
    for (const { version, repo, file, line, override, operationIds } of places) {
      if (override === undefined) uses.pins.push({ id, version, repo, file, line, operationIds });
    }
    if (status.pin.operationIds) continue;
    const named = (pinned && known[id]) || (await namedOperations(consumer, status));
    if (named) uses.named[id] = named;
  }
  return uses;
}

async function namedOperations(
  consumer: Consumer,
  { pin, listing }: PinStatus,
): Promise<NamedOperation[] | undefined> {
  const format = formats.find(({ name }) => name === listing?.format);
  const version = pin.version ?? listing?.version;
  if (!format || !listing?.contract || !version) return undefined;
  try {
    const { ref } = pin.uses.find((use) => use.ref && use.version === version) ?? {};
    const contract = await fetchContract(consumer, listing.contract, version, ref);
    try {
      const operations = await operationsIn(format, await sourcesIn(format, contract), {
        host: { ...consumer.host, runsRepositoryCode: false },
        options: { allowHosts: [], judgedBy: "new", goImportPath: () => undefined },
        head: contract.tree,
      });
      return await namedIn(consumer.draft, operations, listing.packages);
    } finally {
      await contract.close();
    }
  } catch (error) {
    if (error instanceof StewardError) return undefined;
    throw error;
  }
}
