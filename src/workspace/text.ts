import { isAscii, isUtf8 } from "node:buffer";

/** The one place where bytes become text, so that every format reads files as people save them. */
export function decodeText(bytes: Buffer): string {
  const text = decode(bytes);
  return text.includes("\r") ? text.replace(/\r\n?/g, "\n") : text;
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
  if (!isUtf8(bytes)) return new TextDecoder("windows-1252").decode(bytes);
  return bytes.toString("utf8", first === 0xef && second === 0xbb && bytes[2] === 0xbf ? 3 : 0);
}

/** Whether two files hold the same text, however each was saved. */
export function isSameText(first: Buffer, second: Buffer): boolean {
  if (first.equals(second)) return true;
  return !(isPlain(first) && isPlain(second)) && decodeText(first) === decodeText(second);
}

function isPlain(bytes: Buffer): boolean {
  return bytes[0] !== 0xef && !bytes.includes(0x0d) && !bytes.includes(0) && isUtf8(bytes);
}
