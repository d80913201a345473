import { stringifyJson } from "../model/json.ts";

/** Controls, line separators, marks that reorder text, and halves of surrogate pairs. */
const unprintable = /[\p{Cc}\p{Cs}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
/** CI runners obey `##[command]` and `##vso[command]` anywhere in a line. */
const runnerCommand = /(?<=##(?:vso)?)\[/gi;

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** Users' text on one line. Nothing in it is obeyed by a terminal or, unless it starts a line, by a runner. */
export function printable(text: string): string {
  return text
    .replace(/\r?\n|\t/g, " ")
    .replace(unprintable, unicodeEscape)
    .replace(runnerCommand, unicodeEscape);
}

export function printableLines(text: string): string[] {
  return text.trimEnd().split(/\r?\n/).map(printable);
}

/** JSON that is safe to print. Its escapes are JSON's own, so it parses to the same value. */
export function printableJson(value: unknown, indent?: number): string {
  return stringifyJson(value ?? null, indent)
    .replace(unprintable, (character) => (character === "\n" ? character : unicodeEscape(character)))
    .replace(runnerCommand, unicodeEscape);
}

export function shorten(text: string, maxLength: number): string {
  if (text.length <= maxLength) return text;
  return `${text.slice(0, maxLength - 1).replace(/[\ud800-\udbff]$/, "")}…`;
}

export function count<Item>(items: readonly Item[], matches: (item: Item) => unknown): number {
  return items.reduce((sum, item) => (matches(item) ? sum + 1 : sum), 0);
}
