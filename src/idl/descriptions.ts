import type { Element } from "./model.ts";

/** What `docFor` cannot give: the notes on an element's life, for a target that has no other place for them. */
export function lifeOf({ since, deprecated }: Element): { since?: string; deprecated?: string } {
  const dates = [
    deprecated?.since && `since ${deprecated.since}`,
    deprecated?.removed && `to be removed in ${deprecated.removed}`,
  ]
    .filter(Boolean)
    .join(", ");
  const reason = [deprecated?.reason, dates && `(${dates})`].filter(Boolean).join(" ");
  return { since: since === undefined ? undefined : `Since ${since}.`, deprecated: deprecated && reason };
}

/** A description, then when the element came and why it is going. */
export function described(doc: string | undefined, element: Element): string | undefined {
  const { since, deprecated } = lifeOf(element);
  return [doc, since, deprecated && `Deprecated: ${deprecated}`].filter(Boolean).join("\n\n") || undefined;
}
