/** What the JSON and the YAML reader both give. Positions are offsets until a line is asked for. */
export interface Parsed {
  value: unknown;
  /** What the offsets count in: the text that was given, or a mended one with the same lines. */
  text: string;
  offsetOf(pointer: string): number;
}

/** Why a text cannot be read: the cause and the cure. */
export class Fault extends Error {
  readonly offset: number;

  constructor(reason: string, offset: number) {
    super(reason);
    this.offset = offset;
  }
}

/** Far beyond real schemas, and low enough that code which recurses over a document keeps its stack. */
export const maxDepth = 256;

export function tooDeep(offset: number): Fault {
  return new Fault(`Values nest more than ${maxDepth} deep. Name the inner part and refer to it.`, offset);
}

export function duplicateKey(key: string, offset: number): Fault {
  return new Fault(`The key \`${key}\` appears twice in one object. Merge the two, or rename one.`, offset);
}

/** Turns offsets into lines. The text is indexed as far as the calls so far have needed. */
export function createLineCounter(text: string): (offset: number) => number {
  const lineEnds: number[] = [];
  let indexed = -1;
  return (offset) => {
    while (indexed < Math.min(offset, text.length)) {
      const end = text.indexOf("\n", indexed + 1);
      indexed = end === -1 ? text.length : end;
      if (end !== -1) lineEnds.push(end);
    }
    let [low, high] = [0, lineEnds.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((lineEnds[middle] as number) < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}
