import { isMap, isNode, isScalar, parseDocument } from "yaml";
import { ConfigError } from "../model/errors.ts";
import { isObject } from "../model/json.ts";
import { apxVersion } from "../workspace/config/apx-schema.ts";
import { parseConfig } from "../workspace/config/validate.ts";
import { decodeText } from "../workspace/text.ts";

interface Migration {
  /** 0 for a file that states no version. */
  from: number;
  to: number;
  changes: { action: "added" | "changed"; field: string; detail: string }[];
  /** The file as it should be, where it changes. */
  content?: Buffer;
}

/** There has been one version so far, so all that a file can lack is a proper statement of it. */
export async function planMigration(file: string, bytes: Buffer): Promise<Migration> {
  const document = await parseConfig(file, decodeText(bytes));
  if (!isObject(document.value)) throw new ConfigError("The file must be a map of keys.", { file, line: 1 });
  const stated = document.value.version ?? "";
  if (stated === apxVersion) return { from: apxVersion, to: apxVersion, changes: [] };

  const from = Number(/^v?(\d*)$/.exec(String(stated))?.[1]);
  if (typeof stated === "object" || !(from <= apxVersion)) {
    const cure = from > apxVersion ? "Upgrade api-steward." : `Write \`version: ${apxVersion}\`.`;
    const position = { file, line: document.lineOf("/version") };
    throw new ConfigError(
      `\`version\` is none that this api-steward knows: its latest is ${apxVersion}. ${cure}`,
      position,
    );
  }
  const action = Object.hasOwn(document.value, "version") ? "changed" : "added";
  const changes = [{ action, field: "version", detail: `set to ${apxVersion}` } as const];
  return { from, to: apxVersion, changes, content: editText(bytes, withVersion) };
}

/** Splices the text, since printing a YAML document again would change its layout. */
function withVersion(text: string): string {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? "\n";
  const splice = (start: number, end: number, insert: string): string =>
    text.slice(0, start) + insert + text.slice(end);
  const entry = `version: ${apxVersion}`;
  const { contents } = parseDocument(text.replace(/\r(?!\n)/g, "\n"));
  if (!isMap(contents))
    return `${text}${text === "" || text.endsWith(lineEnd) ? "" : lineEnd}${entry}${lineEnd}`;

  const pair = contents.items.find(({ key }) => isScalar(key) && key.value === "version");
  if (isNode(pair?.value)) {
    const [start, end] = pair.value.range;
    if (start < end) return splice(start, end, String(apxVersion));
    const colon = text.lastIndexOf(":", start) + 1;
    return splice(colon, colon, ` ${apxVersion}`);
  }
  const [start] = contents.range;
  if (contents.flow)
    return splice(start + 1, start + 1, `"version": ${apxVersion}${contents.items.length > 0 ? ", " : ""}`);
  const indent = / *$/.exec(text.slice(0, start))?.[0];
  return splice(start, start, `${entry}${lineEnd}${indent}`);
}

/** Keeps the encoding and the byte-order mark. Latin-1 carries any other bytes through unchanged. */
function editText(bytes: Buffer, edit: (text: string) => string): Buffer {
  const [first, second] = bytes;
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) {
    return editText(Buffer.from(bytes).swap16(), edit).swap16();
  }
  const encoding = (first === 0xff && second === 0xfe) || (first && second === 0) ? "utf16le" : "latin1";
  const [, mark = "", text = ""] = /^(\ufeff|\xef\xbb\xbf)?(.*)$/s.exec(bytes.toString(encoding)) ?? [];
  return Buffer.from(mark + edit(text), encoding);
}
