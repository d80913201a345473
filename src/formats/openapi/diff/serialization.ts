import type { Serialization } from "../contract.ts";
import type { Kind } from "../read/shape.ts";

const delimiters = new Map([
  ["spaceDelimited", "space"],
  ["pipeDelimited", "pipe"],
  ["tabDelimited", "tab"],
]);

/** How one kind of value is written, in words that are equal exactly where the text is. */
function wireForm({ style, explode, mediaType }: Serialization, kind: Kind): string {
  if (mediaType !== undefined && !(mediaType === "text/plain" && kind === "scalar"))
    return `\`${mediaType}\``;
  if (style === "label" || style === "matrix") {
    return `${explode && kind !== "scalar" ? "exploded " : ""}\`${style}\` style`;
  }
  if (kind === "scalar") return "plain text";
  if (style === "deepObject") return "`name[key]=value` pairs";
  const delimiter = delimiters.get(style) ?? "comma";
  if (kind === "array") {
    return explode && style !== "simple"
      ? "one `name=value` pair for each item"
      : `a ${delimiter}-separated list`;
  }
  if (!explode) return `a ${delimiter}-separated list of keys and values`;
  return style === "simple" ? "a list of `key=value` pairs" : "one `key=value` pair for each property";
}

/** The first of these kinds of value that is now written in another way. */
export function rewritten(
  before: Serialization,
  after: Serialization,
  kinds: readonly Kind[],
): { says: string; before: string; after: string } | undefined {
  const kind = kinds.find((candidate) => wireForm(before, candidate) !== wireForm(after, candidate));
  if (!kind) return undefined;
  return {
    says: `is now written as ${wireForm(after, kind)}, not as ${wireForm(before, kind)}`,
    before: settingsOf(before),
    after: settingsOf(after),
  };
}

export function settingsOf({ style, explode, mediaType }: Serialization): string {
  return mediaType ?? `${style}${explode ? " explode" : ""}`;
}
