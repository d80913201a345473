import { isObject } from "../model/json.ts";
import { printableJson, shorten } from "./plain.ts";

const width = 80;
const maxHeight = 25;

function membersOf(value: unknown): [key: string, value: unknown][] {
  if (Array.isArray(value)) return value.map((item) => ["", item]);
  return isObject(value) ? Object.entries(value).map(([key, item]) => [`${printableJson(key)}: `, item]) : [];
}

function layOut(value: unknown, key: string, indent: string, comma: string): string[] {
  const line = indent + key + printableJson(value) + comma;
  const members = membersOf(value);
  if (line.length <= width || members.length === 0) return [line];
  const [open, close] = Array.isArray(value) ? "[]" : "{}";
  return [
    indent + key + open,
    ...members.flatMap(([name, item], index) =>
      layOut(item, name, `${indent}  `, index < members.length - 1 ? "," : ""),
    ),
    indent + close + comma,
  ];
}

/** A payload as JSON, with only those objects and arrays opened up that do not fit on a line. */
export function payloadLines(value: unknown, maxLength: number): string[] {
  const compact = printableJson(value);
  if (compact.length > maxLength) return [shorten(compact, maxLength)];
  const lines = layOut(value, "", "", "");
  return lines.length <= maxHeight ? lines : [compact];
}
