import type { Consumer } from "../../consumer/consumer.ts";
import { fetchContract, sourcesIn } from "../../consumer/impact/contracts.ts";
import type { FoundUse } from "../../consumer/pins/pin.ts";
import type { PinStatus } from "../../consumer/survey.ts";
import { formats } from "../../formats/registry.ts";
import type { NamedOperation } from "../../model/ends.ts";
import { StewardError } from "../../model/errors.ts";
import { namedIn, operationsIn } from "./operations.ts";

export type RecordedUse = Pick<FoundUse, "id" | "version" | "repo" | "file" | "line" | "operationIds">;

/** What a repository uses. */
export interface Uses {
  pins: RecordedUse[];
  /** The operations that its code names, by the id of their pin. A pin whose contract was not read is absent. */
  named: Record<string, NamedOperation[]>;
}

/** One repository in the index. It is stored: add only optional fields. */
export interface ConsumerRecord extends Uses {
  /** `owner/name`. */
  name: string;
  isPrivate: boolean;
  /** The last scan could not read it, so that its pins are older, or missing. */
  isUnread?: boolean;
}

export interface ConsumerIndex {
  /** When its last scan started, in milliseconds since 1970. Absent where there has been none. */
  indexedAt?: number;
  records: ConsumerRecord[];
}

/** What the index keeps of a surveyed repository. */
export async function usesOf(consumer: Consumer, statuses: readonly PinStatus[]): Promise<Uses> {
  const uses: Uses = { pins: [], named: {} };
  for (const status of statuses) {
    const { id, uses: places, operationIds, isOverridden } = status.pin;
    for (const { version, repo, file, line, override, ...use } of places) {
      if (override === undefined)
        uses.pins.push({ id, version, repo, file, line, operationIds: use.operationIds });
    }
    const named = operationIds || isOverridden ? undefined : await namedOperations(consumer, status);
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
