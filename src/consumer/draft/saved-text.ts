import { isUtf8 } from "node:buffer";
import type { Splice } from "./splice.ts";

type Encoding = "utf8" | "latin1" | "utf16le" | "utf16be";

/** A file's text that can be edited and saved again in its own encoding, with its own line ends. */
export class SavedText {
  /** With no byte-order mark, and with LF line ends. */
  readonly text: string;
  readonly #raw: string;
  readonly #encoding: Encoding;
  readonly #mark: Buffer;

  constructor(bytes: Buffer) {
    const mark = /^(?:\xef\xbb\xbf|\xff\xfe|\xfe\xff)?/.exec(bytes.toString("latin1", 0, 3))?.[0] ?? "";
    const body = bytes.subarray(mark.length);
    this.#mark = bytes.subarray(0, mark.length);
    this.#encoding = encodingOf(bytes);
    this.#raw =
      this.#encoding === "utf16be"
        ? Buffer.from(body).swap16().toString("utf16le")
        : body.toString(this.#encoding);
    this.text = this.#raw.includes("\r") ? this.#raw.replace(/\r\n?/g, "\n") : this.#raw;
  }

  /** The file with these edits of `text`. Of two that overlap, the first in the text counts. */
  edited(splices: readonly Splice[]): Buffer {
    const raw = this.#raw;
    let [inText, inRaw] = [0, 0];
    const advanceTo = (offset: number): number => {
      for (; inText < offset; inText++) inRaw += raw.startsWith("\r\n", inRaw) ? 2 : 1;
      return inRaw;
    };
    let result = "";
    for (const { start, end, text } of splices.toSorted((a, b) => a.start - b.start || a.end - b.end)) {
      if (start < inText) continue;
      result += raw.slice(inRaw, advanceTo(start)) + text.replaceAll("\n", () => lineEndNear(raw, inRaw));
      advanceTo(end);
    }
    result += raw.slice(inRaw);
    const body =
      this.#encoding === "utf16be"
        ? Buffer.from(result, "utf16le").swap16()
        : Buffer.from(result, this.#encoding);
    return Buffer.concat([this.#mark, body]);
  }
}

/** Latin-1 gives every byte back, whatever the code page was. All names that are edited are ASCII. */
function encodingOf(bytes: Buffer): Encoding {
  const [first, second] = bytes;
  if (bytes.length % 2 === 0) {
    if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf16le";
    if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf16be";
  }
  return isUtf8(bytes) ? "utf8" : "latin1";
}

function lineEndNear(raw: string, at: number): string {
  const next = raw.indexOf("\n", at);
  const found = next < 0 ? raw.lastIndexOf("\n") : next;
  if (found < 0) return raw.includes("\r") ? "\r" : "\n";
  return raw[found - 1] === "\r" ? "\r\n" : "\n";
}
