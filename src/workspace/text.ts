import { isAscii, isUtf8 } from "node:buffer";
import { SchemaError } from "../model/errors.ts";

/** The one place where bytes become text, so that every format reads files as people save them. */
export function decodeText(bytes: Buffer): string {
  const text = decode(bytes);
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
}

/** As `decodeText`, but refuses what could only be guessed at. */
export function decodeFile(file: string, bytes: Buffer): string {
  const line = undecodableLine(bytes);
  if (line === undefined) return decodeText(bytes);
  throw new SchemaError("This text is in a code page that cannot be told for sure. Save the file as UTF-8.", {
    file,
    line,
  });
}

function decode(bytes: Buffer): string {
  const [first, second] = bytes;
  // Without a byte-order mark, UTF-16 shows in the zero half of its first, ASCII, character.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) {
    return new TextDecoder("utf-16le").decode(bytes);
  }
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) {
    return new TextDecoder("utf-16be").decode(bytes);
  }
  if (isAscii(bytes)) return bytes.toString("latin1");
  const unmarked = bytes.subarray(first === 0xef && second === 0xbb && bytes[2] === 0xbf ? 3 : 0);
  return isUtf8(unmarked) ? unmarked.toString() : decodeLegacy(unmarked);
}

/** Each stretch between ASCII is UTF-8 if it can be, so that one pasted byte does not garble the rest. */
function decodeLegacy(bytes: Buffer): string {
  const western = new TextDecoder("windows-1252");
  return bytes.toString("latin1").replace(/[\x80-\xff]+/g, (stretch) => {
    const raw = Buffer.from(stretch, "latin1");
    return isUtf8(raw) ? raw.toString() : western.decode(raw);
  });
}

/** The first line that is neither Unicode nor Western text, whose accented letters never come four in a row. */
export function undecodableLine(bytes: Buffer): number | undefined {
  if (isUtf8(bytes) || bytes.includes(0)) return undefined;
  const text = bytes.toString("latin1");
  for (const { 0: stretch, index } of text.matchAll(/[\x80-\xff]{4,}/g)) {
    if (!isUtf8(Buffer.from(stretch, "latin1"))) return text.slice(0, index).split("\n").length;
  }
  return undefined;
}

/** Whether two files hold the same text, however each was saved. */
export function isSameText(first: Buffer, second: Buffer): boolean {
  if (first.equals(second)) return true;
  return !(isPlain(first) && isPlain(second)) && decodeText(first) === decodeText(second);
}

function isPlain(bytes: Buffer): boolean {
  return bytes[0] !== 0xef && !bytes.includes(0x0d) && !bytes.includes(0) && isUtf8(bytes);
}
