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

/** Turns offsets into lines. The text is indexed on the first call. */
export function createLineCounter(text: string): (offset: number) => number {
  let lineEnds: Uint32Array | undefined;
  return (offset) => {
    lineEnds ??= findLineEnds(text);
    let [low, high] = [0, lineEnds.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if ((lineEnds[middle] as number) < offset) low = middle + 1;
      else high = middle;
    }
    return low + 1;
  };
}

function findLineEnds(text: string): Uint32Array {
  const ends: number[] = [];
  for (let at = text.indexOf("\n"); at !== -1; at = text.indexOf("\n", at + 1)) ends.push(at);
  return Uint32Array.from(ends);
}
