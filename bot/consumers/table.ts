import type { Redis } from "ioredis";

type Row = number | string;

/** Texts by row and by field. */
export interface Table {
  all(row: Row): Promise<Record<string, string>>;
  get(row: Row, field: string): Promise<string | undefined>;
  set(row: Row, field: string, text: string): Promise<void>;
  /** Leaves a field that is there as it is. */
  add(row: Row, field: string, text: string): Promise<void>;
  delete(row: Row, field: string): Promise<void>;
}

/** The table of a single instance. Its scan at each start fills it anew. */
export function memoryTable(): Table {
  const tables = new Map<Row, Map<string, string>>();
  const of = (row: Row): Map<string, string> => {
    const table = tables.get(row) ?? new Map<string, string>();
    tables.set(row, table);
    return table;
  };
  return {
    all: async (row) => Object.fromEntries(of(row)),
    get: async (row, field) => of(row).get(field),
    set: async (row, field, text) => void of(row).set(field, text),
    add: async (row, field, text) => void of(row).set(field, of(row).get(field) ?? text),
    delete: async (row, field) => void of(row).delete(field),
  };
}

/** What is no longer scanned, as after the app is uninstalled, is not kept. */
const keptSeconds = 7 * 24 * 3600;

export function redisTable(redis: Redis, name: string): Table {
  const keyOf = (row: Row): string => `api-steward:${name}:v1:${row}`;
  const write = async (row: Row, written: Promise<unknown>): Promise<void> =>
    void (await Promise.all([written, redis.expire(keyOf(row), keptSeconds)]));
  return {
    all: (row) => redis.hgetall(keyOf(row)),
    get: async (row, field) => (await redis.hget(keyOf(row), field)) ?? undefined,
    set: (row, field, text) => write(row, redis.hset(keyOf(row), field, text)),
    add: (row, field, text) => write(row, redis.hsetnx(keyOf(row), field, text)),
    delete: async (row, field) => void (await redis.hdel(keyOf(row), field)),
  };
}
