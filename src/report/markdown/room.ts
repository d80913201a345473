/** How much of each part of the report is written out. The rest is counted. */
export interface Room {
  /** Rows of the table. */
  apis: number;
  /** Errors, skipped checks, promises, acceptances, notices and lifecycle moves: this many of each. */
  notes: number;
  /** Changes and findings, over all APIs. */
  entries: number;
  /** How many of those come with their payload and operations. */
  payloads: number;
  acceptEntries: number;
}

const all = Infinity;

/** From everything down to the verdict and the ways out, each step a little smaller than the last. */
export function* shrinkingRooms(): Generator<Room> {
  yield { apis: all, notes: all, entries: all, payloads: all, acceptEntries: all };
  yield { apis: all, notes: all, entries: all, payloads: 50, acceptEntries: all };
  for (let size = 4000; size > 0; size = Math.floor(size * 0.8)) {
    const part = Math.ceil(size / 4);
    yield { apis: size, notes: part, entries: size, payloads: Math.min(part, 50), acceptEntries: size };
  }
  yield { apis: 1, notes: 1, entries: 0, payloads: 0, acceptEntries: 1 };
  yield { apis: 0, notes: 0, entries: 0, payloads: 0, acceptEntries: 1 };
}
