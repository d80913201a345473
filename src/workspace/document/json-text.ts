// Moves through JSON text without building values. On broken text these still end, at its end at the latest.
import { pointerKeys } from "../../model/json.ts";

const [quote, backslash, colon] = [0x22, 0x5c, 0x3a];
const [openBrace, closeBrace, openBracket, closeBracket] = [0x7b, 0x7d, 0x5b, 0x5d];

export function skipSpace(text: string, start: number): number {
  let at = start;
  while (at < text.length && text.charCodeAt(at) <= 0x20) at++;
  return at;
}

/** The offset just past the string that opens at `start`. */
export function skipString(text: string, start: number): number {
  for (let end = text.indexOf('"', start + 1); end !== -1; end = text.indexOf('"', end + 1)) {
    let before = end - 1;
    while (text.charCodeAt(before) === backslash) before--;
    if ((end - before) % 2 === 1) return end + 1;
  }
  return text.length;
}

const bareWord = /[^\s,\]}]*/y;

export function skipValue(text: string, start: number): number {
  const first = text.charCodeAt(start);
  if (first === quote) return skipString(text, start);
  if (first !== openBrace && first !== openBracket) {
    bareWord.lastIndex = start;
    return bareWord.test(text) ? bareWord.lastIndex : text.length;
  }
  let depth = 0;
  for (let at = start; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code <= 0x20) continue;
    if (code === quote) at = skipString(text, at) - 1;
    else if (code === openBrace || code === openBracket) depth++;
    else if ((code === closeBrace || code === closeBracket) && --depth === 0) return at + 1;
  }
  return text.length;
}

/** How many object members the text spells out, duplicates included. */
export function countKeys(text: string): number {
  let keys = 0;
  for (let at = text.indexOf('"'); at !== -1; at = text.indexOf('"', at)) {
    at = skipSpace(text, skipString(text, at));
    if (text.charCodeAt(at) === colon) keys++;
  }
  return keys;
}

interface Member {
  /** Of its key, or of the item. */
  offset: number;
  valueOffset: number;
}

/** A container, read as far as the look-ups so far have needed. */
interface Reading {
  members: Map<string, Member>;
  last?: Member;
}

/** Finds the member at a pointer in valid JSON, or its nearest ancestor. It reads only what lies before it. */
export function createJsonLocator(text: string): (pointer: string) => Member {
  const readings = new Map<number, Reading>();

  function findMember(container: number, wanted: string): Member | undefined {
    const isObject = text[container] === "{";
    if (!isObject && text[container] !== "[") return undefined;
    const reading: Reading = readings.get(container) ?? { members: new Map() };
    readings.set(container, reading);
    while (!reading.members.has(wanted)) {
      const separator = reading.last ? skipSpace(text, skipValue(text, reading.last.valueOffset)) : container;
      const offset = skipSpace(text, separator + 1);
      if (reading.last ? text[separator] !== "," : /[\]}]/.test(text.charAt(offset))) return undefined;
      const keyEnd = isObject ? skipString(text, offset) : offset;
      const key = isObject ? (JSON.parse(text.slice(offset, keyEnd)) as string) : `${reading.members.size}`;
      reading.last = {
        offset,
        valueOffset: isObject ? skipSpace(text, skipSpace(text, keyEnd) + 1) : offset,
      };
      reading.members.set(key, reading.last);
    }
    return reading.members.get(wanted);
  }

  return (pointer) => {
    const start = skipSpace(text, 0);
    let member: Member = { offset: start, valueOffset: start };
    for (const key of pointerKeys(pointer)) {
      const next = findMember(member.valueOffset, key);
      if (!next) break;
      member = next;
    }
    return member;
  };
}
