import { Kind, print } from "graphql";
import { described } from "../../descriptions.ts";
import type { Lines } from "../../lines.ts";
import { docFor } from "../../lookup.ts";
import type { Element } from "../../model.ts";

/** A member, which is indented, has `@deprecated` to say that it is. A type has only its description. */
export function addDoc(out: Lines, indent: string, element: Element): void {
  const text = described(
    docFor(element, "graphql"),
    indent ? { ...element, deprecated: undefined } : element,
  );
  if (text) out.add(description(text, indent), element.at);
}

export function description(text: string, indent: string): string {
  return print({
    kind: Kind.STRING,
    value: text.replace(/[^\P{Cc}\n\t]/gu, " ").trim(),
    block: true,
  }).replace(/^/gm, indent);
}
