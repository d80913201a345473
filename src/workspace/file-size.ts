import { SchemaError } from "../model/errors.ts";

/** GitHub's dereferenced description, the largest that we know, has 83. */
export const maxFileMegabytes = 200;
/** These languages take far more memory a byte, and nobody writes them out as long. */
const maxSourceMegabytes = 25;
const sourceName = /\.(proto|graphqls?|gql|avsc|avpr|typemux|tsp)$/i;

/** Enough of a file to tell what it is. */
export const openingBytes = 65_536;

function megabytesFor(file: string): number {
  return sourceName.test(file) ? maxSourceMegabytes : maxFileMegabytes;
}

export function isTooLarge(file: string, bytes: number): boolean {
  return bytes > maxSourceMegabytes * 1e6 && bytes > megabytesFor(file) * 1e6;
}

/** A file that was not read whole. Its opening lets the search for APIs find it, so that it fails aloud. */
export class TooLarge extends SchemaError {
  readonly opening: Buffer;
  /** Reads its last bytes, where it is on disk. */
  readonly ending?: (bytes: number) => Buffer;

  constructor(file: string, opening: Buffer, ending?: TooLarge["ending"]) {
    const cure = "Split it into several files, or list it under `ignore`.";
    super(`The file is larger than ${megabytesFor(file)} MB, which is the most that is read. ${cure}`, {
      file,
    });
    this.opening = opening;
    this.ending = ending;
  }
}
