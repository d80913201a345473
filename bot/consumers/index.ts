import type { ConsumerIndex, ConsumerRecord } from "../../src/ends/consumers/record.ts";
import type { Place } from "../jobs/place.ts";
import type { Table } from "./table.ts";

/** One repository, as it is stored. With no record, it uses no API. */
interface Entry {
  /** When it was last read. Absent where it never was. */
  readAt?: number;
  record?: ConsumerRecord;
}

/** Marks an installation whose repositories have all been entered. */
const listedField = "listed";

/** Who pins what, in each installation. It holds nothing that a scan cannot find again. */
export class Index {
  constructor(private readonly table: Table) {}

  /** Forgets the repositories that are gone. New ones are unread until their turn has come. */
  async list(installation: number, places: readonly Place[]): Promise<void> {
    const stored = await this.table.all(installation);
    const live = new Set([listedField, ...places.map(({ id }) => String(id))]);
    for (const field of Object.keys(stored))
      if (!live.has(field)) await this.table.delete(installation, field);
    for (const place of places.filter(({ id }) => !(id in stored)))
      await this.table.add(installation, String(place.id), JSON.stringify(unread(place)));
    await this.table.set(installation, listedField, JSON.stringify({ readAt: Date.now() }));
  }

  async recordOf({ installation, id }: Place): Promise<ConsumerRecord | undefined> {
    return (JSON.parse((await this.table.get(installation, String(id))) ?? "{}") as Entry).record;
  }

  put({ installation, id }: Place, record?: ConsumerRecord): Promise<void> {
    return this.table.set(installation, String(id), JSON.stringify({ readAt: Date.now(), record }));
  }

  /** What it was last seen to pin is kept. */
  async markUnread(place: Place): Promise<void> {
    const entry = unread(place, await this.recordOf(place));
    await this.table.set(place.installation, String(place.id), JSON.stringify(entry));
  }

  async read(installation: number): Promise<ConsumerIndex> {
    const stored = await this.table.all(installation);
    if (!(listedField in stored)) return { records: [] };
    const entries = Object.values(stored).map((text) => JSON.parse(text) as Entry);
    const oldest = entries.reduce((least, { readAt = Infinity }) => Math.min(least, readAt), Infinity);
    const indexAgeSeconds = Math.max(Math.round((Date.now() - oldest) / 1000), 0);
    return {
      age: { indexedAt: new Date(oldest).toISOString(), indexAgeSeconds },
      records: entries.flatMap(({ record }) => record ?? []),
    };
  }
}

function unread({ owner, repo }: Place, last?: ConsumerRecord): Entry {
  return {
    record: { isPrivate: true, pins: [], named: {}, ...last, name: `${owner}/${repo}`, isUnread: true },
  };
}
