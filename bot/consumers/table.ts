import type { Redis } from "ioredis";

/** Texts by installation and by field. */
export interface Table {
  all(installation: number): Promise<Record<string, string>>;
  get(installation: number, field: string): Promise<string | undefined>;
  set(installation: number, field: string, text: string): Promise<void>;
  /** Leaves a field that is there as it is. */
  add(installation: number, field: string, text: string): Promise<void>;
  delete(installation: number, field: string): Promise<void>;
}

/** The table of a single instance. Its scan at each start fills it anew. */
export function memoryTable(): Table {
  const tables = new Map<number, Map<string, string>>();
  const of = (installation: number): Map<string, string> => {
    const table = tables.get(installation) ?? new Map<string, string>();
    tables.set(installation, table);
    return table;
  };
  return {
    all: async (installation) => Object.fromEntries(of(installation)),
    get: async (installation, field) => of(installation).get(field),
    set: async (installation, field, text) => void of(installation).set(field, text),
    add: async (installation, field, text) =>
      void of(installation).set(field, of(installation).get(field) ?? text),
    delete: async (installation, field) => void of(installation).delete(field),
  };
}

/** What is no longer scanned, as after the app is uninstalled, is not kept. */
const keptSeconds = 7 * 24 * 3600;

export function redisTable(redis: Redis): Table {
  const keyOf = (installation: number): string => `api-steward:consumers:v1:${installation}`;
  const write = async (installation: number, written: Promise<unknown>): Promise<void> =>
    void (await Promise.all([written, redis.expire(keyOf(installation), keptSeconds)]));
  return {
    all: (installation) => redis.hgetall(keyOf(installation)),
    get: async (installation, field) => (await redis.hget(keyOf(installation), field)) ?? undefined,
    set: (installation, field, text) => write(installation, redis.hset(keyOf(installation), field, text)),
    add: (installation, field, text) => write(installation, redis.hsetnx(keyOf(installation), field, text)),
    delete: async (installation, field) => void (await redis.hdel(keyOf(installation), field)),
  };
}
